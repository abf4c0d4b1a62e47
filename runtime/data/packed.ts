import { allocateBeside, type Kernels, kernelsFor, workspaceOf } from '../kernels/workspace.ts';
import { CODE_VALUES, type CodedForm, codedFormOf, codeOf } from './coded-form.ts';
import { bytesPerValue, type Column, MAX_BATCH_CASES, numericAmong, StringColumn } from './column.ts';

/* Cases at rest. A numeric column whose values all have codes takes a byte for each case. Others keep their bytes as they are. */

/** Some cases of several columns, one column after another, each at a multiple of eight bytes. */
export interface PackedCases {
  readonly count: number;
  /** Where each column starts, and then where the last ends. */
  readonly offsets: Int32Array;
  /** Nonzero for the columns that take a byte for each case. */
  readonly isCoded: Uint8Array;
}

export interface PackedBatch {
  readonly layout: PackedCases;
  readonly bytes: Uint8Array;
}

function bytesOfColumn(column: Column): Uint8Array {
  return column instanceof StringColumn
    ? column.bytes
    : new Uint8Array(column.buffer, column.byteOffset, column.byteLength);
}

export function strideOf(column: Column): number {
  return column instanceof StringColumn ? column.stride : bytesPerValue(0);
}

/** Packs the batches that come through one set of columns. */
export class Packer {
  private readonly raw: Uint8Array[];
  private readonly slab: Uint8Array;
  private readonly kernels: (Kernels | undefined)[];
  private readonly forms: (CodedForm | undefined)[];

  constructor(
    private readonly columns: readonly Column[],
    /** By default, any numeric column may be coded. */
    private readonly mayCode?: readonly boolean[],
  ) {
    this.raw = columns.map(bytesOfColumn);
    this.forms = columns.map(codedFormOf);
    this.slab = allocateBeside(
      numericAmong(columns),
      Uint8Array,
      this.raw.reduce((size, { length }) => size + length, 8),
    );
    this.kernels = columns.map((column) =>
      column instanceof StringColumn ? undefined : kernelsFor(column, this.slab),
    );
  }

  packCopy(count: number): PackedBatch {
    const { layout, bytes } = this.pack(count);
    return { layout, bytes: bytes.slice() };
  }

  /** The bytes last until the next call. */
  pack(count: number): PackedBatch {
    const { columns, slab } = this;
    const offsets = new Int32Array(columns.length + 1);
    const isCoded = new Uint8Array(columns.length);
    let offset = 0;
    for (let k = 0; k < columns.length; k++) {
      const column = columns[k];
      if (this.packCodes(k, count, offset)) {
        isCoded[k] = 1;
        offset += (count + 7) & ~7;
      } else {
        const size = count * strideOf(column);
        slab.set(this.raw[k].subarray(0, size), offset);
        offset += size;
      }
      offsets[k + 1] = offset;
    }
    return { layout: { count, offsets, isCoded }, bytes: slab.subarray(0, offset) };
  }

  /** Says whether the column's values all have codes. */
  private packCodes(k: number, count: number, offset: number): boolean {
    const [column, form] = [this.columns[k], this.forms[k]];
    if (form?.held) {
      this.slab.set(form.codes.subarray(0, count), offset);
      return true;
    }
    if (column instanceof StringColumn || this.mayCode?.[k] === false) return false;
    return encodeCodes(column, count, this.slab, offset, this.kernels[k]);
  }
}

function encodeCodes(
  values: Float64Array,
  count: number,
  codes: Uint8Array,
  offset: number,
  kernels: Kernels | undefined,
): boolean {
  if (kernels?.encodeRun(values.byteOffset, count & ~7, codes.byteOffset + offset) === 0) return false;
  for (let i = kernels ? count & ~7 : 0; i < count; i++) {
    const code = codeOf(values[i]);
    if (code < 0) return false;
    codes[offset + i] = code;
  }
  return true;
}

function decodeCodes(codes: Uint8Array, offset: number, count: number, values: Float64Array, first: number): void {
  const room = count >= MIN_KERNEL_CASES && count <= MAX_BATCH_CASES ? decodingRoomFor(values) : undefined;
  const bulk = room ? count & ~7 : 0;
  room?.codes.set(codes.subarray(offset, offset + bulk));
  room?.kernels.decodeRun(room.codes.byteOffset, bulk, values.byteOffset + 8 * first);
  for (let i = bulk; i < count; i++) values[first + i] = CODE_VALUES[codes[offset + i]];
}

const MIN_KERNEL_CASES = 128;

interface DecodingRoom {
  readonly kernels: Kernels;
  readonly codes: Uint8Array;
}

const decodingRooms = /* @__PURE__ */ new WeakMap<ArrayBufferLike, DecodingRoom | undefined>();

function decodingRoomFor(values: Float64Array): DecodingRoom | undefined {
  const { buffer } = values;
  if (decodingRooms.has(buffer) || !workspaceOf(values)) return decodingRooms.get(buffer);
  const codes = allocateBeside(values, Uint8Array, MAX_BATCH_CASES);
  const kernels = kernelsFor(values, codes);
  return decodingRooms.set(buffer, kernels && { kernels, codes }).get(buffer);
}

/** Copies `count` cases of one packed column, which starts at `start`, from case `skip` on. */
export function unpack(
  bytes: Uint8Array,
  start: number,
  isCoded: boolean,
  skip: number,
  count: number,
  target: Column,
  first: number,
): void {
  const form = codedFormOf(target);
  if (isCoded && form?.canTake(first)) {
    form.codes.set(bytes.subarray(start + skip, start + skip + count), first);
    form.held = first + count;
    return;
  }
  form?.expand(first);
  if (isCoded) {
    decodeCodes(bytes, start + skip, count, target as Float64Array, first);
    return;
  }
  const stride = strideOf(target);
  bytesOfColumn(target).set(bytes.subarray(start + skip * stride, start + (skip + count) * stride), first * stride);
}
