import type { StringColumn } from '../../data/column.ts';
import { Distribution } from '../../statistics/distribution.ts';
import { append, appendSeries, contents, type Series } from '../../statistics/series.ts';
import { type Bytes, compareBytes } from '../../text/bytes.ts';

/** What one function has gathered for every group. Groups can number millions, so there is no object for each. */
export interface Tallies {
  /** A fixed number of places for each group, which start at zero. */
  readonly numbers: Series;
  /** For functions that pick a string. */
  readonly texts: (Bytes | undefined)[];
  /** For the median: group, value and weight of each case. */
  readonly cases: Series;
}

/** The cases of a batch: their groups, their values with NaN for missing, and their weights. */
export interface Batch {
  readonly ids: Int32Array;
  readonly values: Float64Array;
  readonly weights: Float64Array;
  readonly first: number;
  readonly end: number;
}

export interface Reducer {
  /** Places in `numbers` for each group. */
  readonly size: number;
  /** The width of its texts, if it keeps any. */
  readonly textWidth?: number;
  readonly keepsCases?: boolean;
  /** A kernel that does as `add` does, and its last argument. */
  readonly kernel?: readonly [name: 'countByGroup' | 'sumByGroup' | 'pickByGroup', choice: boolean];
  add(tallies: Tallies, batch: Batch): void;
  /** Group k of `later` is group `ids[k]` of `tallies`. */
  merge(tallies: Tallies, later: Tallies, ids: Int32Array): void;
  results(tallies: Tallies, groups: number): Float64Array;
}

function tabulate(groups: number, result: (group: number) => number): Float64Array {
  const results = new Float64Array(groups);
  for (let group = 0; group < groups; group++) results[group] = result(group);
  return results;
}

/** Keeps the number of valid cases, or their weight. */
export function counting(isWeighted: boolean): Reducer {
  return {
    size: 1,
    kernel: ['countByGroup', isWeighted],
    add({ numbers: { data } }, { ids, values, weights, first, end }) {
      for (let i = first; i < end; i++) if (!Number.isNaN(values[i])) data[ids[i]] += isWeighted ? weights[i] : 1;
    },
    merge({ numbers: { data } }, later, ids) {
      const added = later.numbers.data;
      for (let k = 0; k < ids.length; k++) data[ids[k]] += added[k];
    },
    results: ({ numbers: { data } }, groups) => data.slice(0, groups),
  };
}

/** Keeps such a count, and the weighted sum. */
export function summing(isCountWeighted: boolean, result: (count: number, sum: number) => number): Reducer {
  return {
    size: 2,
    kernel: ['sumByGroup', isCountWeighted],
    add({ numbers: { data } }, { ids, values, weights, first, end }) {
      for (let i = first; i < end; i++) {
        if (Number.isNaN(values[i])) continue;
        const at = 2 * ids[i];
        data[at] += isCountWeighted ? weights[i] : 1;
        data[at + 1] += weights[i] * values[i];
      }
    },
    merge({ numbers: { data } }, later, ids) {
      const added = later.numbers.data;
      for (let k = 0; k < ids.length; k++) {
        data[2 * ids[k]] += added[2 * k];
        data[2 * ids[k] + 1] += added[2 * k + 1];
      }
    },
    results: ({ numbers: { data } }, groups) => tabulate(groups, (k) => result(data[2 * k], data[2 * k + 1])),
  };
}

/** Keeps the weight, the mean and the sum of squared deviations. */
export function deviation(): Reducer {
  const combine = (data: Float64Array, at: number, weight: number, mean: number, squares: number): void => {
    if (weight === 0) return;
    const distance = mean - data[at + 1];
    const share = weight / (data[at] + weight);
    data[at + 2] += squares + distance * distance * data[at] * share;
    data[at + 1] += distance * share;
    data[at] += weight;
  };
  return {
    size: 3,
    add({ numbers: { data } }, { ids, values, weights, first, end }) {
      for (let i = first; i < end; i++)
        if (!Number.isNaN(values[i])) combine(data, 3 * ids[i], weights[i], values[i], 0);
    },
    merge({ numbers: { data } }, later, ids) {
      const added = later.numbers.data;
      for (let k = 0; k < ids.length; k++) combine(data, 3 * ids[k], added[3 * k], added[3 * k + 1], added[3 * k + 2]);
    },
    results: ({ numbers: { data } }, groups) =>
      tabulate(groups, (k) => (data[3 * k] > 1 ? Math.sqrt(data[3 * k + 2] / (data[3 * k] - 1)) : Number.NaN)),
  };
}

