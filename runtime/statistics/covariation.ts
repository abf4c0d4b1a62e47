import { allocateBeside, type Kernels, kernelsFor } from '../kernels/workspace.ts';
import { arraysOf, type Measure } from './screening.ts';

/**
 * For each of some pairs of variables, six sums over the cases where both are valid: the weight, then x, y, x², y² and
 * xy, with each variable measured from its own shift.
 */
export interface PairSums {
  /** NaN until the variable has a valid value. */
  readonly shifts: Float64Array;
  readonly sums: Float64Array;
}

/** What two variables show in the cases where both are valid. */
export interface Covariation {
  readonly count: number;
  readonly crossProducts: number;
  readonly covariance: number;
  readonly correlation: number;
  /** Of the first variable. */
  readonly mean: number;
  readonly variance: number;
}

const SUMS = 6;
/** Below this, whole numbers add up exactly, and so in any order. */
const MAX_EXACT_SUM = 2 ** 52;
const MIN_WHOLE_CASES = 32;

/** Accumulates covariances with pairwise deletion. For listwise deletion, pass it screened weights. */
export class PairAccumulator {
  private readonly offsets: Float64Array[];
  /** 1 where the variable is valid, and otherwise 0, as its offset then is too. */
  private readonly presence: Float64Array[];
  /** Copies of the weights and of two pairs' sums, where the kernel can reach them. */
  private readonly weights: Float64Array;
  private readonly totals: Float64Array;
  /** The offsets and presence in 16 bits, and a pair's sums of those. */
  private readonly wholes: Int16Array[];
  private readonly wholeSums: Int32Array;
  private readonly kernels: Kernels | undefined;
  private readonly places = new Map<number, number>();
  private readonly pairs: (readonly [number, number])[] = [];

  /** `pairs` are indexes into `measures`. */
  constructor(
    private readonly measures: readonly Measure[],
    pairs: readonly (readonly number[])[],
    capacity: number,
  ) {
    const column = (): Float64Array => allocateBeside(measures[0]?.values, Float64Array, capacity);
    this.offsets = measures.map(column);
    this.presence = measures.map(column);
    this.weights = allocateBeside(measures[0]?.values, Float64Array, capacity + 8);
    this.wholes = measures.map(() => allocateBeside(this.weights, Int16Array, 2 * (capacity + 8)));
    this.wholeSums = allocateBeside(this.weights, Int32Array, SUMS);
    this.totals = allocateBeside(this.weights, Float64Array, 2 * SUMS);
    this.kernels = kernelsFor(
      this.weights,
      this.totals,
      this.wholeSums,
      ...this.wholes,
      ...this.offsets,
      ...this.presence,
      ...measures.flatMap(arraysOf),
    );
    // The kernel takes two neighbours at once if they have the same first variable.
    for (const key of Float64Array.from(new Set(pairs.map(([a, b]) => this.keyOf(a, b)))).sort()) {
      this.places.set(key, SUMS * this.pairs.length);
      this.pairs.push([Math.floor(key / measures.length), key % measures.length]);
    }
  }

  start(): PairSums {
    const shifts = new Float64Array(this.measures.length).fill(Number.NaN);
    return { shifts, sums: new Float64Array(SUMS * this.pairs.length) };
  }

  add({ shifts, sums }: PairSums, weights: Float64Array, first: number, end: number): void {
    const { kernels, totals, offsets, presence, pairs } = this;
    this.weights.set(weights.subarray(first, end), first);
    this.weights.fill(0, end, end + 8);
    for (let k = 0; k < shifts.length; k++) if (Number.isNaN(shifts[k])) shifts[k] = this.firstValue(k, first, end);
    const areWhole = this.measures.map((_, k) => this.centreWholes(k, shifts[k], first, end));
    const left: number[] = [];
    const areCentred: boolean[] = [];
    for (let p = 0; p < pairs.length; p++) {
      if (areWhole[pairs[p][0]] && areWhole[pairs[p][1]] && this.addWholePair(sums, p, end - first)) continue;
      left.push(p);
      for (const k of pairs[p]) {
        if (!areCentred[k]) this.centre(k, shifts[k], first, end);
        areCentred[k] = true;
      }
    }
    if (!kernels) {
      for (const p of left) this.addPair(sums, p, weights, first, end);
      return;
    }
    for (let n = 0; n < left.length; n++) {
      const p = left[n];
      const [a, b] = pairs[p];
      if (n + 1 < left.length && pairs[left[n + 1]][0] === a) n++;
      const q = left[n];
      const other = pairs[q][1];
      for (let k = 0; k < SUMS; k++) {
        totals[2 * k] = sums[SUMS * p + k];
        totals[2 * k + 1] = sums[SUMS * q + k];
      }
      kernels.addPairs(
        offsets[a].byteOffset,
        presence[a].byteOffset,
        offsets[b].byteOffset,
        presence[b].byteOffset,
        offsets[other].byteOffset,
        presence[other].byteOffset,
        this.weights.byteOffset,
        first,
        end,
        totals.byteOffset,
      );
      for (let k = 0; k < SUMS; k++) {
        sums[SUMS * p + k] = totals[2 * k];
        sums[SUMS * q + k] = totals[2 * k + 1];
      }
    }
  }

