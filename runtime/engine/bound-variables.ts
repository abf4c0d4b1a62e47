import { type Column, clearCases, copyCase, createColumn, type StringColumn } from '../data/column.ts';
import { isUserMissing, MissingTest } from '../data/missing-values.ts';
import { SYSMIS } from '../data/value.ts';
import type { Variable } from '../data/variable.ts';
import { type Bytes, SPACE } from '../text/bytes.ts';
import type { Context } from './context.ts';

/** A numeric variable as transformations see it. `i` is always a case's index in the current batch. */
export class NumericVariable extends MissingTest {
  constructor(
    /** Brought up to date when the stage is sealed. */
    public variable: Variable,
    /** The stored values, user-missing ones included. */
    readonly values: Float64Array,
  ) {
    super(variable.missing);
  }

  adopt(variable: Variable): void {
    if (variable.missing !== this.variable.missing) this.define(variable.missing);
    this.variable = variable;
  }

  /** The value in an expression, where user-missing values are system-missing. */
  valid(i: number): number {
    const value = this.values[i];
    return value >= this.lowest && value <= this.highest && this.matches(value) ? SYSMIS : value;
  }

  /** Stores a result. One that overflowed is system-missing. */
  set(i: number, value: number): void {
    this.values[i] = value - value === 0 ? value : SYSMIS;
  }

  /** Stores a result as `set` does, and returns what `valid` would then. */
  update(i: number, result: number): number {
    const value = result - result === 0 ? result : SYSMIS;
    this.values[i] = value;
    return value >= this.lowest && value <= this.highest && this.matches(value) ? SYSMIS : value;
  }

  isMissing(i: number): boolean {
    return !this.isValid(this.values[i]);
  }
}

export class StringVariable {
  constructor(
    public variable: Variable,
    readonly column: StringColumn,
  ) {}

  adopt(variable: Variable): void {
    this.variable = variable;
  }

  /** The value, padded to the variable's width. */
  get(i: number): Bytes {
    return this.column.get(i);
  }

  set(i: number, value: Bytes): void {
    this.column.set(i, value);
  }

  /** Compares with a value that has no trailing spaces, without making a string of the variable. */
  equals(i: number, value: Bytes): boolean {
    const { bytes, stride, width } = this.column;
    if (value.length > width) return false;
    const start = i * stride;
    for (let k = 0; k < value.length; k++) if (bytes[start + k] !== value.charCodeAt(k)) return false;
    for (let k = value.length; k < width; k++) if (bytes[start + k] !== SPACE) return false;
    return true;
  }

  isMissing(i: number): boolean {
    const { missing } = this.variable;
    return missing.values.length > 0 && isUserMissing(missing, this.column.trimmed(i));
  }
}

/** Numeric variables that are a function's arguments, as in `MEAN(q1 TO q10)`. */
export class NumericList {
  private readonly row: number[];

  constructor(readonly members: readonly NumericVariable[]) {
    this.row = members.map(() => SYSMIS);
  }

  /** One case's values. The array is reused by the next call. */
  valid(i: number): readonly number[] {
    const { members, row } = this;
    for (let k = 0; k < members.length; k++) row[k] = members[k].valid(i);
    return row;
  }
}

export class StringList {
  constructor(readonly members: readonly StringVariable[]) {}

  get(i: number): readonly Bytes[] {
    return this.members.map((member) => member.get(i));
  }
}

/** A vector at one place in the syntax. Indexes count from 1, and lose their fraction. */
abstract class Vector<Member> {
  constructor(
    private readonly name: string,
    private readonly members: readonly Member[],
    private readonly context: Context,
  ) {}

  protected member(index: number, severity: 'warn' | 'error'): Member | undefined {
    return index >= 1 && index < this.members.length + 1 ? this.members[(index | 0) - 1] : this.refuse(index, severity);
  }

  private refuse(index: number, severity: 'warn' | 'error'): undefined {
    const shown = Number.isNaN(index) ? 'a missing value' : index;
    this.context[severity](
      `${shown} is not an index of vector \`${this.name}\`, which runs from 1 to ${this.members.length}`,
    );
    return undefined;
  }
}

export class NumericVector extends Vector<NumericVariable> {
  valid(index: number, i: number): number {
    const member = this.member(index, 'error');
    return member === undefined ? SYSMIS : member.valid(i);
  }

  value(index: number, i: number): number {
    const member = this.member(index, 'error');
    return member === undefined ? SYSMIS : member.values[i];
  }

  set(index: number, i: number, value: number): void {
    this.member(index, 'warn')?.set(i, value);
  }
}

export class StringVector extends Vector<StringVariable> {
  get(index: number, i: number): Bytes {
    return this.member(index, 'error')?.get(i) ?? '';
  }

  set(index: number, i: number, value: Bytes): void {
    this.member(index, 'warn')?.set(i, value);
  }
}

/** The last values of a variable, as the cases left the stage. */
export class History {
  protected readonly ring: Column;
  /** The oldest entry, which the next case overwrites. */
  protected oldest = 0;

  constructor(
    private readonly source: Column,
    width: number,
    distance: number,
  ) {
    this.ring = createColumn(width, distance);
    clearCases(this.ring, 0, distance);
  }

  record(i: number): void {
    copyCase(this.source, i, this.ring, this.oldest);
    if (++this.oldest === this.ring.length) this.oldest = 0;
  }
}

export class NumericLag extends History {
  constructor(
    private readonly current: NumericVariable,
    distance: number,
  ) {
    super(current.values, 0, distance);
  }

  valid(): number {
    const value = (this.ring as Float64Array)[this.oldest];
    return this.current.isUserMissing(value) ? SYSMIS : value;
  }
}

export class StringLag extends History {
  private isFull = false;

  constructor(current: StringVariable, distance: number) {
    super(current.column, current.column.width, distance);
  }

  override record(i: number): void {
    super.record(i);
    this.isFull ||= this.oldest === 0;
  }

  /** Before the first case there is an empty string, not one of spaces. */
  get(): Bytes {
    return this.isFull ? (this.ring as StringColumn).get(this.oldest) : '';
  }
}
