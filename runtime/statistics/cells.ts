import { isUserMissing } from '../data/missing-values.ts';
import { compareValues, type Value } from '../data/value.ts';
import type { Variable } from '../data/variable.ts';
import type { CaseInput } from '../engine/procedure.ts';
import { kernelsFor } from '../kernels/workspace.ts';
import { countUpTo } from './distribution.ts';
import { Grouping, type KeyTable } from './grouping.ts';

/** Something accumulated for each combination of values that occurs. */
export interface Cells<Content> {
  readonly keys: KeyTable;
  /** By key number. */
  readonly contents: Content[];
}

export interface KeyedCell<Content> {
  readonly key: readonly Value[];
  readonly content: Content;
}

/**
 * Sorts cases into cells by the values of some variables. Missing values make cells too: it is far cheaper to leave
 * out those cells at the end than to test each case.
 */
export class Classifier<Content> {
  private readonly grouping: Grouping;

  constructor(
    input: CaseInput,
    readonly variables: readonly Variable[],
    private readonly create: () => Content,
    /** Returns the two together, and may reuse the first. */
    private readonly combine: (content: Content, later: Content) => Content,
  ) {
    this.grouping = new Grouping(
      variables.map((variable) => input.column(variable)),
      input.capacity,
    );
  }

  start(): Cells<Content> {
    return { keys: this.grouping.start(), contents: [] };
  }

  /** Each case's index into `cells.contents`. */
  assign({ keys, contents }: Cells<Content>, first: number, end: number): Int32Array {
    const ids = this.grouping.assign(keys, first, end);
    while (contents.length < keys.size) contents.push(this.create());
    return ids;
  }

  merge({ keys, contents }: Cells<Content>, later: Cells<Content>): void {
    this.grouping.merge(keys, later.keys).forEach((id, k) => {
      contents[id] = id < contents.length ? this.combine(contents[id], later.contents[k]) : later.contents[k];
    });
  }

  /** The cells in rising order of their keys. */
  sorted({ keys, contents }: Cells<Content>): KeyedCell<Content>[] {
    if (this.variables.length === 1 && this.variables[0].width === 0) return this.sortedByNumber({ keys, contents });
    const cells = this.grouping.keys(keys).map((key, id) => ({ key, content: contents[id] }));
    return cells.sort((a, b) => compareKeys(a.key, b.key));
  }

  /** The same, without the cells that have a missing value in their key. */
  valid(cells: Cells<Content>, includeUserMissing?: boolean): KeyedCell<Content>[] {
    return this.sorted(cells).filter(({ key }) =>
      key.every((value, k) => isUsable(this.variables[k], value, includeUserMissing)),
    );
  }

  /** One numeric variable can have a million values, and those sort far quicker without a comparison function. */
  private sortedByNumber({ keys, contents }: Cells<Content>): KeyedCell<Content>[] {
    const values = this.grouping.keyColumn(keys, 0) as Float64Array;
    const rising = values.slice().sort();
    // System-missing sorts last here, but belongs first.
    const shift = Number.isNaN(rising[rising.length - 1]) ? 1 : 0;
    const order = new Int32Array(values.length);
    for (let id = 0; id < values.length; id++)
      order[Number.isNaN(values[id]) ? 0 : countUpTo(rising, values[id]) - 1 + shift] = id;
    return Array.from(order, (id) => ({ key: [values[id]], content: contents[id] }));
  }
}

/** Sums the weights in each cell. */
export class Counter extends Classifier<number> {
  private readonly scratch: Float64Array;

  constructor(input: CaseInput, variables: readonly Variable[]) {
    super(
      input,
      variables,
      () => 0,
      (count, later) => count + later,
    );
    this.scratch = input.spareColumn();
  }

  add(cells: Cells<number>, weights: Float64Array, first: number, end: number): void {
    const ids = this.assign(cells, first, end);
    const counts = cells.contents;
    const { scratch } = this;
    if (4 * counts.length > end - first) {
      for (let i = first; i < end; i++) counts[ids[i]] += weights[i];
      return;
    }
    // A plain array may hold each number in an object of its own.
    for (let id = 0; id < counts.length; id++) scratch[id] = counts[id];
    addCounts(scratch, ids, weights, first, end);
    for (let id = 0; id < counts.length; id++) counts[id] = scratch[id];
  }
}

function addCounts(counts: Float64Array, ids: Int32Array, weights: Float64Array, first: number, end: number): void {
  const kernels = kernelsFor(counts, ids, weights);
  if (kernels)
    kernels.countByGroup(ids.byteOffset, weights.byteOffset, weights.byteOffset, first, end, counts.byteOffset, 1);
  else for (let i = first; i < end; i++) counts[ids[i]] += weights[i];
}

export function isUsable(variable: Variable, value: Value, includeUserMissing?: boolean): boolean {
  return !Number.isNaN(value) && (!!includeUserMissing || !isUserMissing(variable.missing, value));
}

export function compareKeys(a: readonly Value[], b: readonly Value[]): number {
  for (let k = 0; k < a.length; k++) {
    const order = compareValues(a[k], b[k]);
    if (order !== 0) return order;
  }
  return 0;
}

/** The values that one place in the keys takes, in rising order. */
export function distinctValues(cells: readonly KeyedCell<unknown>[], index: number): Value[] {
  return [...new Set(cells.map(({ key }) => key[index]))].sort(compareValues);
}

/** Puts together the cells whose keys agree at `indexes`, in rising order of those values. */
export function collapse<Item extends { readonly key: readonly Value[] }>(
  cells: readonly Item[],
  indexes: readonly number[],
): KeyedCell<Item[]>[] {
  const keyed = cells.map((cell) => ({ key: indexes.map((index) => cell.key[index]), cell }));
  const groups: KeyedCell<Item[]>[] = [];
  for (const { key, cell } of keyed.sort((a, b) => compareKeys(a.key, b.key))) {
    const last = groups.at(-1);
    if (last && compareKeys(last.key, key) === 0) last.content.push(cell);
    else groups.push({ key, content: [cell] });
  }
  return groups;
}
