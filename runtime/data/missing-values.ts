import type { Value } from './value.ts';

/** A variable's user-missing values: up to three, or a range and one. LOWEST and HIGHEST are the infinities. */
export interface MissingValues {
  readonly values: readonly Value[];
  readonly range?: readonly [low: number, high: number];
}

export const NO_MISSING_VALUES: MissingValues = { values: [] };

/** A missing value of a longer string is blank beyond this. */
export const MAX_MISSING_STRING_BYTES = 8;

export function hasMissingValues(missing: MissingValues): boolean {
  return missing.values.length > 0 || missing.range !== undefined;
}

/** The same for numeric variables with the same missing values. */
export function missingKey({ values, range }: MissingValues): string {
  return `${values} ${range}`;
}

export function isUserMissing(missing: MissingValues, value: Value): boolean {
  const { values, range } = missing;
  return values.includes(value) || (!!range && (value as number) >= range[0] && (value as number) <= range[1]);
}

export function isMissing(missing: MissingValues, value: Value): boolean {
  return Number.isNaN(value) || isUserMissing(missing, value);
}

/** Numeric missing values in the form that is quickest to test once per case. */
export class MissingTest {
  /** Every user-missing value lies in `lowest` to `highest`, so two comparisons clear most values. */
  lowest!: number;
  highest!: number;
  private rangeLow!: number;
  private rangeHigh!: number;
  private first!: number;
  private second!: number;
  private third!: number;

  /** The fields have no initial values, since V8 folds those that are set only once into the code that reads them. */
  constructor(missing: MissingValues = NO_MISSING_VALUES) {
    this.define(missing);
  }

  define(missing: MissingValues): void {
    const values = missing.values as readonly number[];
    const { range } = missing;
    this.first = values[0] ?? Number.NaN;
    this.second = values[1] ?? Number.NaN;
    this.third = values[2] ?? Number.NaN;
    this.rangeLow = range ? range[0] : Number.NaN;
    this.rangeHigh = range ? range[1] : Number.NaN;
    this.lowest = Math.min(range ? range[0] : Infinity, ...values);
    this.highest = Math.max(range ? range[1] : -Infinity, ...values);
  }

  isUserMissing(value: number): boolean {
    return value >= this.lowest && value <= this.highest && this.matches(value);
  }

  /** Neither system-missing nor user-missing. */
  isValid(value: number): boolean {
    return value < this.lowest || value > this.highest || !(Number.isNaN(value) || this.matches(value));
  }

  protected matches(value: number): boolean {
    return (
      value === this.first ||
      value === this.second ||
      value === this.third ||
      (value >= this.rangeLow && value <= this.rangeHigh)
    );
  }
}
