import { allocateBeside, kernelsFor } from '../kernels/workspace.ts';

/**
 * The triangular factor of a weighted data matrix, updated a case at a time by Gentleman's rotations. It stands for the
 * cases in any least-squares fit, and unlike their cross-products it does not square the problem's condition.
 */
export interface Triangle {
  readonly size: number;
  /** The square of each row's diagonal element. */
  readonly scales: Float64Array;
  /** The rows, one after another, each divided by its diagonal element. */
  readonly rows: Float64Array;
}

/** Below this, what is left of a case is the rounding error of rounding errors, and would underflow. */
const NEGLIGIBLE = 1e-250;

export function emptyTriangle(size: number): Triangle {
  return { size, scales: new Float64Array(size), rows: new Float64Array(size * size) };
}

/** Adds a case, and overwrites `row` in doing so. */
export function addRow({ size, scales, rows }: Triangle, row: Float64Array, caseWeight: number): void {
  let weight = caseWeight;
  for (let i = 0; i < size && weight > 0; i++) {
    const lead = row[i];
    const added = weight * lead * lead;
    if (added < NEGLIGIBLE) continue;
    const scale = scales[i] + added;
    const kept = scales[i] / scale;
    const taken = (weight * lead) / scale;
    scales[i] = scale;
    weight *= kept;
    // The first form leaves a constant column exactly constant. The second is the stable one for a dominant case.
    if (kept >= 0.5) {
      for (let j = i + 1, at = i * size + j; j < size; j++, at++) {
        row[j] -= lead * rows[at];
        rows[at] += taken * row[j];
      }
    } else {
      for (let j = i + 1, at = i * size + j; j < size; j++, at++) {
        const value = row[j];
        row[j] = value - lead * rows[at];
        rows[at] = kept * rows[at] + taken * value;
      }
    }
  }
}

export function mergeTriangles(triangle: Triangle, later: Triangle): Triangle {
  const { size } = later;
  for (let i = 0; i < size; i++) {
    const row = later.rows.slice(i * size, (i + 1) * size);
    row[i] = 1;
    addRow(triangle, row, later.scales[i]);
  }
  return triangle;
}

/** Short columns that have the same inner products as the weighted data's. */
export function columnsOf({ size, scales, rows }: Triangle): Float64Array[] {
  return Array.from({ length: size }, (_, j) =>
    scales.map((scale, i) => (i > j ? 0 : Math.sqrt(scale) * (i === j ? 1 : rows[i * size + j]))),
  );
}

const MIN_KERNEL_CASES = 32;

/** Adds the cases of some columns, with a constant ahead of them, so that the first rotation centres the others. */
export class RowAdder {
  private readonly row: Float64Array;
  private readonly addresses: Int32Array;
  private readonly state: Float64Array;

  constructor(private readonly columns: readonly Float64Array[]) {
    const size = columns.length + 1;
    this.row = new Float64Array(size);
    this.addresses = allocateBeside(columns[0], Int32Array, columns.length);
    this.addresses.set(columns.map(({ byteOffset }) => byteOffset));
    this.state = allocateBeside(columns[0], Float64Array, size * (size + 2));
  }

  add(triangle: Triangle, weights: Float64Array, first: number, end: number): void {
    const { columns, row, addresses, state } = this;
    const { size, scales, rows } = triangle;
    const kernels = end - first >= MIN_KERNEL_CASES ? kernelsFor(weights, addresses, state, ...columns) : undefined;
    if (kernels) {
      state.set(scales);
      state.set(rows, size);
      kernels.addRows(addresses.byteOffset, size, weights.byteOffset, first, end, state.byteOffset);
      scales.set(state.subarray(0, size));
      rows.set(state.subarray(size, size + rows.length));
      return;
    }
    for (let i = first; i < end; i++) {
      if (weights[i] === 0) continue;
      row[0] = 1;
      for (let k = 0; k < columns.length; k++) row[k + 1] = columns[k][i];
      addRow(triangle, row, weights[i]);
    }
  }
}
