import { MAX_BATCH_CASES } from '../../data/column.ts';
import type { PackedBatch } from '../../data/packed.ts';
import { GATHERING_BYTES, SharedGathering } from '../../engine/threads/gathering.ts';
import type { GatheringCrew } from '../../host/host.ts';
import { kernelsFor, Workspace } from '../../kernels/workspace.ts';
import { RADIX_BYTES, RADIX_CASE_BYTES, RadixRoom } from './radix.ts';

/** Eight bytes of each case: a number, a part of a string, or the codes of up to eight columns. */
const ROW_BYTES = 8;
/** The kernels take sixteen cases at a time. */
const STEP = MAX_BATCH_CASES + 16;
const MIN_WORKSPACE_CASES = 4096;
/** The kernels' addresses must stay below 2 GB. */
const MAX_WORKSPACE_BYTES = 2 ** 31 - 2 ** 20;

/** Moves cases to their sorted places within the batches that they came in, eight bytes of each at a time. */
export class Permutation {
  /** For each place, the case that goes there. */
  readonly order: Int32Array;
  readonly radixRoom: RadixRoom;
  /** Eight bytes for each case, which are free for other uses between moves. */
  readonly rows: Int32Array;
  private readonly gathered: Int32Array;
  private readonly codes: Uint8Array;
  /** The eight columns in `codes`, as the kernels take them. */
  private readonly group: Int32Array;
  private readonly shared: SharedGathering | undefined;

  constructor(
    readonly capacity: number,
    crew: GatheringCrew | undefined,
  ) {
    const bytes =
      (4 + ROW_BYTES + RADIX_CASE_BYTES) * capacity + RADIX_BYTES + 4 * ROW_BYTES * STEP + (crew ? GATHERING_BYTES : 0);
    const hasKernels = capacity >= MIN_WORKSPACE_CASES && bytes < MAX_WORKSPACE_BYTES;
    const workspace = hasKernels ? Workspace.create(bytes, crew !== undefined) : undefined;
    const words = (length: number): Int32Array => workspace?.allocate(Int32Array, length) ?? new Int32Array(length);
    this.order = words(capacity);
    this.radixRoom = new RadixRoom(this.order);
    this.rows = words(2 * (capacity + 16));
    this.gathered = words(2 * STEP);
    this.codes = bytesOf(words(2 * STEP));
    this.group = words(1 + ROW_BYTES);
    for (let k = 0; k < ROW_BYTES; k++) this.group[1 + k] = this.codes.byteOffset + k * STEP;
    this.shared = workspace && crew && new SharedGathering(workspace, this.rows, this.order, crew);
  }

  /** Makes the moves of `count` cases, with the crew's help if there is one. */
  during(count: number, moves: () => void): void {
    this.shared?.open(count);
    try {
      moves();
    } finally {
      this.shared?.close();
    }
  }

  /** Moves the columns at these positions, which take a byte for each case. */
  moveCodes(batches: readonly PackedBatch[], positions: readonly number[]): void {
    const { codes, group, rows, gathered } = this;
    const kernels = kernelsFor(this.order, codes, group, rows, gathered);
    const [rowBytes, gatheredBytes] = [bytesOf(rows), bytesOf(gathered)];
    eachBatch(batches, ({ layout: { offsets, count }, bytes }, first) => {
      for (let k = 0; k < positions.length; k++) {
        const column = bytes.subarray(offsets[positions[k]], offsets[positions[k]] + count);
        if (kernels) codes.set(column, k * STEP);
        else for (let i = 0; i < count; i++) rowBytes[ROW_BYTES * (first + i) + k] = column[i];
      }
      kernels?.columnsToRows(group.byteOffset, 1, 0, count, rows.byteOffset + ROW_BYTES * first, ROW_BYTES);
    });
    eachBatch(batches, ({ layout: { offsets, count }, bytes }, first) => {
      this.gather(first, count);
      kernels?.rowsToColumns(group.byteOffset, 1, 0, count, gathered.byteOffset, ROW_BYTES);
      for (let k = 0; k < positions.length; k++) {
        const start = offsets[positions[k]];
        if (kernels) bytes.set(codes.subarray(k * STEP, k * STEP + count), start);
        else for (let i = 0; i < count; i++) bytes[start + i] = gatheredBytes[ROW_BYTES * i + k];
      }
    });
  }

  /** Moves a column that takes `stride` bytes for each case. */
  moveValues(batches: readonly PackedBatch[], position: number, stride: number): void {
    const { rows, gathered } = this;
    const wordsOf = ({ layout, bytes }: PackedBatch): Int32Array =>
      new Int32Array(bytes.buffer, bytes.byteOffset + layout.offsets[position], (layout.count * stride) >> 2);
    for (let part = 0; part < stride >> 2; part += 2) {
      eachBatch(batches, (batch, first) =>
        copyPairs(wordsOf(batch), part, stride >> 2, rows, 2 * first, 2, batch.layout.count),
      );
      eachBatch(batches, (batch, first) => {
        this.gather(first, batch.layout.count);
        copyPairs(gathered, 0, 2, wordsOf(batch), part, stride >> 2, batch.layout.count);
      });
    }
  }

  private gather(first: number, count: number): void {
    const { order, rows, gathered } = this;
    if (this.shared?.take(first, count, gathered)) return;
    const kernels = kernelsFor(order, rows, gathered);
    kernels?.gather(rows.byteOffset, order.byteOffset + 4 * first, count, gathered.byteOffset);
    for (let i = 0; i < count && !kernels; i++) {
      gathered[2 * i] = rows[2 * order[first + i]];
      gathered[2 * i + 1] = rows[2 * order[first + i] + 1];
    }
  }
}

function bytesOf(words: Int32Array): Uint8Array {
  return new Uint8Array(words.buffer, words.byteOffset, words.byteLength);
}

export function eachBatch(batches: readonly PackedBatch[], visit: (batch: PackedBatch, first: number) => void): void {
  let first = 0;
  for (const batch of batches) {
    visit(batch, first);
    first += batch.layout.count;
  }
}

function copyPairs(
  source: Int32Array,
  from: number,
  sourceStep: number,
  target: Int32Array,
  to: number,
  targetStep: number,
  count: number,
): void {
  if (sourceStep === targetStep) {
    target.set(source.subarray(from, from + 2 * count), to);
    return;
  }
  for (let i = 0; i < count; i++) {
    target[to + i * targetStep] = source[from + i * sourceStep];
    target[to + i * targetStep + 1] = source[from + i * sourceStep + 1];
  }
}
