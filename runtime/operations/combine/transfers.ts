import { type Column, copyCase, copyCases, gatherCases, StringColumn, valueAt } from '../../data/column.ts';
import { isMissing, type MissingValues } from '../../data/missing-values.ts';
import { allocateBeside } from '../../kernels/workspace.ts';

const SHORT_RUN = 16;

/** Which of an input's cases go to which cases of the result. Those of the result rise. */
export class Transfers {
  length = 0;
  private readonly from: Int32Array;
  private readonly to: Int32Array;
  /** While the cases follow each other on both sides, only the first is listed. */
  private isRun = true;

  constructor(capacity: number, neighbour?: Float64Array) {
    this.from = allocateBeside(neighbour, Int32Array, capacity);
    this.to = new Int32Array(capacity);
  }

  clear(): void {
    this.length = 0;
    this.isRun = true;
  }

  /** Adds `count` cases that follow each other on both sides. */
  add(from: number, to: number, count = 1): void {
    const { length } = this;
    if (length > 0 && this.isRun && (from !== this.from[0] + length || to !== this.to[0] + length)) this.list();
    const listed = this.isRun ? +(length === 0) : count;
    for (let k = 0; k < listed; k++) {
      this.from[length + k] = from + k;
      this.to[length + k] = to + k;
    }
    this.length += count;
  }

  /** Adds the cases from `first` up to `end` of `sources` that are not negative. Each goes `shift` beyond its own place. */
  addEach(sources: Int32Array, first: number, end: number, shift: number): void {
    const { from, to } = this.list();
    let { length } = this;
    for (let i = first; i < end; i++) {
      const source = sources[i];
      if (source < 0) continue;
      from[length] = source;
      to[length++] = i + shift;
    }
    this.length = length;
  }

  copy(source: Column, target: Column): void {
    const { from, to, length } = this;
    if (this.isRun) copyCases(source, from[0], target, to[0], length);
    else if (to[0] === 0 && to[length - 1] === length - 1) gatherCases(source, from, length, target);
    else if (source instanceof StringColumn) for (let k = 0; k < length; k++) copyCase(source, from[k], target, to[k]);
    else for (let k = 0; k < length; k++) (target as Float64Array)[to[k]] = source[from[k]];
  }

  copyCodes(source: Uint8Array, target: Uint8Array): void {
    const { from, to, length } = this.length > SHORT_RUN ? this : this.list();
    if (this.isRun) target.set(source.subarray(from[0], from[0] + length), to[0]);
    else for (let k = 0; k < length; k++) target[to[k]] = source[from[k]];
  }

  copyValid(source: Column, target: Column, missing: MissingValues): void {
    const { from, to, length } = this.list();
    for (let k = 0; k < length; k++) {
      const value = valueAt(source, from[k]);
      if (value !== '' && !isMissing(missing, value)) copyCase(source, from[k], target, to[k]);
    }
  }

  mark(flags: Float64Array): void {
    const { to, length } = this.list();
    for (let k = 0; k < length; k++) flags[to[k]] = 1;
  }

  private list(): this {
    const { from, to, length } = this;
    for (let k = 1; this.isRun && k < length; k++) {
      from[k] = from[0] + k;
      to[k] = to[0] + k;
    }
    this.isRun = false;
    return this;
  }
}
