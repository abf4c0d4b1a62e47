import { CODE_VALUES, CODES_AT_ONCE, type CodedForm } from '../data/coded-form.ts';
import { allocateBeside, kernelsFor } from './workspace.ts';

/** This many codes are counted within 8 bits, and add up within 16. */
const MAX_WAITING = 255;
const SET_BYTES = 32;

/** Counts, for each case, the coded columns whose values pass a test, and can add those values up. */
export class CodeTally {
  private readonly waitingCounts: Uint8Array;
  private readonly waitingSums: Uint16Array | undefined;
  private readonly sets = new Map<unknown, Uint8Array>();
  private waiting = 0;
  private cases = 0;

  constructor(
    private readonly counts: Float64Array,
    private readonly sums?: Float64Array,
  ) {
    this.waitingCounts = allocateBeside(counts, Uint8Array, counts.length + CODES_AT_ONCE);
    this.waitingSums = sums && allocateBeside(counts, Uint16Array, counts.length + CODES_AT_ONCE);
  }

  /** A test in the form that `add` takes, if the kernels can reach it. Tests with one `key` must be the same. */
  setOf(key: unknown, passes: (value: number) => boolean): Uint8Array | undefined {
    const { counts, sums = counts, waitingCounts, waitingSums = waitingCounts } = this;
    let set = this.sets.get(key);
    if (!set) {
      set = allocateBeside(counts, Uint8Array, SET_BYTES);
      for (let code = 0; code < CODE_VALUES.length; code++) {
        if (passes(CODE_VALUES[code])) set[(code & 15) + (code < 128 ? 0 : 16)] |= 1 << ((code >> 4) & 7);
      }
      this.sets.set(key, set);
    }
    return kernelsFor(set, counts, sums, waitingCounts, waitingSums) && set;
  }

  /** The totals are behind until `drain`. */
  add({ kernels, address, held }: CodedForm, set: Uint8Array): void {
    kernels.tallyCodes(address, held, set.byteOffset, this.waitingCounts.byteOffset, this.waitingSums?.byteOffset ?? 0);
    this.cases = held;
    if (++this.waiting === MAX_WAITING) this.drain();
  }

  drain(): void {
    if (this.waiting === 0) return;
    const { counts, sums, waitingCounts, waitingSums, cases } = this;
    kernelsFor(counts)?.drainTallies(
      waitingCounts.byteOffset,
      waitingSums?.byteOffset ?? 0,
      cases,
      counts.byteOffset,
      sums?.byteOffset ?? 0,
    );
    this.waiting = 0;
  }
}
