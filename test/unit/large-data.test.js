// Data large enough for the kernels, segments, threads and spilling. Each way of running must give the same bits.
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Random } from '../../runtime/math/random.ts';
import { SpilledGroups } from '../../runtime/operations/aggregate/spilled-groups.ts';
import { root } from '../support/samples.js';
import { run, scratchFolder, withoutKernels } from '../support/spsc.js';

function people(count) {
  const random = new Random(11);
  const pick = (values) => values[random.integer() % values.length];
  return Array.from({ length: count }, (_, k) => ({
    id: k + 1,
    group: pick([1, 2, 3, 152, -100, '']),
    a: pick([1, 2, 3, 4, 5, 9, '']),
    b: pick([-1, 0, 2.5, 151, -99, 99]),
    x: (random.integer() % 200000) / 100 - 1000,
    note: pick(['', 'plain', '"two\nlines"', '"a ""quote"", and more"']),
  }));
}

const csvOf = (rows) => `${rows.map((row) => Object.values(row).join(',')).join('\n')}\n`;
const OPEN_CSV = `GET DATA /TYPE=TXT /FILE='people.csv' /DELIMITERS=',' /QUALIFIER='"'
  /VARIABLES=id F8 group F4 a F2 b F5.1 x F8.2 note A20.\n`;
const WORK = `MISSING VALUES a (9) b (LO THRU -1, 99).
SELECT IF MOD(id, 7) <> 0.
RECODE a b x (MISSING=-9) (1 THRU 2.5=COPY) (3, 4=0) (500 THRU HI=SYSMIS) INTO ra rb rx.
COUNT odd = a b x (MISSING, 1, 3 THRU 5).
COMPUTE average = MEAN.2(a TO x).
COMPUTE total = SUM(a, b, x) + NMISS(a TO x).
DESCRIPTIVES ra rb rx odd average total.
CROSSTABS group BY odd.
CORRELATIONS a b x.
SAVE OUTFILE='mid.sav'.
SORT CASES BY group (D) note x.
SAVE TRANSLATE /OUTFILE='out.csv' /TYPE=CSV /REPLACE.
`;

const HEAVY = 'LOOP #k = 1 TO 40.\nCOMPUTE x = x + SIN(#k * id).\nEND LOOP.\n';

async function outcomeOf(syntax, folder, options) {
  const { status, items, messages } = await run(syntax, { ...options, folder });
  // A system file's header has the time in it.
  const files = [
    readFileSync(join(folder, 'out.csv'), 'latin1'),
    readFileSync(join(folder, 'mid.sav'), 'latin1').slice(200),
  ];
  return { status, items, messages, files };
}

test.each([
  ['CSV with quoted line breaks', OPEN_CSV],
  ['bytecode', "GET FILE='people.sav'.\n"],
  ['uncompressed', "GET FILE='plain.sav'.\n"],
  ['zlib', "GET FILE='people.zsav'.\n"],
])('%s gives the same with threads, little memory, small batches and no kernels', async (_, opening) => {
  const folder = scratchFolder({ 'people.csv': csvOf(people(6001)) });
  const saves =
    "SAVE OUTFILE='people.sav'.\nSAVE OUTFILE='plain.sav' /UNCOMPRESSED.\nSAVE OUTFILE='people.zsav' /ZCOMPRESSED.\n";
  await run(`${OPEN_CSV}SELECT IF MOD(id, 100) <> 3.\n${saves}`, { folder, segmentCases: 64 });
  const outcome = (options) => outcomeOf(opening + WORK, folder, { segmentCases: 256, ...options });
  const plain = await outcome({});
  expect(plain.status).toBe(0);

  const tally = { segments: 0 };
  expect(await outcome({ helpers: 2, tally })).toEqual(plain);
  expect(tally.dealt).toBeGreaterThan(5);
  expect(tally.segments - tally.dealt).toBeGreaterThan(5);
  expect(await outcome({ memory: 20_000, helpers: 1 })).toEqual(plain);
  expect(await outcome({ batchCases: 8, optimize: false })).toEqual(plain);
  expect(await withoutKernels(() => outcome({ helpers: 1 }))).toEqual(plain);
});

test('warnings keep their lines and their order when threads share the file', async () => {
  const rows = people(3000).map((row) => ({ ...row, note: '', x: row.id % 700 === 0 ? 'oops' : row.x }));
  const files = { 'people.csv': csvOf(rows) };
  const { messages } = await run(`${OPEN_CSV}FREQUENCIES a.`, { files, segmentCases: 64, helpers: 2 });
  expect(messages.map(({ location }) => location.line)).toEqual([700, 1400, 2100, 2800]);
});

