import { type Column, StringColumn } from '../data/column.ts';
import { allocateBeside, type Kernels, kernelsFor } from '../kernels/workspace.ts';

/** As the kernel has them: the words of an entry up to its key's number and its key. */
const NUMBER_WORD = 2;
const KEY_WORD = 4;
const MAX_KEY_PARTS = 16;
/** A cache that mostly misses is left alone for this many batches. */
const REST_BATCHES = 7;

/** The hash table before the entries has one word for each. */
function entryCount(keyWords: number): number {
  return keyWords === 2 ? 2 ** 10 : 2 ** 14;
}

/** Finds, with a kernel, the numbers of the keys that a table has been asked for before. */
export class KeyCache {
  private table: unknown;
  private entriesUsed = 1;
  private rest = 0;
  private batchesOfTable = 0;

  private constructor(
    private readonly kernels: Kernels,
    private readonly parts: Int32Array,
    private readonly cache: Int32Array,
    private readonly hashes: Int32Array,
    private readonly misses: Int32Array,
    /** Each case's key number, at the case's own index. */
    private readonly numbers: Int32Array,
  ) {}

  static for(columns: readonly Column[], numbers: Int32Array): KeyCache | undefined {
    const arrays = columns.map((column) => (column instanceof StringColumn ? column.bytes : column));
    const places = columns.flatMap((column, k) => {
      const stride = column instanceof StringColumn ? column.stride : 8;
      return Array.from({ length: stride / 8 }, (_, part) => [arrays[k].byteOffset + 8 * part, stride]);
    });
    const [first] = arrays;
    if (!first || places.length > MAX_KEY_PARTS || !kernelsFor(numbers, ...arrays)) return undefined;
    const size = 2 * places.length;
    const lengths = [size, entryCount(size) * (1 + KEY_WORD + size), 2 * numbers.length, numbers.length];
    const [parts, cache, hashes, misses] = lengths.map((length) => allocateBeside(first, Int32Array, length));
    parts.set(places.flat());
    const kernels = kernelsFor(first, parts, cache, hashes, misses, numbers);
    return kernels && new KeyCache(kernels, parts, cache, hashes, misses, numbers);
  }

  /** Fills `numbers`, and calls `find` for each case whose key is new to the cache, in order. */
  assign(table: unknown, first: number, end: number, find: (i: number) => number): void {
    const { kernels, misses, numbers } = this;
    if (this.rest-- > 0) {
      for (let i = first; i < end; i++) numbers[i] = find(i);
      return;
    }
    if (table !== this.table) this.startTable(table);
    const { byteOffset: parts, byteLength: size } = this.parts;
    const entries = entryCount(this.parts.length);
    const cache = this.cache.byteOffset;
    const hashes = this.hashes.byteOffset;
    const missCount = kernels.recallKeys(parts, size, first, end, cache, hashes, numbers.byteOffset, misses.byteOffset);
    for (let k = 0; k < missCount; k++) {
      const i = misses[k];
      numbers[i] = find(i);
      this.entriesUsed += kernels.rememberKey(parts, size, i, cache, hashes, this.entriesUsed % entries, numbers[i]);
    }
    if (++this.batchesOfTable > REST_BATCHES && 2 * missCount > end - first) this.rest = REST_BATCHES;
  }

  /** The keys stay, since they tend to come again, unless they fill the cache or tables change too often for so many. */
  private startTable(table: unknown): void {
    const { cache } = this;
    const entries = entryCount(this.parts.length);
    if (this.entriesUsed === entries || this.entriesUsed > 1024 * this.batchesOfTable + 256) {
      cache.fill(0, 0, entries);
      this.entriesUsed = 1;
    }
    const entryWords = KEY_WORD + this.parts.length;
    for (let entry = 0; entry < this.entriesUsed; entry++) cache[entries + entry * entryWords + NUMBER_WORD] = -1;
    this.table = table;
    this.batchesOfTable = 0;
  }
}
