import { copyCases, StringColumn } from '../data/column.ts';
import { MissingTest, type MissingValues, NO_MISSING_VALUES } from '../data/missing-values.ts';
import type { Variable } from '../data/variable.ts';
import type { CaseInput } from '../engine/procedure.ts';
import { missingTable } from '../kernels/ranges.ts';
import { type Kernels, kernelsFor } from '../kernels/workspace.ts';

/** What a procedure's MISSING subcommand asks for. */
export interface MissingPolicy {
  /** Leave out a case altogether if any of the procedure's variables is missing. */
  readonly listwise?: boolean;
  readonly includeUserMissing?: boolean;
}

/** A numeric variable that a procedure analyses. */
export interface Measure {
  readonly variable: Variable;
  readonly values: Float64Array;
  readonly missing: MissingTest;
  /** The same test, for the kernels. */
  readonly missingTable: Float64Array;
}

export function bindMeasure(input: CaseInput, variable: Variable, includeUserMissing?: boolean): Measure {
  return measureOf(variable, input.numbers(variable), includeUserMissing ? NO_MISSING_VALUES : variable.missing);
}

export function measureOf(variable: Variable, values: Float64Array, missing: MissingValues): Measure {
  return { variable, values, missing: new MissingTest(missing), missingTable: missingTable(missing, values) };
}

export function arraysOf({ values, missingTable }: Measure): Float64Array[] {
  return [values, missingTable];
}

/** Deletes cases listwise, by giving them no weight. */
export class CaseScreen {
  private readonly source: Float64Array;
  private readonly screened: Float64Array;
  private readonly measures: Measure[] = [];
  private readonly kernels: Kernels | undefined;
  private readonly strings: { readonly column: StringColumn; readonly missing: readonly unknown[] }[] = [];

  constructor(input: CaseInput, variables: readonly Variable[], includeUserMissing?: boolean) {
    this.source = input.weights();
    this.screened = variables.length === 0 ? this.source : input.spareColumn();
    for (const variable of variables) {
      const column = input.column(variable);
      const missing = includeUserMissing ? [] : variable.missing.values;
      if (!(column instanceof StringColumn)) this.measures.push(bindMeasure(input, variable, includeUserMissing));
      else if (missing.length > 0) this.strings.push({ column, missing });
    }
    const isInReach = this.measures.every((measure) => kernelsFor(this.screened, ...arraysOf(measure)));
    this.kernels = isInReach ? kernelsFor(this.screened) : undefined;
  }

  /** The weights from `first` up to `end`, with 0 for the cases where one of the variables is missing. */
  weights(first: number, end: number): Float64Array {
    const { screened, source, kernels } = this;
    if (screened === source) return source;
    copyCases(source, first, screened, first, end - first);
    for (const { values, missing, missingTable } of this.measures) {
      if (kernels) kernels.screen(values.byteOffset, missingTable.byteOffset, first, end, screened.byteOffset);
      else for (let i = first; i < end; i++) if (!missing.isValid(values[i])) screened[i] = 0;
    }
    for (const { column, missing } of this.strings) {
      for (let i = first; i < end; i++) if (missing.includes(column.trimmed(i))) screened[i] = 0;
    }
    return screened;
  }
}

/** Carries on from `total`, so that the result does not depend on where batches are cut. */
export function addWeights(total: number, weights: Float64Array, first: number, end: number): number {
  let sum = total;
  for (let i = first; i < end; i++) sum += weights[i];
  return sum;
}
