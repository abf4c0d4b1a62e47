import { type Column, StringColumn } from '../../data/column.ts';
import { allocateBeside, kernelsFor } from '../../kernels/workspace.ts';

const DIGIT_BITS = 11;
const MAX_WORD = 2 ** 32 - 1;

/** What a sorter needs besides the order itself, for each case and in all. */
export const RADIX_CASE_BYTES = 12;
export const RADIX_BYTES = 2 ** (DIGIT_BITS + 3);

/** The arrays that sorters work in, one after another. */
export class RadixRoom {
  readonly arrays: readonly Int32Array[];
  readonly starts: Int32Array;
  readonly span: Float64Array;

  constructor(readonly order: Int32Array) {
    this.arrays = [0, 0, 0].map(() => allocateBeside(order, Int32Array, order.length));
    this.starts = allocateBeside(order, Int32Array, 2 ** DIGIT_BITS);
    this.span = allocateBeside(order, Float64Array, 2);
  }
}

/** The positions of the cases in sorted order. */
export function sortedOrder(keys: readonly Column[], signs: readonly number[], count: number): Int32Array {
  const sorter = new RadixSorter(new RadixRoom(new Int32Array(count)), count);
  for (let k = keys.length - 1; k >= 0; k--) sorter.sortBy(keys[k], signs[k]);
  return sorter.finish();
}

/**
 * Takes keys from the least important up. Each becomes unsigned words that order as it does, and the words are sorted
 * by their digits, again from the least important up, which keeps equal cases in order. Keys that are whole numbers
 * share a word where they fit.
 */
export class RadixSorter {
  private readonly result: Int32Array;
  private order: Int32Array;
  private spareOrder: Int32Array;
  /** The word of each case, in the current order. */
  private words: Int32Array;
  private spareWords: Int32Array;
  /** How many bits of the words hold keys that have not been sorted by yet. */
  private waitingBits = 0;

  constructor(
    private readonly room: RadixRoom,
    private readonly count: number,
  ) {
    const result = room.order.subarray(0, count);
    this.order = this.result = result;
    [this.spareOrder, this.words, this.spareWords] = room.arrays.map((array) => array.subarray(0, count));
    for (let i = 0; i < count; i++) result[i] = i;
  }

  sortBy(key: Column, sign: number): void {
    const flip = sign < 0 ? -1 : 0;
    if (!(key instanceof StringColumn)) this.sortByNumbers(key, flip);
    else for (let start = (key.width - 1) & ~3; start >= 0; start -= 4) this.sortByBytes(key, start, flip);
  }

  finish(): Int32Array {
    this.sortByWaiting();
    if (this.order !== this.result) this.result.set(this.order);
    return this.result;
  }

  private sortByBytes({ bytes, stride }: StringColumn, start: number, flip: number): void {
    this.sortByWaiting();
    const { order, words, count } = this;
    for (let i = 0; i < count; i++) {
      const at = order[i] * stride + start;
      words[i] = ((bytes[at] << 24) | (bytes[at + 1] << 16) | (bytes[at + 2] << 8) | bytes[at + 3]) ^ flip;
    }
    this.sortByWords();
  }

  private sortByNumbers(values: Float64Array, flip: number): void {
    const span = wholeNumberSpan(values, this.count, this.room.span);
    if (!span) {
      this.sortByWaiting();
      this.sortByHalf(values, 'low', flip);
      this.sortByHalf(values, 'high', flip);
      return;
    }
    const { base, bits } = span;
    if (this.waitingBits + bits > 32) this.sortByWaiting();
    const { order, words, count, waitingBits } = this;
    const kept = waitingBits === 0 ? 0 : -1;
    const flipped = flip >>> (32 - bits);
    const kernels = kernelsFor(values, order, words);
    kernels?.addToWords(values.byteOffset, order.byteOffset, words.byteOffset, count, base, flipped, waitingBits);
    // System-missing becomes 0, below every number.
    for (let i = 0; i < count && !kernels; i++)
      words[i] = (words[i] & kept) | (((values[order[i]] - base) ^ flipped) << waitingBits);
    this.waitingBits += bits;
  }