test.each([
  ['a bad field', 'GET DATA /TYPE=TXT /FILE="in" /DELCASE=VARIABLES 2 /DELIMITERS=" " /VARIABLES=k F8 x F8.', 0],
  [
    'an unsorted merge',
    'DATA LIST LIST FILE="in" /k x.\nSET MXWARNS=0.\nEXECUTE.\nADD FILES /FILE=* /BY k.\nSET MXWARNS=99.',
    1,
  ],
])('reading ahead for helpers does not report %s before its turn', async (_, opening, status) => {
  const line = (k) => `${k === 900 ? 0 : k} ${k % 250 === 99 ? 'oops' : k % 250 === 30 ? 13 : 1}\n`;
  const files = { in: Array.from({ length: 1000 }, (_, k) => line(k)).join('') };
  const syntax = `${opening}\nIF (x = 13) day = DATE.DMY(1, 1, 1000 + k / 2).\nDESCRIPTIVES day.`;
  const tally = { segments: 0 };
  const outcome = async (options) => {
    const { status, messages, items } = await run(syntax, { files, segmentCases: 32, ...options });
    return { status, messages, items };
  };
  const alone = await outcome({});
  expect(alone.status).toBe(status);
  expect(alone.messages.length).toBeGreaterThan(4);
  expect(await outcome({ helpers: 2, tally })).toEqual(alone);
  expect(tally.dealt).toBeGreaterThan(5);
});

test('a sort that spills is stable', async () => {
  const rows = people(20_000);
  const syntax = `${OPEN_CSV}SORT CASES BY a (D).\nSAVE TRANSLATE /OUTFILE='out.csv' /TYPE=CSV /KEEP=id.`;
  const { folder } = await run(syntax, { files: { 'people.csv': csvOf(rows) }, memory: 50_000 });
  const expected = rows.toSorted((p, q) => (q.a || -1) - (p.a || -1)).map(({ id }) => `${id}\n`);
  expect(readFileSync(join(folder, 'out.csv'), 'utf8')).toBe(expected.join(''));
});

test('real threads give the same output, from `run` and from a built script', () => {
  const folder = scratchFolder({
    'job.sps': `${OPEN_CSV}${HEAVY}SORT CASES BY b.\n${HEAVY}${WORK}`,
  });
  writeFileSync(join(folder, 'people.csv'), csvOf(people(700_000)));
  const node = (...args) => execFileSync('node', args, { cwd: folder, encoding: 'utf8', stdio: 'pipe' });
  const outcome = (...args) =>
    [node(...args, '-O', 'format=json'), readFileSync(join(folder, 'out.csv'), 'latin1')].join();
  const spsc = join(root, 'bin/spsc.js');
  node(spsc, 'build', 'job.sps', '-o', 'job.mjs');
  const alone = outcome('job.mjs', '--threads', '1');
  expect(outcome('job.mjs', '--threads', '3') === alone).toBe(true);
  expect(outcome(spsc, 'run', 'job.sps', '--threads', '2') === alone).toBe(true);
});

test.each([
  [
    'delimited',
    "GET DATA /TYPE=TXT /FILE='odd.txt' /DELIMITERS=';' /QUALIFIER='\"' /VARIABLES=a F8 s A5 d SDATE10 b F8 t A20.",
  ],
  ['fixed', "DATA LIST FILE='odd.txt' NOTABLE /a 1-6 (2) b 7-8 c 9 s 10-26 (A) d 3-12 (SDATE) e 14-28."],
])('the kernels read odd %s text as JavaScript does', async (_, opening) => {
  const random = new Random(5);
  const pick = (values) => values[random.integer() % values.length];
  const numbers = [
    '',
    '1',
    '23',
    '-4.50',
    '.5',
    '7.',
    ' 8',
    '123456789012345',
    '1234567890123456',
    '"9"',
    '2020/02/29',
    '2021/1/5',
  ];
  const oddities = [
    '-',
    '.',
    '1 2',
    '1.2.3',
    '1-',
    '+1',
    '1e3',
    'é',
    '"a;b"',
    'a"b',
    '"x"y',
    '""',
    '"',
    '\t',
    '- 1',
    ';',
    '\r',
  ];
  const field = () => (random.integer() % 40 === 0 ? pick(oddities) : pick(numbers));
  const lines = Array.from(
    { length: 5000 },
    () => Array.from({ length: 5 }, field).join(';') + pick(['\n', '\n', '\r\n']),
  );
  const files = { 'odd.txt': lines.join('') };
  const read = async (text) => {
    const { items, messages } = await run(`SET MXWARNS=100000.\n${opening}\nLIST.`, { files: text });
    return { items, messages };
  };
  const aligned = { 'odd.txt': files['odd.txt'].replaceAll(';', ' ') };
  for (const text of [files, aligned]) expect(await read(text)).toEqual(await withoutKernels(() => read(text)));
});

