// The kernels, and columns that stay as codes, must give the bits that plain JavaScript gives.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Dice } from '../support/dice.js';
import { run, scratchFolder, withoutKernels } from '../support/spsc.js';

const CASES = 5555;
const SAVE = "SAVE OUTFILE='out.sav'.";

/** Columns of every kind: always coded, coded until some case, at the ends of the codes, and never coded. */
function surveyText() {
  const dice = new Dice(3);
  const item = () => dice.pick([1, 2, 3, 4, 5, 9, '']);
  const row = (_, k) => [
    k,
    k >> 2,
    dice.between(1, 3),
    item(),
    item(),
    item(),
    k === 1500 ? 0.1 : item(),
    k < 1030 ? item() : dice.between(0, 3000) / 7,
    dice.pick([-99, -1, 0, 27, 28, 151, '']),
    dice.pick([-100, 0, 152, k < 5000 ? 600 : 1200]),
    dice.pick([1, 1, 1, 0, 2.5, '']),
    dice.pick(['', 'a', 'twelve bytes', 'eight by']),
  ];
  return `${Array.from({ length: CASES }, row).join('\n')}\n`;
}

const MAKE_SURVEY = `GET DATA /TYPE=TXT /FILE='in.csv' /DELIMITERS=','
  /VARIABLES=id F8 home F8 g F1 a F1 b F1 c F1 once F8 late F8 edge F4 big F4 w F3 s A12.
MISSING VALUES a (9) b (4 THRU HI, 1) edge (-99, 151).
SAVE OUTFILE='in.sav'.
SELECT IF MOD(id, 4) = 0 AND MOD(home, 9) > 0.
SAVE OUTFILE='homes.sav' /KEEP=home c late s /RENAME=(c late s = hc hlate hs).`;

async function expectSameBits(syntax, folder) {
  const outcome = async (options) => {
    const { status, items, messages } = await run(`${syntax}\n${SAVE}`, { folder, ...options });
    return { status, items, messages, file: readFileSync(join(folder, 'out.sav'), 'latin1').slice(200) };
  };
  const plain = await withoutKernels(outcome);
  expect(plain.status).toBe(0);
  expect(await outcome()).toEqual(plain);
  for (const batchCases of [64, 1024]) expect(await outcome({ batchCases })).toEqual(plain);
}

