import { isUserMissing, type MissingTest, type MissingValues } from '../data/missing-values.ts';
import { toValue, type Value } from '../data/value.ts';
import { type Rule, rulesOfMissing } from '../kernels/ranges.ts';
import { type Bytes, compareBytes } from '../text/bytes.ts';
import type { Encoding } from '../text/encoding.ts';
import type { ValueSet } from './value-set.ts';

/** Finds the position of the first of some sets that holds a value. If there is none, it gives their number. */
export class Matcher {
  /** What it finds for a valid value that no range or single value matches, and for system-missing. */
  readonly fallback: number;
  readonly firstSysmis: number;
  private readonly firstMissing: number;
  private readonly singles = new Map<Value, number>();
  private readonly lows: Value[] = [];
  private readonly highs: Value[] = [];
  private readonly rangeOwners: number[] = [];

  constructor(sets: readonly ValueSet[], encoding: Encoding) {
    const first = (test: (set: ValueSet) => boolean | undefined): number => {
      const position = sets.findIndex(test);
      return position < 0 ? sets.length : position;
    };
    this.fallback = first((set) => set.otherwise);
    this.firstMissing = first((set) => set.missing);
    this.firstSysmis = first((set) => set.missing || set.sysmis || set.otherwise);
    sets.forEach(({ values = [], ranges = [] }, position) => {
      for (const literal of values) {
        const value = toValue(literal, encoding);
        if (!this.singles.has(value)) this.singles.set(value, position);
      }
      for (const [low, high] of ranges) {
        this.lows.push(toValue(low, encoding));
        this.highs.push(toValue(high, encoding));
        this.rangeOwners.push(position);
      }
    });
  }

  /** The numeric sets ahead of any ELSE as ranges with their positions, in order. */
  ranges(missing: MissingValues): Rule[] {
    const singles = [...this.singles].map(([value, position]) => [value, value, position] as Rule);
    const wide = this.lows.map((low, k) => [low, this.highs[k], this.rangeOwners[k]] as Rule);
    const all = [...singles, ...wide, ...rulesOfMissing(missing, this.firstMissing)];
    return all.filter(([, , position]) => position < this.fallback).sort((a, b) => a[2] - b[2]);
  }

  findNumber(value: number, variable: MissingTest): number {
    if (Number.isNaN(value)) return this.firstSysmis;
    const { lows, highs, rangeOwners, singles } = this;
    let found = this.fallback;
    if (singles.size > 0) found = Math.min(found, singles.get(value) ?? found);
    if (this.firstMissing < found && variable.isUserMissing(value)) found = this.firstMissing;
    for (let k = 0; k < lows.length && rangeOwners[k] < found; k++) {
      if (value >= (lows[k] as number) && value <= (highs[k] as number)) return rangeOwners[k];
    }
    return found;
  }

  findString(value: Bytes, missing: MissingValues): number {
    const { lows, highs, rangeOwners } = this;
    let found = Math.min(this.fallback, this.singles.get(value) ?? Infinity);
    if (this.firstMissing < found && isUserMissing(missing, value)) found = this.firstMissing;
    for (let k = 0; k < lows.length && rangeOwners[k] < found; k++) {
      if (compareBytes(value, lows[k] as Bytes) >= 0 && compareBytes(value, highs[k] as Bytes) <= 0)
        return rangeOwners[k];
    }
    return found;
  }
}
