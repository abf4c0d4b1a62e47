import { type Column, sameValue, valueAt } from '../data/column.ts';
import { compareValues, type Value } from '../data/value.ts';
import type { Variable } from '../data/variable.ts';
import { valueCell, variableCell } from '../output/cell.ts';
import { PivotTable } from '../output/pivot-table.ts';
import type { Encoding } from '../text/encoding.ts';
import type { CaseInput, Consumer, Procedure } from './procedure.ts';
import type { Sharer } from './threads/protocol.ts';

/**
 * A statistic as an accumulator. The engine keeps one state for each SPLIT FILE group in each segment of the input.
 *
 * A state is plain data (objects, arrays, typed arrays, Maps; no class instances or functions) so that it can cross
 * threads, and it must not depend on where batches happen to be cut.
 */
export interface Accumulator<State> {
  start(): State;
  /** Adds the cases from `first` up to `end` of the bound columns. */
  add(state: State, first: number, end: number): void;
  /** Called when a state has had its last case, before anything else is done with it. */
  close?(): void;
  /** Adds the state of the cases that come next in the data. */
  merge(state: State, later: State): void;
  /** Shows the tables of one group, through `input.context`. Without cases there are no groups. */
  finish(state: State, splitValues: readonly Value[]): void;
  /** Whether its results say which group they are about, so that no table need head them. */
  readonly namesGroups?: boolean;
  /** Called once before the groups are shown, and once after. */
  before?(states: readonly State[]): void;
  after?(): void;
}

/** What SPLIT FILE does to a procedure. PSPP heads each group with its values in only some of them. */
export type Splitting = 'labelled' | 'unlabelledInCsv' | 'ignored';

/** Makes a procedure that honours FILTER and SPLIT FILE out of an accumulator. */
export function analysis<State>(
  name: string,
  bind: (input: CaseInput) => Accumulator<State>,
  splitting: Splitting = 'labelled',
): Procedure {
  return { name, bind: (input) => new SplitConsumer(input, bind(input), splitting) };
}

interface Group<State> {
  readonly key: readonly Value[];
  readonly state: State;
}

class SplitConsumer<State> implements Consumer {
  private readonly splits: Variable[];
  private readonly columns: Column[];
  private readonly encoding: Encoding;
  private readonly groups: Group<State>[] = [];
  private current: Group<State> | undefined;
  private segment = 0;
  readonly sharer: Sharer = {
    detach: () => {
      this.closeCurrent();
      return this.groups.splice(0);
    },
    attach: (groups) => {
      for (const group of groups as Group<State>[]) {
        this.closeCurrent();
        this.current = group;
      }
      this.closeCurrent();
    },
  };

  constructor(
    private readonly input: CaseInput,
    private readonly accumulator: Accumulator<State>,
    private readonly splitting: Splitting,
  ) {
    this.splits = splitting === 'ignored' ? [] : input.dictionary.splits;
    this.columns = this.splits.map((variable) => input.column(variable));
    this.encoding = input.dictionary.encoding;
  }

  take(count: number, segment: number): void {
    if (segment !== this.segment) this.closeCurrent();
    this.segment = segment;
    for (let first = 0; first < count; ) {
      const end = this.endOfRun(first, count);
      const key = this.columns.map((column) => valueAt(column, first));
      if (this.current && !sameKey(this.current.key, key)) this.closeCurrent();
      this.current ??= { key, state: this.accumulator.start() };
      this.accumulator.add(this.current.state, first, end);
      first = end;
    }
  }

  finish(): void {
    this.closeCurrent();
    this.accumulator.before?.(this.groups.map(({ state }) => state));
    for (const { key, state } of this.groups) {
      if (key.length > 0 && !this.accumulator.namesGroups) this.input.context.show(this.splitTable(key));
      this.accumulator.finish(state, key);
    }
    this.accumulator.after?.();
  }

  private endOfRun(first: number, count: number): number {
    let end = count;
    for (const column of this.columns) {
      let i = first + 1;
      while (i < end && sameValue(column, first, column, i)) i++;
      end = i;
    }
    return end;
  }

  private closeCurrent(): void {
    const { current } = this;
    if (!current) return;
    this.accumulator.close?.();
    const last = this.groups.at(-1);
    if (last && sameKey(last.key, current.key)) this.accumulator.merge(last.state, current.state);
    else this.groups.push(current);
    this.current = undefined;
  }

  private splitTable(key: readonly Value[]): PivotTable {
    const table = new PivotTable('Split Values', { isSupplement: this.splitting === 'unlabelledInCsv' });
    const value = table.columns('Value').leaf('Value');
    const variables = table.rows('Variable', { showName: true });
    this.splits.forEach((variable, k) => {
      table.put(valueCell(variable, key[k], this.encoding), value, variables.leaf(variableCell(variable)));
    });
    return table;
  }
}

function sameKey(a: readonly Value[], b: readonly Value[]): boolean {
  return a.every((value, k) => compareValues(value, b[k]) === 0);
}
