// AssemblyScript: loops over cases that have been numbered by their groups, from `first` up to `end`.

import { sizesToStarts } from './radix';

function isSysmis(value: f64): bool {
  return !(value >= -Infinity);
}

/* The next three do as the reducers of operations/aggregate. */

export function countByGroup(
  ids: usize,
  values: usize,
  weights: usize,
  first: usize,
  end: usize,
  data: usize,
  isWeighted: bool,
): void {
  for (let i = first; i < end; i++) {
    if (isSysmis(load<f64>(values + (i << 3)))) continue;
    const at = data + ((<usize>load<u32>(ids + (i << 2))) << 3);
    store<f64>(at, load<f64>(at) + (isWeighted ? load<f64>(weights + (i << 3)) : 1));
  }
}

export function sumByGroup(
  ids: usize,
  values: usize,
  weights: usize,
  first: usize,
  end: usize,
  data: usize,
  isWeighted: bool,
): void {
  for (let i = first; i < end; i++) {
    const value = load<f64>(values + (i << 3));
    if (isSysmis(value)) continue;
    const weight = load<f64>(weights + (i << 3));
    const at = data + ((<usize>load<u32>(ids + (i << 2))) << 4);
    store<f64>(at, load<f64>(at) + (isWeighted ? weight : 1));
    store<f64>(at, load<f64>(at, 8) + weight * value, 8);
  }
}

/** Keeps the greatest value, or the least. Early in a group it cannot be foreseen which, so that takes no branch. */
export function pickByGroup(
  ids: usize,
  values: usize,
  _weights: usize,
  first: usize,
  end: usize,
  data: usize,
  isGreatest: bool,
): void {
  for (let i = first; i < end; i++) {
    const value = v128.load64_zero(values + (i << 3));
    if (isSysmis(f64x2.extract_lane(value, 0))) continue;
    const at = data + ((<usize>load<u32>(ids + (i << 2))) << 4);
    const held = v128.bitselect(value, v128.load64_zero(at, 8), f64x2.eq(v128.load64_zero(at), f64x2.splat(0)));
    store<f64>(at, 1);
    v128.store64_lane(at + 8, isGreatest ? f64x2.pmax(held, value) : f64x2.pmin(held, value), 0);
  }
}

/** Cases without weight, or with a negative number, go after the last group. */
function endOf(ends: usize, groups: u32, ids: usize, weights: usize, i: usize): usize {
  const id = min(load<u32>(ids + (i << 2)), groups);
  return ends + ((<usize>select(id, groups, load<f64>(weights + (i << 3)) > 0)) << 2);
}

/** Lists the values and weights group by group, each in the order of the cases. `ends` gets where each group ends. */
export function sortByGroup(
  ids: usize,
  values: usize,
  weights: usize,
  first: usize,
  end: usize,
  groups: u32,
  ends: usize,
  sortedValues: usize,
  sortedWeights: usize,
): void {
  memory.fill(ends, 0, 4 * (<usize>groups + 1));
  for (let i = first; i < end; i++) {
    const at = endOf(ends, groups, ids, weights, i);
    store<u32>(at, load<u32>(at) + 1);
  }
  sizesToStarts(ends, <usize>groups + 1);
  for (let i = first; i < end; i++) {
    const at = endOf(ends, groups, ids, weights, i);
    const place = <usize>load<u32>(at);
    store<u32>(at, <u32>place + 1);
    store<u64>(sortedValues + (place << 3), load<u64>(values + (i << 3)));
    store<u64>(sortedWeights + (place << 3), load<u64>(weights + (i << 3)));
  }
}
