import { type CodedForm, codedFormOf } from '../data/coded-form.ts';
import { copyCases, zeroCases } from '../data/column.ts';
import { missingKey } from '../data/missing-values.ts';
import { resolveVariables, type VariableList } from '../data/variable-list.ts';
import type { Transformation } from '../engine/bindings.ts';
import { NumericVariable, type StringVariable } from '../engine/bound-variables.ts';
import { CodeTally } from '../kernels/code-tally.ts';
import { BulkKernel, ruleTable } from '../kernels/ranges.ts';
import { kernelsFor } from '../kernels/workspace.ts';
import { Matcher } from './matcher.ts';
import type { ValueSet } from './value-set.ts';

export interface CountCriterion extends ValueSet {
  readonly variables: VariableList;
  /** Absent where the values suit either type. */
  readonly type?: 'numeric' | 'string';
}

export interface CountOptions {
  readonly target: string;
  readonly criteria: readonly CountCriterion[];
}

export function count({ target, criteria }: CountOptions): Transformation {
  return (data) => {
    // The target may be one of the variables counted.
    const totals = data.spareColumn();
    const tallies = criteria.map(() => new CodeTally(totals));
    const counters = criteria.flatMap((criterion, k) => {
      const matcher = new Matcher([criterion], data.encoding);
      return resolveVariables(data.dictionary, criterion.variables, { type: criterion.type, duplicates: true }).map(
        (variable) => {
          const bound = data.bindOrCodes(variable);
          return bound instanceof NumericVariable
            ? new NumberCounter(bound, matcher, totals, tallies[k])
            : new StringCounter(bound, matcher, totals);
        },
      );
    });
    const { values } = data.target(target);
    return (first, end) => {
      zeroCases(totals, first, end);
      for (let k = 0; k < counters.length; k++) counters[k].run(first, end);
      for (let k = 0; k < tallies.length; k++) tallies[k].drain();
      copyCases(totals, first, values, first, end - first);
    };
  };
}

class NumberCounter {
  private readonly kernel = new BulkKernel(() => this.createKernel());
  private readonly form: CodedForm | undefined;
  private countedCodes: Uint8Array | undefined;

  constructor(
    private readonly source: NumericVariable,
    private readonly matcher: Matcher,
    private readonly totals: Float64Array,
    private readonly tally: CodeTally,
  ) {
    this.form = codedFormOf(source.values);
  }

  run(first: number, end: number): void {
    const { source, matcher, totals, form } = this;
    const set = form?.holds(first, end) && (this.countedCodes ?? this.findCountedCodes());
    if (form && set) {
      this.tally.add(form, set);
      return;
    }
    form?.expand();
    const start = this.kernel.run(first, end);
    for (let i = start; i < end; i++) totals[i] += 1 - matcher.findNumber(source.values[i], source);
  }

  private findCountedCodes(): Uint8Array | undefined {
    const { source, matcher } = this;
    const key = missingKey(source.variable.missing);
    this.countedCodes = this.tally.setOf(key, (value) => matcher.findNumber(value, source) === 0);
    return this.countedCodes;
  }

  private createKernel(): ((count: number) => void) | undefined {
    const { source, matcher, totals } = this;
    const rules = matcher.ranges(source.variable.missing);
    const table = ruleTable(rules, totals);
    const kernels = kernelsFor(source.values, totals, table);
    const [from, to, rulesAt] = [source.values, totals, table].map(({ byteOffset }) => byteOffset);
    return kernels && ((count) => kernels.tally(from, to, 0, count, rulesAt, rules.length, 1 - matcher.firstSysmis));
  }
}

class StringCounter {
  constructor(
    private readonly source: StringVariable,
    private readonly matcher: Matcher,
    private readonly totals: Float64Array,
  ) {}

  run(first: number, end: number): void {
    const { column, variable } = this.source;
    for (let i = first; i < end; i++)
      this.totals[i] += 1 - this.matcher.findString(column.trimmed(i), variable.missing);
  }
}
