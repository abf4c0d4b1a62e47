import { type Literal, SYSMIS, toValue, type Value } from '../data/value.ts';
import { resolveVariables, type VariableList } from '../data/variable-list.ts';
import type { Bindings, Transformation } from '../engine/bindings.ts';
import { NumericVariable, type StringVariable } from '../engine/bound-variables.ts';
import type { Block } from '../engine/stage.ts';
import { STANDARD_FORMAT } from '../formats/format.ts';
import { parseNumber } from '../formats/input.ts';
import { JobError, plural } from '../messages/message.ts';
import type { Bytes } from '../text/bytes.ts';
import { decode } from '../text/encoding.ts';
import { Matcher } from './matcher.ts';
import { COPIED, NumberRecoder, UNCHANGED } from './number-recoder.ts';
import type { ValueSet } from './value-set.ts';

export interface RecodeRule extends ValueSet {
  /** NaN is system-missing. Without it, the value is copied. */
  readonly to?: Literal;
}

export interface RecodeOptions {
  readonly variables: VariableList;
  /** Absent where the rules suit either type. */
  readonly type?: 'numeric' | 'string';
  /** The first that matches counts. If none does, the target stays as it is. */
  readonly rules: readonly RecodeRule[];
  /** Whether a missing number leaves the target alone whatever the rules say, as a missing condition does. */
  readonly skipsMissing?: boolean;
  /** How many rules come before CONVERT, which turns a string that spells a number into that number. */
  readonly convertAfter?: number;
  /** Numeric targets are created if the data lacks them. */
  readonly into?: VariableList;
}

type Bound = NumericVariable | StringVariable;

export function recode(options: RecodeOptions): Transformation {
  return (data) => {
    const { variables, type, into, rules } = options;
    const sources = resolveVariables(data.dictionary, variables, { type, duplicates: !!into }).map((one) =>
      data.bindOrCodes(one),
    );
    const targets = into ? bindTargets(data, into, sources, options) : sources;
    const matcher = new Matcher(options.skipsMissing ? [{ missing: true }, ...rules] : rules, data.encoding);
    const results = resultTable(options);
    const recoders = sources.map((source, k) => {
      const target = targets[k];
      if (source instanceof NumericVariable && target instanceof NumericVariable) {
        return new NumberRecoder(source, target.values, matcher, results);
      }
      return { run: recodeAny(source, target, matcher, options, data) };
    });
    return (first, end) => {
      for (let k = 0; k < recoders.length; k++) recoders[k].run(first, end);
    };
  };
}

function bindTargets(data: Bindings, into: VariableList, sources: readonly Bound[], options: RecodeOptions): Bound[] {
  const sample = options.convertAfter === undefined ? options.rules.find(({ to }) => to !== undefined)?.to : 0;
  const isNumeric = sample === undefined ? sources[0] instanceof NumericVariable : typeof sample === 'number';
  const targets = into.flatMap((item): readonly Bound[] => {
    if (!isNumeric) return data.strings([item]).members;
    if (typeof item === 'string' && !data.dictionary.find(item)) data.dictionary.create(item, 0);
    return resolveVariables(data.dictionary, [item], { type: 'numeric', duplicates: true }).map((one) =>
      data.bindOrCodes(one),
    );
  });
  if (targets.length === sources.length) return targets;
  throw new JobError(`RECODE has ${plural(sources.length, 'variable')} in this data, but ${targets.length} after INTO`);
}

function resultTable({ rules, skipsMissing }: RecodeOptions): Float64Array {
  const results = rules.map(({ to }) => (to === undefined ? COPIED : (to as number)));
  return Float64Array.from([...(skipsMissing ? [UNCHANGED] : []), ...results, UNCHANGED]);
}

/** RECODE from or to strings. */
function recodeAny(source: Bound, target: Bound, matcher: Matcher, options: RecodeOptions, data: Bindings): Block {
  const { rules, convertAfter = Infinity } = options;
  const { context } = data;
  // Unlike `NumberRecoder`, it needs values.
  for (const { variable } of [source, target]) data.bind(variable);
  const results = rules.map(({ to }) => (to === undefined ? undefined : toValue(to, data.encoding)));
  const resultFor = (i: number): Value | undefined => {
    if (source instanceof NumericVariable) return results[matcher.findNumber(source.values[i], source)];
    const value = source.column.trimmed(i);
    const position = matcher.findString(value, source.variable.missing);
    if (position >= convertAfter) {
      const number = parseNumber(value || ' ', STANDARD_FORMAT, context.settings);
      if (typeof number === 'number') return number;
      if (position === rules.length) return SYSMIS;
    }
    return position < rules.length ? (results[position] ?? value) : undefined;
  };
  const tooLong = results.find((result) => typeof result === 'string' && result.length > target.variable.width);
  if (tooLong !== undefined)
    throw new JobError(
      `\`${target.variable.name}\` is too narrow to hold \`${decode(tooLong as Bytes, data.encoding)}\``,
    );
  return (first, end) => {
    for (let i = first; i < end; i++) {
      const result = resultFor(i);
      if (result === undefined) continue;
      if (target instanceof NumericVariable) target.values[i] = result as number;
      else target.set(i, result as Bytes);
    }
  };
}
