import { StringColumn } from '../../data/column.ts';
import { hasMissingValues, MissingTest } from '../../data/missing-values.ts';
import { compareValues, type Literal, toValue, type Value } from '../../data/value.ts';
import type { Variable, VariableProperties } from '../../data/variable.ts';
import type { CaseInput } from '../../engine/procedure.ts';
import type { Format } from '../../formats/format.ts';
import { isUsable } from '../../statistics/cells.ts';
import { counting, deviation, median, type Pick, picking, pickingText, type Reducer, summing } from './reducers.ts';

export const NUMERIC_FUNCTIONS = ['SUM', 'MEAN', 'MEDIAN', 'SD'] as const;
export const PICKING_FUNCTIONS = ['FIRST', 'LAST', 'MIN', 'MAX'] as const;
export const COUNTING_FUNCTIONS = ['N', 'NU', 'NMISS', 'NUMISS'] as const;

/** A percentage, fraction or count, of the values above, below, inside or outside some limits. */
export type ShareFunction = `${'P' | 'F' | 'C'}${'GT' | 'LT' | 'IN' | 'OUT'}`;

export type AggregateFunction =
  (typeof NUMERIC_FUNCTIONS)[number] | (typeof COUNTING_FUNCTIONS)[number] | Pick | ShareFunction;

export interface FunctionCall {
  readonly function: AggregateFunction;
  readonly limits?: readonly Literal[];
  /** The function was written with a period after its name. */
  readonly includeUserMissing?: boolean;
}

/** A reducer and how to get its input. */
export interface Reduction {
  readonly reducer: Reducer;
  /** Returns the batch's values, with NaN for the cases that do not count. */
  read(first: number, end: number): Float64Array;
}

export function isPick(name: AggregateFunction): name is Pick {
  return (PICKING_FUNCTIONS as readonly string[]).includes(name);
}

export function isCount(name: AggregateFunction): boolean {
  return (COUNTING_FUNCTIONS as readonly string[]).includes(name);
}

export function reductionOf(input: CaseInput, call: FunctionCall, source: Variable | undefined): Reduction {
  const name = call.function;
  const read = source ? validValues(input, source, call.includeUserMissing) : () => input.weights();
  const count = counting(!name.startsWith('NU'));
  if (isPick(name)) {
    const column = input.column(source as Variable);
    return {
      read,
      reducer: column instanceof StringColumn ? pickingText(name, column) : picking(name),
    };
  }
  switch (name) {
    case 'N':
    case 'NU':
      return { read, reducer: count };
    case 'NMISS':
    case 'NUMISS': {
      const gaps = input.spareColumn();
      return { read: (first, end) => flipMissing(read(first, end), gaps, first, end), reducer: count };
    }
    case 'SUM':
      return { read, reducer: summing(false, (cases, sum) => (cases > 0 ? sum : Number.NaN)) };
    case 'MEAN':
      return { read, reducer: summing(true, (weight, sum) => sum / weight) };
    case 'SD':
      return { read, reducer: deviation() };
    case 'MEDIAN':
      return { read, reducer: median() };
    default:
      return shareOf(input, call, source as Variable, read);
  }
}

/** What a function's result inherits from its source, or else its format. */
export function propertiesOf(
  name: AggregateFunction,
  source: Variable | undefined,
  isWeighted: boolean,
): Partial<VariableProperties> {
  if (source && isPick(name)) return source;
  const format = (width: number, decimals: number): Format => ({ type: 'F', width, decimals });
  const isWhole = name.startsWith('NU') || (/^[NC]/.test(name) && !isWeighted);
  const fractional = name[0] === 'P' ? format(5, 1) : name[0] === 'F' ? format(5, 3) : format(8, 2);
  return { printFormat: isWhole ? format(7, 0) : fractional };
}

/** A string's stand-in is 0, which is enough to count it. */
function validValues(input: CaseInput, source: Variable, includeUserMissing?: boolean): Reduction['read'] {
  const valid = input.spareColumn();
  const column = input.column(source);
  if (column instanceof StringColumn) {
    const canBeMissing = !includeUserMissing && source.missing.values.length > 0;
    return (first, end) => {
      for (let i = first; i < end; i++)
        valid[i] = canBeMissing && !isUsable(source, column.trimmed(i)) ? Number.NaN : 0;
      return valid;
    };
  }
  if (includeUserMissing || !hasMissingValues(source.missing)) return () => column;
  const missing = new MissingTest(source.missing);
  return (first, end) => {
    for (let i = first; i < end; i++) valid[i] = missing.isUserMissing(column[i]) ? Number.NaN : column[i];
    return valid;
  };
}

function flipMissing(values: Float64Array, gaps: Float64Array, first: number, end: number): Float64Array {
  for (let i = first; i < end; i++) gaps[i] = Number.isNaN(values[i]) ? 0 : Number.NaN;
  return gaps;
}

function shareOf(input: CaseInput, call: FunctionCall, source: Variable, readValid: Reduction['read']): Reduction {
  const column = input.column(source);
  const limits = (call.limits ?? []).map((limit) => toValue(limit, input.dictionary.encoding)).sort(compareValues);
  const [low, high = low]: Value[] = limits;
  const test = call.function.slice(1);
  const [below, inside, above] = [['LT', 'OUT'], ['IN'], ['GT', 'OUT']].map((tests) => Number(tests.includes(test)));
  const marks = input.spareColumn();
  const read = (first: number, end: number): Float64Array => {
    const values = readValid(first, end);
    for (let i = first; i < end; i++) {
      marks[i] = Number.NaN;
      if (Number.isNaN(values[i])) continue;
      const value = column instanceof StringColumn ? column.trimmed(i) : values[i];
      marks[i] = compareValues(value, low) < 0 ? below : compareValues(value, high) > 0 ? above : inside;
    }
    return marks;
  };
  const unit = call.function[0];
  return {
    read,
    reducer: summing(true, (weight, sum) => (unit === 'C' ? sum : (sum / weight) * (unit === 'P' ? 100 : 1))),
  };
}
