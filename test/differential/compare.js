// Runs a program in PSPP and in every way that spsc can, and names the first way that differs.
import { spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

import { compileFile, runCompiled, withoutKernels } from '../support/spsc.js';
import { alignTables } from '../support/tables.js';
import { inputFiles, LARGE } from './data.js';

const SEPARATOR = 'end-of-program';
/** After these errors in a case's values, both go on with a missing value. */
const VALUE_ERROR =
  /Index outside valid range|Cannot parse|unexpected non-integer|not an index|is not a (whole )?number/;
const FAULT = new RegExp(`\\berror: (?!.*(${VALUE_ERROR.source}))`);

export const syntaxOf = ({ lines }) => `${lines.join('\n')}\n`;

/** Writes the program with its data, and once more in a folder without. */
export function writeProgram(folder, program) {
  mkdirSync(join(folder, 'bare'), { recursive: true });
  for (const place of ['.', 'bare']) writeFileSync(join(folder, place, `${program.stem}.sps`), syntaxOf(program));
  for (const [name, content] of inputFiles(program)) writeFileSync(join(folder, name), content);
}

/** PSPP's tables for each program, from one process. Undefined where it fails. */
export function psppTables(cwd, programs) {
  writeFileSync(
    join(cwd, 'all.sps'),
    programs.map((each) => `${syntaxOf(each)}ECHO '${SEPARATOR}'.\nNEW FILE.\n`).join(''),
  );
  const options = {
    cwd,
    env: { ...process.env, LC_ALL: 'C.UTF-8' },
    encoding: 'utf8',
    timeout: 30_000,
    maxBuffer: 2 ** 28,
  };
  const { stdout } = spawnSync('pspp', ['--safer', '-O', 'format=csv', 'all.sps'], options);
  const parts = stdout.split(`${SEPARATOR}\n`).slice(0, -1);
  const firstFault = parts.findIndex((part) => FAULT.test(part));
  const good = firstFault < 0 ? parts : parts.slice(0, firstFault);
  if (programs.length === 1) return [good[0]];
  const [next, ...rest] = programs.slice(good.length);
  return [...good, ...(next ? psppTables(cwd, [next]) : []), ...(rest.length > 0 ? psppTables(cwd, rest) : [])];
}

function firstDifferentLine(expected, actual) {
  const [wanted, found] = [expected.split('\n'), actual.split('\n')];
  const line = wanted.findIndex((text, k) => text !== found[k]);
  const heading = wanted.slice(0, line).findLastIndex((text) => text.startsWith('Table:'));
  return `${wanted[heading + 1]}\nexpected ${wanted[line]}\nfound    ${found[line]}`;
}

const faultOf = ({ messages }) =>
  messages.find(({ severity, text }) => severity === 'error' && !VALUE_ERROR.test(text));

function tableDifference(expected, outcome) {
  if (faultOf(outcome)) return `error: ${faultOf(outcome).text}`;
  const tables = alignTables(expected, outcome.tables);
  return tables.expected === tables.actual ? undefined : firstDifferentLine(tables.expected, tables.actual);
}

const linesOf = (value) => JSON.stringify(value).replaceAll('},', '}\n');

/** Compares at full precision. Messages about the cases of one pass may come in another order. */
function exactDifference(expected, outcome) {
  const spell = ({ items, messages }) => [...items.map(linesOf), ...messages.map(linesOf).sort()].join('\n');
  if (spell(expected) === spell(outcome)) return undefined;
  return (
    tableDifference(expected.tables, outcome) ??
    `bits or messages: ${firstDifferentLine(spell(expected), spell(outcome))}`
  );
}

/** The files that a program has written, after their headers, which have the time in them. */
function savedFiles(folder, stem) {
  const names = readdirSync(folder).filter((name) => name.startsWith(`${stem}-`));
  return names.map((name) => readFileSync(join(folder, name), 'latin1').slice(200)).join();
}

/** `{ way, detail }`, or undefined if all agree. `expected` is PSPP's output, if it has any. `only` picks one way. */
export async function differenceIn(
  folder,
  { seed, stem, cases, lines },
  expected,
  { only, tally = { segments: 0, refusals: 0, uses: {} } } = {},
) {
  const build = (place, options) => compileFile(join(folder, place), `${stem}.sps`, { safer: true, ...options });
  const segmentCases = cases.length > 100 ? 256 : 8;
  const run = (compiled, options) => runCompiled(folder, compiled, { segmentCases, ...options });
  let way = 'optimised';
  try {
    const compiled = await build('.', { runsHere: true });
    const outcome = await run(compiled);
    const ways = {
      PSPP: () => expected !== undefined && tableDifference(expected, outcome),
      unoptimised: async () =>
        exactDifference(outcome, await run(await build('.', { runsHere: true, optimize: false }))),
      'threads and little memory': async () =>
        exactDifference(outcome, await run(compiled, { helpers: 1 + (seed % 3), memory: seed % 2 ? 1 : 4000, tally })),
      'other batches': async () =>
        tableDifference(
          outcome.tables,
          await run(compiled, { segmentCases: undefined, batchCases: seed % 2 ? 8 : undefined }),
        ),
      'without kernels': async () => {
        if (cases.length < LARGE) return undefined;
        const options = { segmentCases: seed % 2 ? 256 : undefined, batchCases: seed % 4 ? 1024 : undefined };
        const [fast, fastFiles] = [await run(compiled, options), savedFiles(folder, stem)];
        const plain = await withoutKernels(() => run(compiled, options));
        return exactDifference(plain, fast) ?? (savedFiles(folder, stem) !== fastFiles && 'bits in a saved file');
      },
      'built without data': async () => tableDifference(outcome.tables, await run(await build('bare', {}))),
    };
    for (const [name, check] of Object.entries(ways)) {
      way = name;
      const detail = (only ?? name) === name && (name === 'PSPP' || !faultOf(outcome)) && (await check());
      // Where nothing but the data tells that a variable is a string, as in `COMPUTE s = t`, the script refuses it.
      if (name === 'built without data' && /^error: `\w+` is a string in the data/.test(detail)) tally.refusals++;
      else if (detail) return { way, detail };
    }
    for (const [feature, mark] of Object.entries(MARKS))
      tally.uses[feature] = (tally.uses[feature] ?? 0) + mark.test(compiled.program?.body);
    const sorts = compiled.program?.body.split('sortCases(').length - 1;
    const dropsSort = sorts < lines.filter((line) => line.startsWith('SORT')).length;
    tally.uses['dropped sorts'] = (tally.uses['dropped sorts'] ?? 0) + dropsSort;
    return undefined;
  } catch (error) {
    return { way, detail: `crash: ${error.stack.split('\n').slice(0, 4).join('\n')}` };
  }
}

/** What each optimisation leaves in the generated code. */
const MARKS = {
  lookups: /skipsMissing/,
  'shared subexpressions': /\.hidden\(/,
  'local scratch variables': /localScratch/,
  'unused assignments': /transformIfUsed/,
  'shared blocks': /sharedBlock/,
  'fused passes': /job\.(scan|execute)\((?:(?!readCases)[\s\S])*job\.scan/,
  rehearsals: /checkInputsUpToHere/,
};
