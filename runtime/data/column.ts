import { type Workspace, workspaceOf } from '../kernels/workspace.ts';
import { type Bytes, bytesOf, SPACE } from '../text/bytes.ts';
import { StringMemo } from './string-memo.ts';
import { SYSMIS, type Value } from './value.ts';

/** The most cases in a batch. Each batch costs calls, which outweigh the cache up to about here. */
export const MAX_BATCH_CASES = 4096;
const READS_BEFORE_MEMO = 4096;
const MAX_MEMO_STRIDE = 64;

/** One variable's values for a batch of cases. */
export type Column = Float64Array | StringColumn;

/**
 * Fixed-width strings, one after another. Each is padded with spaces to `stride` bytes, a multiple of eight as in a
 * system file, so that values can be moved and compared a word at a time.
 */
export class StringColumn {
  readonly stride: number;
  readonly bytes: Uint8Array;
  readonly words: Int32Array;
  private memo: StringMemo | undefined;
  private reads = 0;

  constructor(
    readonly width: number,
    readonly length: number,
    workspace?: Workspace,
  ) {
    this.stride = bytesPerValue(width);
    this.bytes = (workspace?.allocate(Uint8Array, this.stride * length) ?? new Uint8Array(this.stride * length)).fill(
      SPACE,
    );
    this.words = new Int32Array(this.bytes.buffer, this.bytes.byteOffset, this.bytes.length >> 2);
  }

  /** The value at its full width. */
  get(index: number): Bytes {
    return this.memoize()?.get(index) ?? bytesOf(this.bytes, index * this.stride, index * this.stride + this.width);
  }

  trimmed(index: number): Bytes {
    const memo = this.memoize();
    if (memo) return memo.trimmed(index);
    const start = index * this.stride;
    let end = start + this.width;
    while (end > start && this.bytes[end - 1] === SPACE) end--;
    return bytesOf(this.bytes, start, end);
  }

  /** Cuts or pads the value to the column's width. */
  set(index: number, value: Bytes): void {
    const { bytes, width } = this;
    const start = index * this.stride;
    const length = Math.min(value.length, width);
    for (let k = 0; k < length; k++) bytes[start + k] = value.charCodeAt(k);
    for (let k = length; k < width; k++) bytes[start + k] = SPACE;
  }

  private memoize(): StringMemo | undefined {
    if (++this.reads === READS_BEFORE_MEMO && this.stride <= MAX_MEMO_STRIDE) this.memo = new StringMemo(this);
    if (this.memo?.isFutile) this.memo = undefined;
    return this.memo;
  }
}

export function bytesPerValue(width: number): number {
  return width === 0 ? 8 : (width + 7) & ~7;
}

export function createColumn(width: number, length: number): Column {
  return width === 0 ? new Float64Array(length) : new StringColumn(width, length);
}

/** Some numeric column, beside which to put what a kernel needs for its work on them all. */
export function numericAmong(columns: Iterable<Column>): Float64Array | undefined {
  for (const column of columns) if (!(column instanceof StringColumn)) return column;
  return undefined;
}

export function widthOf(column: Column): number {
  return column instanceof StringColumn ? column.width : 0;
}

export function valueAt(column: Column, index: number): Value {
  return column instanceof StringColumn ? column.trimmed(index) : column[index];
}

export function setValue(column: Column, index: number, value: Value): void {
  if (column instanceof StringColumn) column.set(index, value as Bytes);
  else column[index] = value as number;
}

const SHORT_RUN = 32;
const MISSING_RUN = /* @__PURE__ */ new Float64Array(MAX_BATCH_CASES).fill(SYSMIS);
const missingRuns: Float64Array[] = [];

function missingRun(length: number): Float64Array {
  missingRuns[length] ??= MISSING_RUN.subarray(0, length);
  return missingRuns[length];
}

/** Makes cases system-missing or blank. */
export function clearCases(column: Column, first: number, end: number): void {
  if (column instanceof StringColumn) column.bytes.fill(SPACE, first * column.stride, end * column.stride);
  // Copying is several times quicker than `fill`.
  else if (first === 0 && end > SHORT_RUN && end <= MISSING_RUN.length) column.set(missingRun(end));
  else column.fill(SYSMIS, first, end);
}

export function zeroCases(values: Float64Array, first: number, end: number): void {
  if (end - first > SHORT_RUN) values.fill(0, first, end);
  else for (let i = first; i < end; i++) values[i] = 0;
}

/** Copies `count` cases between columns of one width. */
export function copyCases(from: Column, fromIndex: number, to: Column, toIndex: number, count: number): void {
  if (from instanceof StringColumn) {
    const { stride } = from;
    (to as StringColumn).bytes.set(
      from.bytes.subarray(fromIndex * stride, (fromIndex + count) * stride),
      toIndex * stride,
    );
  } else if (count < SHORT_RUN) {
    for (let k = 0; k < count; k++) (to as Float64Array)[toIndex + k] = from[fromIndex + k];
  } else {
    (to as Float64Array).set(from.subarray(fromIndex, fromIndex + count), toIndex);
  }
}

export function copyCase(from: Column, fromIndex: number, to: Column, toIndex: number): void {
  if (from instanceof StringColumn) {
    const size = from.stride >> 2;
    const target = (to as StringColumn).words;
    for (let k = 0; k < size; k++) target[toIndex * size + k] = from.words[fromIndex * size + k];
  } else {
    (to as Float64Array)[toIndex] = from[fromIndex];
  }
}

/** Sets case k of `to` to case `indexes[k]` of `from`. The two may be one column if the indexes rise. */
export function gatherCases(from: Column, indexes: Int32Array, count: number, to: Column): void {
  if (from instanceof StringColumn) {
    for (let k = 0; k < count; k++) copyCase(from, indexes[k], to, k);
  } else {
    const target = to as Float64Array;
    const kernels =
      from.buffer === indexes.buffer && from.buffer === target.buffer ? workspaceOf(from)?.kernels : undefined;
    if (kernels) kernels.gather(from.byteOffset, indexes.byteOffset, count, target.byteOffset);
    else for (let k = 0; k < count; k++) target[k] = from[indexes[k]];
  }
}

/** Whether two cases of columns of one width hold the same value. System-missing equals itself. */
export function sameValue(a: Column, aIndex: number, b: Column, bIndex: number): boolean {
  if (a instanceof StringColumn) {
    const size = a.stride >> 2;
    const { words } = b as StringColumn;
    for (let k = 0; k < size; k++) if (a.words[aIndex * size + k] !== words[bIndex * size + k]) return false;
    return true;
  }
  const x = a[aIndex];
  const y = (b as Float64Array)[bIndex];
  return x === y || (Number.isNaN(x) && Number.isNaN(y));
}
