import { type Column, StringColumn } from '../../data/column.ts';
import { kernelsFor } from '../../kernels/workspace.ts';
import type { Grouping, KeyTable } from '../../statistics/grouping.ts';
import { contents, emptySeries, reserve } from '../../statistics/series.ts';
import type { Reduction } from './functions.ts';
import type { Reducer, Tallies } from './reducers.ts';

/** Some groups, with what each reducer has gathered about them so far. */
export interface PartialGroups {
  table: KeyTable;
  tallies: Tallies[];
}

/** Which reductions make up a new variable. */
export interface Outcome {
  readonly width: number;
  readonly values: number;
  /** The one that counts missing values, if any of those makes the result missing. */
  readonly gaps: number | undefined;
}

/** About what a string of a few letters takes in an array. */
const TEXT_BYTES = 48;

/** All the functions of one AGGREGATE, working side by side. */
export class Summary {
  readonly reducers: readonly Reducer[];

  constructor(
    readonly grouping: Grouping,
    private readonly reductions: readonly Reduction[],
    readonly outcomes: readonly Outcome[],
  ) {
    this.reducers = reductions.map(({ reducer }) => reducer);
  }

  /** The same functions, with other rules for what makes a group. */
  by(grouping: Grouping): Summary {
    return new Summary(grouping, this.reductions, this.outcomes);
  }

  start(expectedGroups = 0): PartialGroups {
    const tallies = this.reducers.map(({ size }) => ({
      numbers: emptySeries(size * expectedGroups),
      texts: [],
      cases: emptySeries(),
    }));
    return { table: this.grouping.start(expectedGroups), tallies };
  }

  add(partial: PartialGroups, weights: Float64Array, first: number, end: number): void {
    const ids = this.grouping.assign(partial.table, first, end);
    this.makeRoom(partial);
    this.reductions.forEach(({ reducer, read }, k) => {
      const [values, { data }] = [read(first, end), partial.tallies[k].numbers];
      const kernels = kernelsFor(data, ids, values, weights);
      if (kernels && reducer.kernel) {
        const [name, choice] = reducer.kernel;
        kernels[name](ids.byteOffset, values.byteOffset, weights.byteOffset, first, end, data.byteOffset, +choice);
      } else reducer.add(partial.tallies[k], { ids, values, weights, first, end });
    });
  }

  merge(partial: PartialGroups, later: PartialGroups): void {
    const ids = this.grouping.merge(partial.table, later.table);
    this.makeRoom(partial);
    this.reducers.forEach((reducer, k) => void reducer.merge(partial.tallies[k], later.tallies[k], ids));
  }

  /** The last group alone. Its cases must be the last that were added. */
  lastOf({ table, tallies }: PartialGroups): PartialGroups {
    const group = table.size - 1;
    const lastTallies = ({ numbers, texts, cases }: Tallies, k: number): Tallies => {
      const { size } = this.reducers[k];
      let start = cases.length;
      while (start > 0 && cases.data[start - 3] === group) start -= 3;
      const data = contents(cases)
        .slice(start)
        .map((value, at) => (at % 3 === 0 ? 0 : value));
      return {
        numbers: { data: numbers.data.slice(size * group, size * table.size), length: size },
        texts: [texts[group]],
        cases: { data, length: data.length },
      };
    };
    return { table: this.grouping.lastOf(table), tallies: tallies.map(lastTallies) };
  }

  bytesOf({ table, tallies }: PartialGroups): number {
    return tallies.reduce(
      (bytes, { numbers, texts, cases }) => bytes + 8 * (numbers.length + cases.length) + TEXT_BYTES * texts.length,
      table.words.byteLength + table.slots.byteLength,
    );
  }

  /** A column for each new variable, by key number. */
  results({ table, tallies }: PartialGroups): Column[] {
    const resultsOf = (k: number): Float64Array => this.reducers[k].results(tallies[k], table.size);
    return this.outcomes.map(({ width, values, gaps }) => {
      const numbers = resultsOf(values);
      const missing = gaps === undefined ? undefined : resultsOf(gaps);
      for (let k = 0; k < numbers.length; k++) {
        if (missing?.[k] || !Number.isFinite(numbers[k])) numbers[k] = Number.NaN;
      }
      return width === 0 ? numbers : textColumn(width, tallies[values].texts, numbers);
    });
  }

  private makeRoom({ table, tallies }: PartialGroups): void {
    tallies.forEach(({ numbers }, k) => {
      const length = table.size * this.reducers[k].size;
      reserve(numbers, length - numbers.length);
      numbers.length = length;
    });
  }
}

function textColumn(width: number, texts: Tallies['texts'], presence: Float64Array): StringColumn {
  const column = new StringColumn(width, presence.length);
  for (let k = 0; k < presence.length; k++) if (!Number.isNaN(presence[k])) column.set(k, texts[k] as string);
  return column;
}