  merge({ shifts, sums }: PairSums, later: PairSums): void {
    const moves = later.shifts.map((shift, k) => {
      if (Number.isNaN(shifts[k])) shifts[k] = shift;
      return shift - shifts[k] || 0;
    });
    this.pairs.forEach(([a, b], p) => {
      const [weight, x, y, xx, yy, xy] = later.sums.subarray(SUMS * p, SUMS * (p + 1));
      const [dx, dy] = [moves[a], moves[b]];
      const [movedX, movedY] = [x + dx * weight, y + dy * weight];
      const moved = [weight, movedX, movedY, xx + dx * (x + movedX), yy + dy * (y + movedY), xy + dx * y + dy * movedX];
      for (let k = 0; k < SUMS; k++) sums[SUMS * p + k] += moved[k];
    });
  }

  covariation({ shifts, sums }: PairSums, a: number, b: number): Covariation {
    const place = this.places.get(this.keyOf(a, b)) as number;
    const [count, x, y, xx, yy, xy] = sums.subarray(place, place + SUMS);
    // A variable that is constant in these cases, though not at its shift, leaves only rounding error.
    const [xSquares, ySquares] = [
      [xx - (x * x) / count, xx],
      [yy - (y * y) / count, yy],
    ].map(([squares, raw]) => (squares < 1e-14 * raw ? 0 : squares));
    const crossProducts = xSquares * ySquares === 0 ? 0 : xy - (x * y) / count;
    const df = count > 1 ? count - 1 : Number.NaN;
    return {
      count,
      crossProducts,
      covariance: crossProducts / df,
      correlation: Math.max(-1, Math.min(1, crossProducts / Math.sqrt(xSquares * ySquares))),
      mean: shifts[a] + (a <= b ? x : y) / count,
      variance: (a <= b ? xSquares : ySquares) / df,
    };
  }

  /** NaN if no case counts. */
  private firstValue(k: number, first: number, end: number): number {
    const { values, missing } = this.measures[k];
    for (let i = first; i < end; i++) if (this.weights[i] > 0 && missing.isValid(values[i])) return values[i];
    return Number.NaN;
  }

  /** Says whether the variable's offsets are small whole numbers, and have been filled in as such. */
  private centreWholes(k: number, shift: number, first: number, end: number): boolean {
    const { values, missingTable } = this.measures[k];
    const [from, test, weights, to] = [values, missingTable, this.weights, this.wholes[k]].map(
      ({ byteOffset }) => byteOffset,
    );
    return end - first >= MIN_WHOLE_CASES && !!this.kernels?.centreWholes(from, test, weights, shift, first, end, to);
  }

  /** Declines if the sums so far would round differently than they do case by case. */
  private addWholePair(sums: Float64Array, pair: number, count: number): boolean {
    const { wholes, wholeSums } = this;
    const start = SUMS * pair;
    for (let k = start; k < start + SUMS; k++)
      if (!Number.isInteger(sums[k]) || Math.abs(sums[k]) > MAX_EXACT_SUM) return false;
    const [a, b] = this.pairs[pair];
    this.kernels?.addWholePair(wholes[a].byteOffset, wholes[b].byteOffset, count, wholeSums.byteOffset);
    for (let k = 0; k < SUMS; k++) sums[start + k] += wholeSums[k];
    return true;
  }

  /** Fills a variable's offsets and presence. */
  private centre(k: number, shift: number, first: number, end: number): void {
    const { weights, kernels } = this;
    const { values, missing, missingTable } = this.measures[k];
    const offsets = this.offsets[k];
    const presence = this.presence[k];
    kernels?.centre(
      values.byteOffset,
      missingTable.byteOffset,
      weights.byteOffset,
      shift,
      first,
      end,
      presence.byteOffset,
      offsets.byteOffset,
    );
    for (let i = first; i < end && !kernels; i++) {
      presence[i] = weights[i] > 0 && missing.isValid(values[i]) ? 1 : 0;
      offsets[i] = presence[i] === 1 ? values[i] - shift : 0;
    }
  }

  private keyOf(a: number, b: number): number {
    return Math.min(a, b) * this.measures.length + Math.max(a, b);
  }

  private addPair(sums: Float64Array, pair: number, weights: Float64Array, first: number, end: number): void {
    const [a, b] = this.pairs[pair];
    const xs = this.offsets[a];
    const ys = this.offsets[b];
    const hasX = this.presence[a];
    const hasY = this.presence[b];
    const at = SUMS * pair;
    let count = sums[at];
    let x = sums[at + 1];
    let y = sums[at + 2];
    let xx = sums[at + 3];
    let yy = sums[at + 4];
    let xy = sums[at + 5];
    for (let i = first; i < end; i++) {
      const weight = weights[i] * hasX[i] * hasY[i];
      const weightedX = weight * xs[i];
      const weightedY = weight * ys[i];
      count += weight;
      x += weightedX;
      y += weightedY;
      xx += weightedX * xs[i];
      yy += weightedY * ys[i];
      xy += weightedX * ys[i];
    }
    sums[at] = count;
    sums[at + 1] = x;
    sums[at + 2] = y;
    sums[at + 3] = xx;
    sums[at + 4] = yy;
    sums[at + 5] = xy;
  }
}
