import type { Dictionary } from '../../data/dictionary.ts';
import type { Variable, VariableProperties } from '../../data/variable.ts';
import type { VariableList } from '../../data/variable-list.ts';
import { analysis } from '../../engine/analysis.ts';
import type { Command } from '../../engine/job.ts';
import type { CaseInput, Procedure } from '../../engine/procedure.ts';
import { JobError, plural } from '../../messages/message.ts';
import { Grouping } from '../../statistics/grouping.ts';
import { resolveOrder, type SortKey, type SortOrder } from '../sort/keys.ts';
import { Collector, type Groups } from './collector.ts';
import { type FunctionCall, isCount, isPick, propertiesOf, type Reduction, reductionOf } from './functions.ts';
import { type PartialGroups, Summary } from './summary.ts';
import { TallyRooms } from './tally-rooms.ts';

export interface Aggregation extends FunctionCall {
  readonly targets: readonly (string | readonly [name: string, label: string])[];
  readonly sources?: VariableList;
}

export interface AggregateOptions {
  readonly breaks: SortOrder;
  /** Each run of cases with the same break values is a group, even if those values come again. */
  readonly presorted?: boolean;
  /** One missing value makes a group's result missing. */
  readonly columnwise?: boolean;
  readonly aggregations: readonly Aggregation[];
}

export interface Target {
  readonly name: string;
  readonly width: number;
  readonly properties: Partial<VariableProperties>;
}

/** What is known before the cases are read. */
export interface Layout {
  readonly dictionary: Dictionary;
  /** Each break variable once, with its position as its id. */
  readonly keys: readonly SortKey[];
  readonly targets: readonly Target[];
  readonly byRuns: boolean;
}

/** Checks that it can take the results, and returns the function that makes a command to deliver them. */
export type AggregateOutput = (layout: Layout) => (groups: Groups) => Command;

export function aggregate(options: AggregateOptions, output: AggregateOutput): Procedure {
  const bind = (input: CaseInput) => {
    const breaks = resolveOrder(input.dictionary, options.breaks).filter(
      ({ variable }, k, all) => all.findIndex((key) => key.variable === variable) === k,
    );
    const keyColumns = breaks.map(({ variable }) => input.column(variable));
    const keys = breaks.map(({ variable, sign }, id) => ({ variable: { ...variable, id }, sign }));
    const byRuns = !!options.presorted;
    const weights = input.weights();
    const reductions: Reduction[] = [];
    const targets = options.aggregations.flatMap((aggregation) => {
      const reduce = (call: FunctionCall, source?: Variable): number =>
        reductions.push(reductionOf(input, call, source)) - 1;
      return targetsOf(input, aggregation).map(({ source, ...target }) => {
        const needsGaps = options.columnwise && !isCount(aggregation.function);
        const gaps = needsGaps ? reduce({ ...aggregation, function: 'NUMISS' }, source) : undefined;
        return { ...target, values: reduce(aggregation, source), gaps };
      });
    });
    const deliver = output({ dictionary: input.dictionary.clone(), keys, targets, byRuns });

    const summary = new Summary(new Grouping(keyColumns, input.capacity, byRuns), reductions, targets);
    const collector = new Collector(summary, keys, input.context);
    const rooms = new TallyRooms(summary.reducers, weights);
    let whole = summary.start();
    // A segment tends to have as many groups as the one before, and growing to that size costs more than filling it.
    let expectedGroups = 0;
    return {
      start: () => rooms.admit(summary.start(expectedGroups)),
      close: () => rooms.release(),
      add(partial: PartialGroups, first: number, end: number) {
        summary.add(partial, weights, first, end);
        expectedGroups = Math.ceil(1.05 * partial.table.size);
      },
      merge: (partial: PartialGroups, later: PartialGroups) => collector.merge(partial, later),
      finish(partial: PartialGroups) {
        whole = partial;
      },
      after: () => input.context.defer(deliver(collector.finish(whole))),
    };
  };
  return analysis<PartialGroups>('Aggregate', bind, 'ignored');
}

function targetsOf(input: CaseInput, aggregation: Aggregation): (Target & { readonly source?: Variable })[] {
  const { function: name, targets, limits } = aggregation;
  const isAnyType = isPick(name) || isCount(name);
  const type = isAnyType ? undefined : typeof limits?.[0] === 'string' ? 'string' : 'numeric';
  const sources = aggregation.sources && input.variables(aggregation.sources, { type, duplicates: true });
  if (sources && sources.length !== targets.length) {
    throw new JobError(
      `${name} has ${plural(sources.length, 'source variable')} but ${plural(targets.length, 'target')}`,
    );
  }
  return targets.map((target, k) => {
    const source = sources?.[k];
    const properties = propertiesOf(name, source, input.dictionary.weight !== undefined);
    const width = source && isPick(name) ? source.width : 0;
    if (typeof target === 'string') return { name: target, width, properties, source };
    return { name: target[0], width, properties: { ...properties, label: target[1] }, source };
  });
}