  private sortByWaiting(): void {
    if (this.waitingBits > 0) this.sortByWords();
    this.waitingBits = 0;
  }

  private sortByHalf(values: Float64Array, half: 'low' | 'high', flip: number): void {
    const { order, words, count } = this;
    const bits = new DataView(new ArrayBuffer(8));
    const isHigh = half === 'high';
    for (let i = 0; i < count; i++) {
      const value = values[order[i]] + 0;
      bits.setFloat64(0, value);
      const sign = bits.getInt32(0) >> 31;
      const word = isHigh ? bits.getInt32(0) ^ (sign | (1 << 31)) : bits.getInt32(4) ^ sign;
      words[i] = (Number.isNaN(value) ? 0 : word) ^ flip;
    }
    this.sortByWords();
  }

  private sortByWords(): void {
    const varying = varyingBits(this.words);
    for (let shift = 0; shift < 32 && varying >>> shift !== 0; ) {
      if ((varying >>> shift) & 1) {
        this.sortByDigit(shift);
        shift += DIGIT_BITS;
      } else {
        shift++;
      }
    }
  }

  private sortByDigit(shift: number): void {
    const { order, words, spareOrder, spareWords, count } = this;
    const starts = this.room.starts.fill(0);
    const kernels = kernelsFor(order, words, spareOrder, spareWords, starts);
    if (kernels)
      kernels.sortByDigit(
        order.byteOffset,
        words.byteOffset,
        spareOrder.byteOffset,
        spareWords.byteOffset,
        count,
        starts.byteOffset,
        shift,
      );
    else this.moveByDigit(starts, shift);
    [this.order, this.spareOrder, this.words, this.spareWords] = [spareOrder, order, spareWords, words];
  }

  private moveByDigit(starts: Int32Array, shift: number): void {
    const { order, words, spareOrder, spareWords, count } = this;
    const mask = starts.length - 1;
    for (let i = 0; i < count; i++) starts[(words[i] >>> shift) & mask]++;
    for (let digit = 0, total = 0; digit <= mask; digit++) {
      total += starts[digit];
      starts[digit] = total - starts[digit];
    }
    for (let i = 0; i < count; i++) {
      const position = starts[(words[i] >>> shift) & mask]++;
      spareWords[position] = words[i];
      spareOrder[position] = order[i];
    }
  }
}

function varyingBits(words: Int32Array): number {
  let varying = 0;
  for (let i = 1; i < words.length; i++) varying |= words[i] ^ words[0];
  return varying;
}

/** One less than the least value, and the bits of the distances from that, if all are whole numbers that fit in a word. */
function wholeNumberSpan(
  values: Float64Array,
  count: number,
  span: Float64Array,
): { base: number; bits: number } | undefined {
  const kernels = kernelsFor(values, span);
  if (!(kernels ? kernels.findSpan(values.byteOffset, count, span.byteOffset) : findSpan(values, count, span)))
    return undefined;
  const [least, greatest] = span;
  const fits = greatest - least < MAX_WORD && least > -(2 ** 53) && least < 2 ** 53;
  return fits ? { base: least - 1, bits: 32 - Math.clz32(greatest - least + 1) } : undefined;
}

/** Stores the least and the greatest value, if all are whole numbers or missing, and says whether they are. */
function findSpan(values: Float64Array, count: number, span: Float64Array): boolean {
  let least = Infinity;
  let greatest = -Infinity;
  for (let i = 0; i < count; i++) {
    const value = values[i];
    if (value < least) least = value;
    if (value > greatest) greatest = value;
    if (value > Math.floor(value)) return false;
  }
  span.set([least, greatest]);
  return true;
}