test.each([
  ['copying', ''],
  ...['a', 'a b c', 'id a', 's edge', 'a b c once late edge big g'].map((names) => [
    `a file of ${names}`,
    `SAVE OUTFILE='few.sav' /KEEP=${names}.\nGET FILE='few.sav'.`,
  ]),
  [
    'RECODE',
    `RECODE a b once late edge (MISSING=7) (1.5 THRU 3.5=COPY) (LO THRU 0=-99) (28=151) (5=SYSMIS) INTO r1 TO r5.
RECODE c (1=5) (2=4).
RECODE c (SYSMIS=0) (3 THRU HI=1) INTO b.
RECODE a (1=0.5) (2=152) (ELSE=COPY) INTO wide.
RECODE edge (ELSE=COPY) INTO same.
STRING word (A3).
RECODE g (1='one') (2='two') INTO word.`,
  ],
  [
    'RECODE among other statements',
    `DO IF g = 1.
RECODE a (1=2) (ELSE=3) INTO r.
COUNT n = a b c (2).
END IF.
RECODE c (1=0) (ELSE=1) INTO d.
COMPUTE e = d + r.
RECODE d e (0=5).`,
  ],
  [
    'COUNT and sums',
    `COUNT n = a TO big (MISSING, 2, 27 THRU 151) g (1).
COUNT a = a b (SYSMIS).
COMPUTE sum = SUM(b, c, edge, late, g, once).
COMPUTE mean = MEAN.2(b TO big).`,
  ],
  [
    'more columns than a tally holds',
    `VECTOR v(600).
RECODE v1 TO v600 (ELSE=151).
RECODE a (1=-99) (ELSE=SYSMIS) INTO v300.
COUNT n = v1 TO v600 (151).
COMPUTE sum = SUM(v1 TO v600).`,
  ],
  ...[3000, 9000].map((count) => [
    `a file of ${count} variables`,
    `N OF CASES 2100.\nVECTOR v(${count}).\nRECODE a late (ELSE=COPY) INTO v7 v${count}.
SAVE OUTFILE='wide.sav' /DROP=id.\nGET FILE='wide.sav' /KEEP=home TO v20 v${count}.`,
  ]),
  ['selections', 'SELECT IF a < 4.\nRECODE c (1=2) INTO r.\nSELECT IF MOD(id, 50) > 40.\nCOUNT n = b c r (2).'],
  ['a limit', 'N OF CASES 1500.\nFREQUENCIES a.'],
  ['case by case', 'RECODE a (1=2) (ELSE=0) INTO r.\nCOMPUTE before = LAG(b).\nSELECT IF c < 3.\nCOUNT n = a r (2).'],
  [
    'effects on both sides of TEMPORARY',
    `SET SEED=1.
RECODE a (1=2) (ELSE=0) INTO r.
COMPUTE u = UNIFORM(1).
TEMPORARY.
SELECT IF UNIFORM(1) < 0.5.
FREQUENCIES r c.`,
  ],
  ['a filter', "FILTER BY w.\nRECODE a (1=2) INTO r.\nFREQUENCIES r b.\nSAVE OUTFILE='x.sav' /UNSELECTED=DELETE."],
  ['sorts', 'SORT CASES BY edge (D) big a.\nCOMPUTE n = $CASENUM.\nSORT CASES BY late s.'],
  ['a table', "MATCH FILES /FILE=* /TABLE='homes.sav' /IN=found /BY home /FIRST=first /LAST=last."],
  ['interleaving', "SELECT IF a = 1.\nADD FILES /FILE=* /FILE='in.sav' /FILE='homes.sav' /BY home."],
  ['appending', "ADD FILES /FILE='homes.sav' /FILE=* /FILE='homes.sav'."],
  ['an update', "SELECT IF b = 2.\nRECODE a c (1=SYSMIS) (2=3).\nUPDATE FILE='in.sav' /FILE=* /BY id."],
  ...['g big', 'home', 'home /PRESORTED'].map((keys) => [
    `AGGREGATE by ${keys}`,
    `WEIGHT BY w.
AGGREGATE OUTFILE=* MODE=ADDVARIABLES /${keys.split(' /').reverse().join(' /').replace(/[a-z]/, 'BREAK=$&')}
  /n=N /nu=NU(a) /nm=NMISS(b) /sum=SUM(late) /mean=MEAN(a) /least=MIN(edge) /most=MAX(late) /p=PGT(c, 2) /t=MAX(s).`,
  ]),
  ...['', 'WEIGHT BY w.', 'SORT CASES BY g.\nSPLIT FILE BY g.'].map((setting) => [
    `statistics after "${setting}"`,
    `${setting}
CORRELATIONS a TO big.
RELIABILITY /VARIABLES=a TO late.
T-TEST GROUPS=c(1, 2) /VARIABLES=a late.
T-TEST GROUPS=big(100) /VARIABLES=edge.
ONEWAY a late BY c /STATISTICS=DESCRIPTIVES HOMOGENEITY.
REGRESSION /DEPENDENT=late /METHOD=ENTER a b big.
REGRESSION /REGWGT=w /DEPENDENT=late /METHOD=ENTER a c.
CROSSTABS a BY b.`,
  ]),
])('%s', async (_, syntax) => {
  const folder = scratchFolder({ 'in.csv': surveyText() });
  await withoutKernels(() => run(MAKE_SURVEY, { folder }));
  await expectSameBits(`GET FILE='in.sav'.\n${syntax}`, folder);
});

test.each([
  ['commas', ',', "/QUALIFIER='\"'"],
  ['tabs', '\t', "/QUALIFIER='\"'"],
  ['no quotes', ',', ''],
])('lines with %s are split as JavaScript splits them', async (_, delimiter, qualifier) => {
  const dice = new Dice(8);
  const usual = ['', 'a', '"b"', `"c${delimiter}d"`, 'x'.repeat(61), `"${'y'.repeat(63)}"`];
  const odd = ['"', '""', 'a"', '"a"b', '"a""b"', '"a\nb"', '\n', '\r', '\x01', delimiter, ' "a"'];
  const field = () => dice.pick(dice.chance(0.004) ? odd : usual);
  const line = () => dice.several(3, 3, field).join(delimiter) + dice.pick(['\n', '\r\n']);
  const folder = scratchFolder({ 'in.txt': dice.several(20_000, 20_000, line).join('') });
  const opening = `GET DATA /TYPE=TXT /FILE='in.txt' /DELIMITERS='${delimiter === '\t' ? '\\t' : delimiter}' ${qualifier}`;
  await expectSameBits(`SET MXWARNS=100000.\n${opening} /VARIABLES=p A70 q A70 r A70.`, folder);
});