test.each([
  ['to cases', '', 'OUTFILE=* /BREAK=group (D) note key'],
  ['to variables', '', 'OUTFILE=* MODE=ADDVARIABLES /BREAK=note key (D)'],
  ['to variables, filtered', 'FILTER BY b.', 'OUTFILE=* MODE=ADDVARIABLES /MISSING=COLUMNWISE /BREAK=key'],
  ['of runs', 'SORT CASES BY key.\nFILTER BY b.', 'OUTFILE=* MODE=ADDVARIABLES /PRESORTED /BREAK=key'],
])('AGGREGATE %s gives the same bits when its groups go to the disk', async (_, before, subcommands) => {
  const functions =
    '/n=N /s=SUM(x) /m=MEAN(x) /d=SD(x) /h=MEDIAN(x) /t u=MAX(note a) /f=FIRST(note) /p=PGT(a, 2) /g=NMISS(a)';
  const syntax = `${OPEN_CSV}COMPUTE key = MOD(id * 7, 331).\nMISSING VALUES a (9) note ('plain').\n${before}
AGGREGATE ${subcommands} ${functions}.\nUSE ALL.\nSAVE OUTFILE='out.sav'.`;
  const saved = async (memory) => {
    const files = { 'people.csv': csvOf(people(4000)) };
    const { folder, status } = await run(syntax, { files, memory, segmentCases: 256, helpers: 1 });
    expect(status).toBe(0);
    return readFileSync(join(folder, 'out.sav'), 'latin1').slice(200);
  };
  const spy = vi.spyOn(SpilledGroups.prototype, 'sorted');
  onTestFinished(() => spy.mockRestore());
  expect((await saved(30_000)) === (await saved(undefined))).toBe(true);
  expect(spy).toHaveBeenCalledTimes(subcommands.includes('PRESORTED') ? 0 : 1);
});

test('a run of AGGREGATE may cross many segments', async () => {
  const syntax = `${OPEN_CSV}COMPUTE key = TRUNC(SQRT(id)).\nUSE 4 THRU 899.
AGGREGATE OUTFILE=* MODE=ADDVARIABLES /PRESORTED /BREAK=key /n=N /h=MEDIAN(id).\nUSE ALL.
SAVE TRANSLATE /OUTFILE='out.csv' /TYPE=CSV /KEEP=n h.`;
  const { folder } = await run(syntax, { files: { 'people.csv': csvOf(people(900)) }, segmentCases: 16 });
  const lineOf = (id, key = Math.floor(Math.sqrt(id))) =>
    id < 4 || id > 899 ? ' , ' : `${2 * key + 1},${key * key + key}`;
  const expected = Array.from({ length: 900 }, (_, k) => lineOf(k + 1));
  expect(readFileSync(join(folder, 'out.csv'), 'utf8').trimEnd()).toBe(expected.join('\n').trimEnd());
});

test.each([0, 1, 4])('the main thread takes over from helpers that fail after %i tasks', async (count) => {
  const folder = scratchFolder({ 'people.csv': csvOf(people(3000)) });
  const outcome = (options) => outcomeOf(OPEN_CSV + WORK, folder, { segmentCases: 64, ...options });
  const tally = { segments: 0, failures: 0, failsAfter: count };
  expect(await outcome({ helpers: 2, tally })).toEqual(await outcome({}));
  expect(tally.failures).toBeGreaterThan(0);
});

test('a look-up gives each case its own row and flags, across the batches of both files', async () => {
  const rows = people(5000).map(({ id, x }) => ({ id, key: Math.floor(x + 1000) }));
  const table = Array.from({ length: 1500 }, (_, k) => ({ key: k + (k >> 1), value: k }));
  const list = (file, names) => `DATA LIST LIST(',') NOTABLE FILE='${file}' /${names}.\n`;
  const syntax = `${list('table.csv', 'key value')}SAVE OUTFILE='table.sav'.\n${list('rows.csv', 'id key')}SORT CASES BY key.
MATCH FILES /FILE=* /TABLE='table.sav' /BY key /FIRST=head /LAST=tail.\nSAVE TRANSLATE /OUTFILE='out.csv' /TYPE=CSV.`;
  const { folder } = await run(syntax, { files: { 'rows.csv': csvOf(rows), 'table.csv': csvOf(table) } });
  const values = new Map(table.map(({ key, value }) => [key, value]));
  const expected = rows
    .toSorted((a, b) => a.key - b.key)
    .map(({ id, key }, k, all) => [
      id,
      key,
      values.get(key) ?? ' ',
      +(all[k - 1]?.key !== key),
      +(all[k + 1]?.key !== key),
    ]);
  expect(readFileSync(join(folder, 'out.csv'), 'utf8')).toBe(csvOf(expected));
});