export type Pick = 'FIRST' | 'LAST' | 'MIN' | 'MAX';

/** Whether a value takes the place of an earlier one that it compares with as `order` says. */
function displaces(pick: Pick, order: number): boolean {
  return pick === 'LAST' || (pick === 'MIN' ? order < 0 : pick === 'MAX' && order > 0);
}

/** Keeps whether there is a value, and the value. */
export function picking(pick: Pick): Reducer {
  const offer = (data: Float64Array, at: number, value: number): void => {
    if (data[at] !== 0 && !displaces(pick, value - data[at + 1])) return;
    data[at] = 1;
    data[at + 1] = value;
  };
  return {
    size: 2,
    kernel: pick === 'MIN' || pick === 'MAX' ? ['pickByGroup', pick === 'MAX'] : undefined,
    add({ numbers: { data } }, { ids, values, first, end }) {
      for (let i = first; i < end; i++) if (!Number.isNaN(values[i])) offer(data, 2 * ids[i], values[i]);
    },
    merge({ numbers: { data } }, later, ids) {
      const added = later.numbers.data;
      for (let k = 0; k < ids.length; k++) if (added[2 * k] !== 0) offer(data, 2 * ids[k], added[2 * k + 1]);
    },
    results: ({ numbers: { data } }, groups) =>
      tabulate(groups, (k) => (data[2 * k] === 0 ? Number.NaN : data[2 * k + 1])),
  };
}

/** The strings themselves stay in `texts`. The results only say which groups have one. */
export function pickingText(pick: Pick, column: StringColumn): Reducer {
  const offer = (texts: Tallies['texts'], group: number, text: Bytes): void => {
    while (texts.length <= group) texts.push(undefined);
    const held = texts[group];
    if (held === undefined || displaces(pick, compareBytes(text, held))) texts[group] = text;
  };
  return {
    size: 0,
    textWidth: column.width,
    add({ texts }, { ids, values, first, end }) {
      for (let i = first; i < end; i++) {
        if (!Number.isNaN(values[i]) && (pick !== 'FIRST' || texts[ids[i]] === undefined))
          offer(texts, ids[i], column.trimmed(i));
      }
    },
    merge({ texts }, later, ids) {
      for (const [k, text] of later.texts.entries()) if (text !== undefined) offer(texts, ids[k], text);
    },
    results: ({ texts }, groups) => tabulate(groups, (group) => (texts[group] === undefined ? Number.NaN : 1)),
  };
}

export function median(): Reducer {
  return {
    size: 0,
    keepsCases: true,
    add({ cases }, { ids, values, weights, first, end }) {
      for (let i = first; i < end; i++) {
        if (Number.isNaN(values[i]) || weights[i] === 0) continue;
        append(cases, ids[i]);
        append(cases, values[i]);
        append(cases, weights[i]);
      }
    },
    merge({ cases }, later, ids) {
      const start = cases.length;
      appendSeries(cases, later.cases);
      for (let at = start; at < cases.length; at += 3) cases.data[at] = ids[cases.data[at]];
    },
    results({ cases }, groups) {
      const data = contents(cases);
      const ends = new Int32Array(groups + 1);
      for (let at = 0; at < data.length; at += 3) ends[data[at] + 1]++;
      for (let group = 0; group < groups; group++) ends[group + 1] += ends[group];
      const [values, weights] = [new Float64Array(data.length / 3), new Float64Array(data.length / 3)];
      for (let at = 0; at < data.length; at += 3) {
        const place = ends[data[at]]++;
        values[place] = data[at + 1];
        weights[place] = data[at + 2];
      }
      return tabulate(groups, (group) => {
        const [start, end] = [group === 0 ? 0 : ends[group - 1], ends[group]];
        let isUnweighted = end > start;
        for (let i = start; i < end && isUnweighted; i++) isUnweighted = weights[i] === 1;
        if (!isUnweighted) return Distribution.of(values.subarray(start, end), weights.subarray(start, end)).median;
        const sorted = values.subarray(start, end).sort();
        return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
      });
    },
  };
}
