import { type CodedForm, codedFormOf } from '../data/coded-form.ts';
import { zeroCases } from '../data/column.ts';
import { missingKey } from '../data/missing-values.ts';
import { SYSMIS } from '../data/value.ts';
import { CodeTally } from '../kernels/code-tally.ts';
import { BulkKernel, rulesOfMissing, ruleTable } from '../kernels/ranges.ts';
import { allocateBeside, kernelsFor } from '../kernels/workspace.ts';
import type { NumericVariable } from './bound-variables.ts';

/** SUM, MEAN, NVALID and NMISS of some variables. It adds up a batch one column at a time, ahead of the statement. */
export class Totals {
  private readonly sums: Float64Array;
  private readonly counts: Float64Array;
  private readonly adders: BulkKernel[];
  private readonly forms: readonly (CodedForm | undefined)[];
  private readonly validCodes: (Uint8Array | undefined)[] = [];
  private tally: CodeTally | undefined;

  constructor(
    private readonly members: readonly NumericVariable[],
    capacity: number,
  ) {
    this.sums = allocateBeside(members[0]?.values, Float64Array, capacity);
    this.counts = allocateBeside(members[0]?.values, Float64Array, capacity);
    this.forms = members.map(({ values }) => codedFormOf(values));
    this.adders = members.map((member) => new BulkKernel(() => this.adderFor(member)));
  }

  prepare(first: number, end: number): void {
    const { sums, counts, members } = this;
    zeroCases(sums, first, end);
    zeroCases(counts, first, end);
    // Whole numbers have one sum in any order. After the first other column, the order must be kept.
    let k = 0;
    while (k < members.length && this.addCodes(k, first, end)) k++;
    this.tally?.drain();
    for (; k < members.length; k++) {
      this.forms[k]?.expand();
      for (let i = this.adders[k].run(first, end); i < end; i++) {
        if (members[k].isMissing(i)) continue;
        sums[i] += members[k].values[i];
        counts[i]++;
      }
    }
  }

  sum(i: number, minimum = 1): number {
    return this.counts[i] >= minimum ? this.sums[i] : SYSMIS;
  }

  mean(i: number, minimum = 1): number {
    return this.counts[i] >= minimum ? this.sums[i] / this.counts[i] : SYSMIS;
  }

  nvalid(i: number): number {
    return this.counts[i];
  }

  nmiss(i: number): number {
    return this.members.length - this.counts[i];
  }

  private addCodes(k: number, first: number, end: number): boolean {
    const form = this.forms[k];
    if (!form?.holds(first, end)) return false;
    this.tally ??= new CodeTally(this.counts, this.sums);
    const set = this.validCodes[k] ?? this.validCodesOf(k, this.tally);
    if (set) this.tally.add(form, set);
    return set !== undefined;
  }

  private validCodesOf(k: number, tally: CodeTally): Uint8Array | undefined {
    const member = this.members[k];
    this.validCodes[k] = tally.setOf(missingKey(member.variable.missing), (value) => member.isValid(value));
    return this.validCodes[k];
  }

  private adderFor({ values, variable }: NumericVariable): ((count: number) => void) | undefined {
    const { sums, counts } = this;
    const rules = rulesOfMissing(variable.missing);
    const table = ruleTable(rules, values);
    const kernels = kernelsFor(values, sums, counts, table);
    const [from, countsAt, sumsAt, rulesAt] = [values, counts, sums, table].map(({ byteOffset }) => byteOffset);
    return kernels && ((count) => kernels.tally(from, countsAt, sumsAt, count, rulesAt, rules.length, 1));
  }
}
