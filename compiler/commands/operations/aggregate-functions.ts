import type { Literal } from '../../../runtime/data/value.ts';
import { plural } from '../../../runtime/messages/message.ts';
import { didYouMean } from '../../../runtime/messages/suggest.ts';
import type { Aggregation } from '../../../runtime/operations/aggregate/aggregate.ts';
import {
  type AggregateFunction,
  COUNTING_FUNCTIONS,
  isCount,
  isPick,
  NUMERIC_FUNCTIONS,
  PICKING_FUNCTIONS,
} from '../../../runtime/operations/aggregate/functions.ts';
import { CompileError } from '../../diagnostics/diagnostic.ts';
import type { Compilation } from '../../front/compilation.ts';
import type { VariableSymbol } from '../../front/scope.ts';
import { parseLiteral } from '../../front/values.ts';
import { parseNewNames, parseVariables, type Variables } from '../../front/variables.ts';
import type { Cursor } from '../../syntax/cursor.ts';
import type { Span } from '../../syntax/source.ts';
import { abbreviates } from '../../syntax/token.ts';

const FUNCTIONS: readonly AggregateFunction[] = [
  ...NUMERIC_FUNCTIONS,
  ...PICKING_FUNCTIONS,
  ...COUNTING_FUNCTIONS,
  ...(['P', 'F', 'C'] as const).flatMap((unit) =>
    (['GT', 'LT', 'IN', 'OUT'] as const).map((test) => `${unit}${test}` as const),
  ),
];

export interface ParsedAggregation {
  readonly aggregation: Aggregation;
  readonly symbols: readonly VariableSymbol[];
  /** The targets' names. */
  readonly span: Span;
}

/** Parses `a 'label' b = MEAN(x y)`. */
export function parseAggregation(cursor: Cursor, compilation: Compilation): ParsedAggregation {
  const start = cursor.peek();
  const targets: Aggregation['targets'][number][] = [];
  do {
    const { names } = parseNewNames(cursor);
    for (const name of names) targets.push(name);
    if (cursor.isString()) targets[targets.length - 1] = [names[names.length - 1], cursor.string()];
    cursor.accept(',');
  } while (cursor.isName());
  const span = cursor.spanFrom(start);
  cursor.expect('=');

  const token = cursor.name('an aggregation function');
  const word = token.value.replace(/\.$/, '');
  const name = FUNCTIONS.find((candidate) => candidate === word) ?? FUNCTIONS.find((full) => abbreviates(word, full));
  if (!name) {
    const hint = didYouMean(word, FUNCTIONS);
    throw new CompileError('unknown-function', token, `\`${token.text}\` is not an aggregation function`, hint);
  }
  const includeUserMissing = word !== token.value || undefined;
  const countsCases = name === 'N' || name === 'NU';
  if (countsCases && cursor.is('(') && cursor.is(')', 1)) cursor.parenthesized(() => {});
  const takesNoArguments = countsCases && !cursor.is('(');
  const { sources, limits } = takesNoArguments
    ? { sources: undefined, limits: undefined }
    : cursor.parenthesized(() => parseArguments(cursor, compilation, name));
  if (sources?.isComplete && sources.symbols.length !== targets.length) {
    const counts = `${plural(sources.symbols.length, 'source variable')} but ${plural(targets.length, 'target')}`;
    throw new CompileError('count-mismatch', sources.span, `${name} has ${counts}`);
  }
  const symbols = targets.map((target, k): VariableSymbol => {
    const own = { name: typeof target === 'string' ? target : target[0] };
    if (!isPick(name)) return { ...own, type: 'numeric', width: 0 };
    return sources?.isComplete
      ? { ...sources.symbols[k], ...own }
      : compilation.newScope({ isOpen: true }).trust(own.name);
  });
  return {
    aggregation: { targets, function: name, sources: sources?.list, limits, includeUserMissing },
    symbols,
    span,
  };
}

function parseArguments(
  cursor: Cursor,
  compilation: Compilation,
  name: AggregateFunction,
): { sources: Variables; limits?: Literal[] } {
  const { scope } = compilation;
  const isNumeric = (NUMERIC_FUNCTIONS as readonly string[]).includes(name);
  const sources = parseVariables(cursor, scope, { type: isNumeric ? 'numeric' : undefined, duplicates: 'keep' });
  if (isNumeric || isPick(name) || isCount(name)) return { sources };
  const start = cursor.peek();
  const limits = [parseLiteral(cursor)];
  if (/IN$|OUT$/.test(name)) {
    cursor.accept(',');
    limits.push(typeof limits[0] === 'string' ? cursor.string() : cursor.number());
  }
  const span = cursor.spanFrom(start);
  for (const symbol of sources.symbols)
    scope.require(symbol, typeof limits[0] === 'string' ? 'string' : 'numeric', span);
  if (limits[0] > limits[1])
    compilation.warn('bad-range', span, 'these limits run from high to low, so they are swapped');
  return { sources, limits };
}
