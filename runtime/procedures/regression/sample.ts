import { valueAt } from '../../data/column.ts';
import type { Variable } from '../../data/variable.ts';
import type { CaseInput } from '../../engine/procedure.ts';
import { combinations, dot, indexes, largest } from '../../statistics/arrays.ts';
import { type BoundChoice, bindChoice } from '../../statistics/case-choice.ts';
import { type Covariation, PairAccumulator, type PairSums } from '../../statistics/covariation.ts';
import { fitted } from '../../statistics/least-squares.ts';
import { addWeights, bindMeasure, CaseScreen, type Measure } from '../../statistics/screening.ts';
import { columnsOf, emptyTriangle, mergeTriangles, RowAdder, type Triangle } from '../../statistics/triangle.ts';
import type { RegressionOptions } from './options.ts';

/** All that a fit needs to know about the cases. Variable k has column k, and the constant has the last. */
export interface Sample {
  readonly variables: readonly Variable[];
  /** Short columns with the data's inner products. Absent if pairwise correlations contradict each other. */
  readonly columns: readonly Float64Array[] | undefined;
  readonly count: number;
  covariation(a: number, b: number): Covariation;
}

export interface SampleState {
  count: number;
  readonly triangle: Triangle;
  readonly sums: PairSums;
}

export type Sampling = Pick<RegressionOptions, 'missing' | 'includeUserMissing' | 'precision' | 'select'>;

/** Reduces the cases to a `Sample`, under each treatment of missing values. */
export class Sampler {
  readonly measures: readonly Measure[];
  readonly precision: Measure | undefined;
  readonly choice: BoundChoice | undefined;
  private readonly pairs: PairAccumulator;
  private readonly weightsOf: (first: number, end: number) => Float64Array;
  /** Absent unless deletion is listwise. */
  private readonly rows: RowAdder | undefined;
  private readonly rowWeights: Float64Array;

  constructor(
    input: CaseInput,
    private readonly variables: readonly Variable[],
    private readonly options: Sampling,
  ) {
    const { includeUserMissing, missing } = options;
    const all = missing ? indexes(variables.length) : [];
    this.measures = variables.map((variable) => bindMeasure(input, variable, includeUserMissing));
    this.pairs = new PairAccumulator(missing ? this.measures : [], combinations([all, all]), input.capacity);
    this.rows = missing ? undefined : new RowAdder(this.measures.map(({ values }) => values));
    this.rowWeights = input.spareColumn();
    const precision = options.precision
      ? bindMeasure(input, input.dictionary.get(options.precision, 'numeric'))
      : undefined;
    const choice = options.select && bindChoice(input, options.select, includeUserMissing);
    const choiceColumn = choice && input.column(choice.variable);
    const screen = new CaseScreen(input, missing ? [] : variables, includeUserMissing);
    const chosen = input.spareColumn();
    [this.precision, this.choice] = [precision, choice];
    this.weightsOf = (first, end) => {
      const weights = screen.weights(first, end);
      if (!precision && !choice) return weights;
      for (let i = first; i < end; i++) {
        const hasPrecision = !precision || (precision.values[i] > 0 && precision.missing.isValid(precision.values[i]));
        chosen[i] = hasPrecision && (!choiceColumn || choice.accepts(valueAt(choiceColumn, i))) ? weights[i] : 0;
      }
      return chosen;
    };
  }

  start(): SampleState {
    return { count: 0, triangle: emptyTriangle(this.rows ? this.measures.length + 1 : 0), sums: this.pairs.start() };
  }

  add(state: SampleState, first: number, end: number): void {
    const { precision, rows, rowWeights } = this;
    const weights = this.weightsOf(first, end);
    state.count = addWeights(state.count, weights, first, end);
    if (!rows) {
      this.pairs.add(state.sums, weights, first, end);
      return;
    }
    for (let i = first; precision && i < end; i++)
      rowWeights[i] = weights[i] === 0 ? 0 : weights[i] * precision.values[i];
    rows.add(state.triangle, precision ? rowWeights : weights, first, end);
  }

