// `npm run differential -- [--from SEED] [--count N] [--large] [--shrink ATTEMPTS] [--keep FOLDER]`. It needs PSPP.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { compileFile } from '../support/spsc.js';
import { differenceIn, psppTables, syntaxOf, writeProgram } from './compare.js';
import { randomProgram } from './program.js';
import { shrink } from './shrink.js';

const PROGRAMS_PER_PROCESS = 25;

const text = (value) => ({ type: 'string', default: value });
const { values } = parseArgs({
  options: {
    from: text('1'),
    count: text('200'),
    large: { type: 'boolean' },
    shrink: text('400'),
    keep: { type: 'string' },
  },
});
const [from, count, attempts] = [values.from, values.count, values.shrink].map(Number);
const tally = { segments: 0, refusals: 0, uses: {} };
let failed = 0;
let withoutPspp = 0;

const kindOf = ({ way, detail }) => `${way} ${/^(error|crash|bits).{0,16}/.exec(detail)?.[0]}`;

async function report(folder, program, difference) {
  let last = difference;
  const stillFails = async (candidate) => {
    writeProgram(folder, candidate);
    const isValid =
      /^(error|crash)/.test(difference.detail) || (await compileFile(folder, `${program.stem}.sps`)).program;
    if (!isValid) return false;
    const [expected] = difference.way === 'PSPP' ? psppTables(folder, [candidate]) : [];
    const found = await differenceIn(folder, candidate, expected, { only: difference.way });
    if (!found || kindOf(found) !== kindOf(difference)) return false;
    last = found;
    return true;
  };
  const smallest = await shrink(program, stillFails, attempts);
  if (values.keep) writeProgram(values.keep, smallest);
  const shown =
    attempts > 0
      ? `${syntaxOf(smallest)}${smallest.cases.slice(0, 4).join('\n')}\n(${smallest.cases.length} cases)\n`
      : '';
  console.log(`--- seed ${program.seed}: ${last.way}\n${shown}${last.detail}`);
}

for (let start = from; start < from + count; start += PROGRAMS_PER_PROCESS) {
  const folder = mkdtempSync(join(tmpdir(), 'spsc-differential-'));
  const length = Math.min(PROGRAMS_PER_PROCESS, from + count - start);
  const programs = Array.from({ length }, (_, k) => randomProgram(start + k, values.large));
  for (const program of programs) writeProgram(folder, program);
  const expected = psppTables(folder, programs);
  for (const [k, program] of programs.entries()) {
    if (expected[k] === undefined) {
      withoutPspp++;
      console.log(`seed ${program.seed}: PSPP fails, so only our own ways are compared`);
      if (values.keep) writeProgram(values.keep, program);
    }
    const difference = await differenceIn(folder, program, expected[k], { tally });
    if (!difference) continue;
    failed++;
    await report(folder, program, difference);
  }
  rmSync(folder, { recursive: true });
  if ((start - from + length) % 500 === 0) console.log(`${start - from + length} programs, ${failed} differences`);
}

console.log(`PSPP failed on ${withoutPspp} programs. Helper threads read ${tally.segments} segments.`);
console.log(`Built without data, ${tally.refusals} scripts could not tell that a variable is a string, and said so.`);
for (const [feature, uses] of Object.entries(tally.uses)) console.log(`Programs with ${feature}: ${uses}`);
console.log(`${count - failed} passed, ${failed} failed`);
process.exitCode = failed > 0 ? 1 : 0;
