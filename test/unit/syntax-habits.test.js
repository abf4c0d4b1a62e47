// Habits of real syntax files that PSPP refuses, or reads otherwise than SPSS.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { compileSyntax, run } from '../support/spsc.js';

const DATA = 'DATA LIST LIST NOTABLE /x date (F2).\nBEGIN DATA\n3 4\nEND DATA.\n';
const codesOf = ({ messages, diagnostics = messages }) =>
  diagnostics.map(({ code, location }) => `${code} ${location.line}`);

test.each([
  ['a sign in the first column', 'COMPUTE y = x\n+ date\n- 1.', '6.00', []],
  ['a variable that is named like a command', 'COMPUTE y = x *\ndate.', '12.00', []],
  ['a star in the first column, which PSPP takes for a comment', 'COMPUTE y = x\n* 2.', '3.00', ['doubtful-syntax 6']],
  ['a comment without a period, above a command', '* Double it\nCOMPUTE y = x * 2.', '6.00', ['doubtful-syntax 6']],
  ['prose that starts like a command', 'COMPUTE y = 1.\n* See the\nlist of changes.', '1.00', ['doubtful-syntax 7']],
  ['an equals sign before a label', "COMPUTE y = 2.\nVARIABLE LABELS y = 'y'.", '2.00', []],
  ['empty parentheses after N', 'AGGREGATE /BREAK=x /y=N().', '1', []],
  ['pairs of names in one pair of parentheses', 'RENAME VARIABLES (x=z date=y).', '4', []],
  ['a plural keyword', 'COMPUTE y = 2.\nMATCH FILES FILES=*.', '2.00', []],
  ...[
    ["SUBSTR(y, 2, 2) = 'XYZ'", 'aXYde'],
    ["SUBSTR(y, x - 1, 3) = 'X'", 'aX  e'],
    ["SUBSTR(y, 4) = 'XYZW'", 'abcXY'],
    ["SUBSTR(y, 0, 1) = 'X'", 'abcde'],
    ["SUBSTR(y, 7, 1) = 'X'", 'abcde'],
  ].map(([assignment, value]) => [
    assignment,
    `STRING y (A5).\nCOMPUTE y = 'abcde'.\nCOMPUTE ${assignment}.`,
    value,
    [],
  ]),
  ['loose spellings', "COMPUTE z = 2.\nRENAME VARS z=y.\nVARIABLES LABELS y 'y'.", '2.00', []],
  [
    'a macro that comments a command out',
    'COMPUTE y = 1.\nDEFINE !off () * !ENDDEFINE.\n!off COMPUTE y = 2.',
    '1.00',
    [],
  ],
  [
    'periods after directives',
    'DEFINE !m ().\n!IF (1) !THEN.\n* Set it.\nCOMPUTE y = 5. !IFEND.\n!ENDDEFINE.\n!m.',
    '5.00',
    [],
  ],
])('%s', async (_, syntax, value, codes) => {
  const outcome = await run(`${DATA}${syntax}\nLIST y.`);
  expect({ value: outcome.rows.at(-1), codes: codesOf(outcome) }).toEqual({ value: [value], codes });
});

test.each([
  ["BEGIN PROGRAM.\nspss.Submit('x.')\nEND PROGRAM.\nCOMPUTE y = made.", 'error'],
  ['SPSSINC CREATE DUMMIES VARIABLE=x ROOTNAME1=d.\nLIST d_1.', 'error'],
  ["INSERT FILE='absent.sps'.\n!itsMacro x.\nLIST itsVariable.", 'error'],
  ['TEMPORARY.\nGGRAPH /GRAPHSPEC SOURCE=INLINE.\nBEGIN GPL\n SOURCE: s\nEND GPL.\nTEMPORARY.\nLIST.', 'warning'],
])('what cannot run gets one message: %s', async (syntax, severity) => {
  expect((await compileSyntax(DATA + syntax)).diagnostics).toMatchObject([{ severity }]);
});

test('CTABLES takes commas wherever it takes spaces', async () => {
  const tables = async (comma) => {
    const summaries = `[MEAN${comma}'m'${comma}F5.1${comma}PTILE${comma}50${comma}F5.3${comma}SUM]`;
    const syntax = `CTABLES /TABLE date [C] BY x [S] ${summaries} /SLABELS POSITION=COLUMN${comma}VISABLE=NO.`;
    return (await run(DATA + syntax)).rows;
  };
  expect((await tables(',')).at(-1).slice(-3)).toEqual(['3.0', '3.000', '3']);
  expect(await tables(',')).toEqual(await tables(' '));
});

