import { CODES_AT_ONCE } from '../../data/coded-form.ts';
import { allocateBeside } from '../../kernels/workspace.ts';

/**
 * A run of cases with compression undone as far as is cheap: a code for every slot, and the eight bytes of a slot
 * only where its code is `RAW_CODE`. Any column can be read or written with a fixed stride, and the others ignored.
 */
export class Slots {
  readonly codes: Uint8Array;
  readonly codeView: DataView;
  /** Two words for each slot. */
  readonly words: Int32Array;
  readonly view: DataView;

  constructor(
    readonly perCase: number,
    readonly cases: number,
    /** A column that kernels may move values to or from. */
    neighbour?: Float64Array,
  ) {
    // A block of codes may reach beyond the last case, and the kernels further still.
    const length = perCase * cases + 8;
    this.codes = allocateBeside(neighbour, Uint8Array, length + CODES_AT_ONCE * perCase).subarray(0, length);
    this.codeView = new DataView(this.codes.buffer, this.codes.byteOffset, length);
    this.words = allocateBeside(neighbour, Int32Array, 2 * length);
    this.view = new DataView(this.words.buffer, this.words.byteOffset, 8 * length);
  }

  /** The bytes of the first `count` slots. */
  bytes(count: number): Uint8Array {
    return new Uint8Array(this.words.buffer, this.words.byteOffset, 8 * count);
  }
}

const CACHED_SLOTS = 2 ** 15;
/** With fewer cases in a run the calls weigh more than the cache, so wide files get up to this many slots. */
const FAIR_CASES = 64;
const MAX_FAIR_SLOTS = 2 ** 18;

/** How many cases to take at a time: a multiple of eight, and if it can be, few enough for the nearest cache. */
export function casesPerRun(slotsPerCase: number): number {
  const cases = Math.max(CACHED_SLOTS / slotsPerCase, Math.min(FAIR_CASES, MAX_FAIR_SLOTS / slotsPerCase));
  return Math.max(8, cases & -CODES_AT_ONCE);
}
