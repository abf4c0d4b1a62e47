import { CODE_VALUES, CODES_AT_ONCE, type CodedForm } from '../data/coded-form.ts';
import { allocateBeside, kernelsFor } from './workspace.ts';

/** The values of this many codes add up within 16 bits. */
const MAX_WAITING = 200;
const SET_BYTES = 32;

/** Counts, for each case, the coded columns whose values pass a test, and can add those values up. */
export class CodeTally {
  private readonly waitingCounts: Int16Array;
  private readonly waitingSums: Int16Array | undefined;
  private readonly sets = new Map<unknown, Uint8Array>();
  private waiting = 0;
  private cases = 0;

  constructor(
    private readonly counts: Float64Array,
    private readonly sums?: Float64Array,
  ) {
    const room = (): Int16Array => allocateBeside(counts, Int16Array, counts.length + CODES_AT_ONCE);
    this.waitingCounts = room();
    this.waitingSums = sums && room();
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
    const kernels = kernelsFor(counts);
    kernels?.drainTallies(waitingCounts.byteOffset, cases, counts.byteOffset);
    if (sums && waitingSums) kernels?.drainTallies(waitingSums.byteOffset, cases, sums.byteOffset);
    this.waiting = 0;
  }
}
