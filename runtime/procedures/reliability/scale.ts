import { zeroCases } from '../../data/column.ts';
import { NO_MISSING_VALUES } from '../../data/missing-values.ts';
import type { Variable } from '../../data/variable.ts';
import type { CaseInput } from '../../engine/procedure.ts';
import { kernelsFor } from '../../kernels/workspace.ts';
import type { Matrix } from '../../math/symmetric.ts';
import { combinations, indexes } from '../../statistics/arrays.ts';
import { type Covariation, PairAccumulator, type PairSums } from '../../statistics/covariation.ts';
import { measureOf } from '../../statistics/screening.ts';

/** What is known about a scale. After its items come three sums of them, which are numbered like further items. */
export interface ScaleMoments {
  readonly items: readonly Variable[];
  /** How many items the first part has. */
  readonly split: number;
  readonly whole: number;
  readonly parts: readonly [number, number];
  /** Two different items can be given only if the scale was asked to keep them. */
  of(a: number, b?: number): Covariation;
}

/** Summing each case's items takes far less time than a covariance for every two of them. */
export class ScaleAccumulator {
  private readonly columns: Float64Array[];
  private readonly sums: Float64Array[];
  private readonly pairs: PairAccumulator;

  constructor(
    input: CaseInput,
    private readonly items: readonly Variable[],
    private readonly split: number,
    keepsItemPairs: boolean,
  ) {
    const count = items.length;
    this.columns = items.map((item) => input.numbers(item));
    this.sums = [0, 0, 0].map(() => input.spareColumn());
    const measures = [...this.columns, ...this.sums].map((values, k) =>
      measureOf(items[k] ?? items[0], values, NO_MISSING_VALUES),
    );
    const pairs = [
      ...indexes(count + 3).map((k) => [k, k]),
      ...indexes(count).map((k) => [k, count]),
      [count + 1, count + 2],
      ...(keepsItemPairs ? combinations([indexes(count), indexes(count)]) : []),
    ];
    this.pairs = new PairAccumulator(measures, pairs, input.capacity);
  }

  start(): PairSums {
    return this.pairs.start();
  }

  add(state: PairSums, weights: Float64Array, first: number, end: number): void {
    const [whole, firstPart, secondPart] = this.sums;
    for (const sums of this.sums) zeroCases(sums, first, end);
    for (const [k, values] of this.columns.entries())
      addColumn(k < this.split ? firstPart : secondPart, values, first, end);
    for (const part of [firstPart, secondPart]) addColumn(whole, part, first, end);
    this.pairs.add(state, weights, first, end);
  }

  merge(state: PairSums, later: PairSums): void {
    this.pairs.merge(state, later);
  }

  moments(state: PairSums): ScaleMoments {
    const { items, split } = this;
    const whole = items.length;
    return {
      items,
      split,
      whole,
      parts: [whole + 1, whole + 2],
      of: (a, b = a) => this.pairs.covariation(state, a, b),
    };
  }
}

function addColumn(sums: Float64Array, values: Float64Array, first: number, end: number): void {
  const kernels = kernelsFor(sums, values);
  if (kernels) kernels.addColumn(values.byteOffset, first, end, sums.byteOffset);
  else for (let i = first; i < end; i++) sums[i] += values[i];
}

export function cronbachAlpha(count: number, sumOfVariances: number, varianceOfSum: number): number {
  return count > 1 ? (count / (count - 1)) * (1 - sumOfVariances / varianceOfSum) : Number.NaN;
}

export function itemVariances({ items, of }: ScaleMoments): number[] {
  return items.map((_, k) => of(k).variance);
}

/** The covariances or correlations of every two different items. */
export function betweenItems({ items, of }: ScaleMoments, what: 'covariance' | 'correlation'): number[] {
  return items.flatMap((_, a) => items.flatMap((_other, b) => (a === b ? [] : of(a, b)[what])));
}

export function itemMatrix({ items, of }: ScaleMoments, what: 'covariance' | 'correlation'): Matrix {
  return items.map((_, a) => items.map((_other, b) => of(a, b)[what]));
}
