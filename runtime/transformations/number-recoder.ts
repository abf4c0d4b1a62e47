import { CODE_VALUES, type CodedForm, codedFormOf, codeOf, codesBetween, SYSMIS_CODE } from '../data/coded-form.ts';
import type { NumericVariable } from '../engine/bound-variables.ts';
import { BulkKernel, type Rule, ruleTable } from '../kernels/ranges.ts';
import { allocateBeside, kernelsFor } from '../kernels/workspace.ts';
import type { Matcher } from './matcher.ts';

/** No stored value is infinite, so the infinities are free to stand for these results. */
export const COPIED = -Infinity;
export const UNCHANGED = Infinity;

/** The kernel tries every range on every value. Beyond this many, a table of the small whole numbers is quicker. */
const MAX_KERNEL_RULES = 24;
const TABLE_SIZE = 10_000;
const TABLE_WORTHY_CASES = 2048;

/** RECODE from numbers to numbers. `results` has one for each rule, and then one for values that match none. */
export class NumberRecoder {
  private readonly kernel = new BulkKernel(() => this.createKernel());
  /** For each whole number, one more than the position of its rule, or 0 until it has been met. */
  private positions = new Int32Array(0);
  private casesSeen = 0;
  private readonly sourceForm: CodedForm | undefined;
  private readonly targetForm: CodedForm | undefined;
  private translation: Uint8Array | 'none' | undefined;

  constructor(
    private readonly source: NumericVariable,
    private readonly target: Float64Array,
    private readonly matcher: Matcher,
    private readonly results: Float64Array,
  ) {
    this.sourceForm = codedFormOf(source.values);
    this.targetForm = codedFormOf(target);
  }

  run(first: number, end: number): void {
    const { sourceForm, targetForm } = this;
    if (sourceForm?.holds(first, end) && targetForm?.holds(first, end)) {
      this.translation ??= this.translationOfCodes() ?? 'none';
      if (this.translation !== 'none') {
        sourceForm.kernels.translateCodes(sourceForm.address, targetForm.address, end, this.translation.byteOffset);
        return;
      }
    }
    sourceForm?.expand();
    targetForm?.expand();
    const start = this.kernel.run(first, end);
    if (start < end) this.runByCase(start, end);
  }

  private runByCase(first: number, end: number): void {
    const { source, target, matcher, results, positions } = this;
    for (let i = first; i < end; i++) {
      const value = source.values[i];
      const isTabled = value >= 0 && value < positions.length && (value | 0) === value;
      if (isTabled && positions[value | 0] === 0) positions[value | 0] = matcher.findNumber(value, source) + 1;
      const result = results[isTabled ? positions[value | 0] - 1 : matcher.findNumber(value, source)];
      if (result !== UNCHANGED) target[i] = result === COPIED ? value : result;
    }
    this.casesSeen += end - first;
    if (positions.length === 0 && this.casesSeen > TABLE_WORTHY_CASES) this.positions = new Int32Array(TABLE_SIZE);
  }

  /** Each code's result as a code, or 0 if the target stays. Undefined if some result has no code. */
  private translationOfCodes(): Uint8Array | undefined {
    const { source, target, matcher, results } = this;
    if (results.some((result) => Number.isFinite(result) && codeOf(result) < 0)) return undefined;
    const table = allocateBeside(target, Uint8Array, CODE_VALUES.length);
    const kernels = kernelsFor(target, table);
    const put = (first: number, end: number, position: number): void => {
      const result = results[position];
      if (result === COPIED) for (let code = first; code < end; code++) table[code] = code;
      else table.fill(result === UNCHANGED ? 0 : codeOf(result), first, end);
    };
    put(0, SYSMIS_CODE, matcher.fallback);
    put(SYSMIS_CODE, SYSMIS_CODE + 1, matcher.firstSysmis);
    for (const [low, high, position] of matcher.ranges(source.variable.missing).reverse())
      put(...codesBetween(low, high), position);
    return kernels && table;
  }

  private createKernel(): ((count: number) => void) | undefined {
    const { source, target, matcher, results } = this;
    const rules = matcher
      .ranges(source.variable.missing)
      .map(([low, high, position]): Rule => [low, high, results[position]]);
    if (rules.length > MAX_KERNEL_RULES) return undefined;
    const table = ruleTable(rules.reverse(), target);
    const byCode = allocateBeside(target, Float64Array, CODE_VALUES.length);
    const kernels = kernelsFor(source.values, target, table, byCode);
    const [from, to, rulesAt] = [source.values, target, table].map(({ byteOffset }) => byteOffset);
    const [ifSysmis, otherwise] = [results[matcher.firstSysmis], results[matcher.fallback]];
    if (!kernels) return undefined;
    const byRules = (values: number, into: number, count: number): void =>
      kernels.recode(values, into, count, rulesAt, rules.length, ifSysmis, otherwise);
    if (rules.length < 2 || (from !== to && rules.some(([, , result]) => result === UNCHANGED)))
      return (count) => byRules(from, to, count);
    // The least number has its lowest bit set, which makes the kernel leave such cases to the rules.
    byCode.set(CODE_VALUES);
    const at = byCode.byteOffset;
    const marked = (result: number): number => (result === UNCHANGED && from !== to ? Number.MIN_VALUE : result);
    kernels.recode(at, at, byCode.length, rulesAt, rules.length, marked(ifSysmis), marked(otherwise));
    return (count) => {
      const done = kernels.recodeCodes(from, to, count, byCode.byteOffset);
      if (done < count) byRules(from + 8 * done, to + 8 * done, count - done);
    };
  }
}