  merge(state: SampleState, later: SampleState): void {
    state.count += later.count;
    mergeTriangles(state.triangle, later.triangle);
    this.pairs.merge(state.sums, later.sums);
  }

  sample(state: SampleState): Sample {
    const { variables, options } = this;
    if (!options.missing) return listwiseSample(variables, state);
    const pairwise = (a: number, b: number): Covariation => this.pairs.covariation(state.sums, a, b);
    const all = indexes(variables.length);
    if (options.missing === 'pairwise') return pairwiseSample(variables, pairwise);
    // A value replaced by its mean adds nothing to any product of deviations.
    const products = (a: number, b: number): number => {
      const [pair, offsetOf] = [pairwise(a, b), (x: number, y: number) => pairwise(x, y).mean - pairwise(x, x).mean];
      return pair.count && pair.crossProducts + pair.count * offsetOf(a, b) * offsetOf(b, a);
    };
    const covariation = covariationFrom(state.count, (a) => pairwise(a, a).mean, products);
    const hasValues = all.every((k) => pairwise(k, k).count > 0);
    return {
      variables,
      count: hasValues ? state.count : 0,
      covariation,
      columns: columnsLike(all, covariation, state.count),
    };
  }
}

/** Degrees of freedom go by the pair that has the fewest cases. */
export function pairwiseSample(variables: readonly Variable[], covariation: Sample['covariation']): Sample {
  const all = indexes(variables.length);
  const count = -largest(combinations([all, all]).map(([a, b]) => -covariation(a, b).count));
  return { variables, count, covariation, columns: columnsLike(all, covariation, count) };
}

/** Looks a sample's figures up by variable. */
export function byVariable({ variables, covariation }: Sample): (a: Variable, b: Variable) => Covariation {
  return (a, b) => covariation(variables.indexOf(a), variables.indexOf(b));
}

function listwiseSample(variables: readonly Variable[], { triangle, count }: SampleState): Sample {
  const [constant, ...others] = columnsOf(triangle);
  const columns = [...others, constant];
  const centred = fitted(columns, [others.length]);
  const products = (a: number, b: number): number =>
    centred.residualSquares(a) && centred.residualSquares(b) && centred.residualProduct(a, b);
  return { variables, columns, count, covariation: covariationFrom(count, (a) => triangle.rows[a + 1], products) };
}

function covariationFrom(
  count: number,
  meanOf: (a: number) => number,
  products: (a: number, b: number) => number,
): Sample['covariation'] {
  return (a, b) => ({
    count,
    crossProducts: products(a, b),
    covariance: products(a, b) / (count - 1),
    correlation: products(a, b) / Math.sqrt(products(a, a) * products(b, b)),
    mean: meanOf(a),
    variance: products(a, a) / (count - 1),
  });
}

/** Columns that `count` cases with these means, variances and correlations would give, by Cholesky's method. */
function columnsLike(
  all: readonly number[],
  covariation: Sample['covariation'],
  count: number,
): Float64Array[] | undefined {
  const factors: Float64Array[] = [];
  for (const j of all) {
    const factor = new Float64Array(all.length + 1);
    for (let i = 0; i < j; i++) {
      const unexplained = (covariation(i, j).correlation || 0) - dot(factors[i], factor);
      factor[i + 1] = factors[i][i + 1] && unexplained / factors[i][i + 1];
    }
    const left = 1 - dot(factor, factor);
    if (left < -1e-8) return undefined;
    factor[j + 1] = left > 1e-13 ? Math.sqrt(left) : 0;
    factors.push(factor);
  }
  const columns = factors.map((factor, j) => {
    const { mean, variance } = covariation(j, j);
    return factor.map((value, i) => (i === 0 ? mean * Math.sqrt(count) : value * Math.sqrt(variance * (count - 1))));
  });
  return [...columns, new Float64Array(all.length + 1).fill(Math.sqrt(count), 0, 1)];
}
