import { codeOf } from '../data/coded-form.ts';
import { type Column, StringColumn } from '../data/column.ts';
import { allocateBeside, type Kernels, kernelsFor } from '../kernels/workspace.ts';

/** Each new key costs eight cases the slow way, so a table of many is better off with `KeyCache`. */
const MAX_KEYS = 400;

/** Finds, with a kernel, the numbers of keys that are one or two small whole numbers: most keys of a survey. */
export class CodeCache {
  private table: unknown;
  /** The entries that are set. */
  private readonly places: number[] = [];

  private constructor(
    private readonly kernels: Kernels,
    private readonly columns: readonly Float64Array[],
    /** One more than each key's number, by its codes. */
    private readonly entries: Uint16Array,
    private readonly numbers: Int32Array,
  ) {}

  static for(columns: readonly Column[], numbers: Int32Array): CodeCache | undefined {
    const numeric = columns.filter((column): column is Float64Array => !(column instanceof StringColumn));
    if (numeric.length !== columns.length || columns.length < 1 || columns.length > 2) return undefined;
    if (!kernelsFor(numbers, ...numeric)) return undefined;
    const entries = allocateBeside(numbers, Uint16Array, 256 ** columns.length);
    const kernels = kernelsFor(numbers, entries);
    return kernels && new CodeCache(kernels, numeric, entries, numbers);
  }

  /** Fills `numbers`, calling `find` in order for new keys. Returns `end`, or the case at which it proved unsuitable. */
  assign(table: unknown, first: number, end: number, find: (i: number) => number): number {
    const { kernels, entries, numbers, places } = this;
    const xs = this.columns[0];
    const ys = this.columns.at(1);
    if (table !== this.table) for (const place of places.splice(0)) entries[place] = 0;
    this.table = table;
    for (let i = first; i < end; ) {
      i = kernels.recallCodes(xs.byteOffset, ys?.byteOffset ?? 0, i, end, entries.byteOffset, numbers.byteOffset);
      for (const stop = Math.min(end, i + 8); i < stop; i++) {
        const place = codeOf(xs[i]) | (ys ? codeOf(ys[i]) << 8 : 0);
        if (place < 0) return i;
        numbers[i] = entries[place] === 0 ? find(i) : entries[place] - 1;
        if (numbers[i] >= MAX_KEYS) return i;
        if (entries[place] === 0) places.push(place);
        entries[place] = numbers[i] + 1;
      }
    }
    return end;
  }
}