test('USE with /PERMANENT drops the other cases', async () => {
  const data = 'DATA LIST FREE /x (F1).\nBEGIN DATA\n1 2 3 4 5\nEND DATA.\n';
  const { rows } = await run(`${data}USE 2 thru 3 /permanent.\nEXECUTE.\nUSE ALL.\nLIST.`);
  expect(rows.slice(-3)).toEqual([['x'], ['2'], ['3']]);
});

test('keywords may be plural, or spelt as SPSS lets them be', async () => {
  const tables = async (cells, test, statistics) =>
    run(`${DATA}CROSSTABS x BY date /CELLS=${cells} /STATISTICS=${test}.\nMEANS x /CELLS=${statistics}.`);
  const [loose, strict] = [
    await tables('COUNTS ROWS', 'CHISQUARE', 'MEANS STDEV'),
    await tables('COUNT ROW', 'CHISQ', 'MEAN STDDEV'),
  ];
  expect({ status: loose.status, rows: loose.rows }).toEqual({ status: 0, rows: strict.rows });
});

test('an error in an expansion points at the definition and the call', async () => {
  const { diagnostics } = await compileSyntax(`${DATA}DEFINE !m ()\nCOMPUTE y = dat.\n!ENDDEFINE.\n!m.`);
  expect(diagnostics).toMatchObject([
    { location: { line: 6 }, hint: 'did you mean `date`?', notes: [{ location: { line: 8 } }] },
  ]);
});

test('HOST, pipes, PERMISSIONS and ERASE work, and SAFER refuses each', async () => {
  const syntax = `HOST COMMAND=['echo 5 > a.txt' 'echo done'].
DATA LIST FILE='cat a.txt|' NOTABLE /x 1.
SAVE TRANSLATE /OUTFILE='|cat > b.txt' /TYPE=CSV.
PERMISSIONS FILE='b.txt' /PERMISSIONS=READONLY.
ERASE FILE='a.txt'.
HOST COMMAND=['cat b.txt; ls -l b.txt | cut -c1-4'].`;
  const { rows, folder } = await run(syntax);
  expect({ rows, isLeft: existsSync(join(folder, 'a.txt')) }).toEqual({
    rows: [['done'], ['5'], ['-r--']],
    isLeft: false,
  });
  expect(codesOf(await compileSyntax(syntax, { safer: true }))).toEqual(
    [1, 2, 3, 4, 5, 6].map((line) => `not-allowed ${line}`),
  );
});

test('a merge of unsorted files names the file and the key', async () => {
  const syntax =
    "DATA LIST FREE /k.\nBEGIN DATA\n1 5 3\nEND DATA.\nSAVE OUTFILE='t.sav'.\nSORT CASES k.\nMATCH FILES FILE=* /TABLE='t.sav' /BY k.\nLIST.";
  const { status, messages } = await run(syntax);
  expect({ status, messages }).toMatchObject({
    status: 1,
    messages: [{ text: '`t.sav` is not sorted by `k`: case 3 has 3 after 5' }],
  });
});

test('a number too large to hold is refused where it stands', async () => {
  const { messages } = await run(
    'DATA LIST LIST NOTABLE /x.\nBEGIN DATA\n1\nEND DATA.\nNPAR TESTS /BINOMIAL=x(1e999).',
  );
  expect(messages).toMatchObject([{ code: 'bad-value', location: { line: 5, column: 24 } }]);
});

test('NTRIM keeps the trailing spaces of a variable', async () => {
  const { rows } = await run(`DATA LIST LIST NOTABLE /s (A4).\nBEGIN DATA\nab\nEND DATA.
STRING t (A8).\nCOMPUTE t = CONCAT(NTRIM(s), '|').\nLIST t.`);
  expect(rows.at(-1)).toEqual(['ab  |']);
});

test('IGRAPH is skipped with a warning, and ends TEMPORARY as any procedure does', async () => {
  const { status, messages, rows } = await run(`DATA LIST LIST NOTABLE /x.\nBEGIN DATA\n1\nEND DATA.
TEMPORARY.\nCOMPUTE x = 2.\nIGRAPH /X1=VAR(x) /HISTOGRAM.\nLIST.`);
  expect([status, rows.at(-1)]).toEqual([0, ['1.00']]);
  expect(messages).toMatchObject([{ severity: 'warning', text: expect.stringContaining('IGRAPH is not supported') }]);
});
