// AssemblyScript: loops for statistics. They take the cases from `first` up to `end`, and one that only stores may do one
// more. A `test` of missing values is five doubles: three values, and the ends of a range.

import { ROUNDER } from './codes';

function isMissing(values: v128, test: usize): v128 {
  const listed = v128.or(
    v128.or(f64x2.eq(values, v128.load64_splat(test)), f64x2.eq(values, v128.load64_splat(test, 8))),
    v128.or(f64x2.eq(values, v128.load64_splat(test, 16)), f64x2.ne(values, values)),
  );
  const inRange = v128.and(
    f64x2.ge(values, v128.load64_splat(test, 24)),
    f64x2.le(values, v128.load64_splat(test, 32)),
  );
  return v128.or(listed, inRange);
}

/** Takes the weight from the cases whose value is missing. */
export function screen(values: usize, test: usize, first: usize, end: usize, weights: usize): void {
  for (let at = first << 3; at < end << 3; at += 16) {
    v128.store(weights + at, v128.andnot(v128.load(weights + at), isMissing(v128.load(values + at), test)));
  }
}

/** Copies the values that are positive and valid, with 0 for the others, and says whether there were none of those. */
export function keepUsableWeights(values: usize, test: usize, count: usize, weights: usize): bool {
  let usable = i64x2.splat(-1);
  for (let i: usize = 0; i < count; i += 2) {
    const at = values + (i << 3);
    const two = v128.load64_lane(select(at + 8, at, i + 1 < count), v128.load64_zero(at), 1);
    const areUsable = v128.andnot(f64x2.gt(two, f64x2.splat(0)), isMissing(two, test));
    v128.store(weights + (i << 3), v128.and(two, areUsable));
    usable = v128.and(usable, areUsable);
  }
  return i64x2.all_true(usable);
}

export function addColumn(values: usize, first: usize, end: usize, totals: usize): void {
  for (let at = first << 3; at < end << 3; at += 16) {
    v128.store(totals + at, f64x2.add(v128.load(totals + at), v128.load(values + at)));
  }
}

/** Sets 1 and the distance from `shift` for the cases that have weight and a valid value, and zeros for the others. */
export function centre(
  values: usize,
  test: usize,
  weights: usize,
  shift: f64,
  first: usize,
  end: usize,
  presence: usize,
  offsets: usize,
): void {
  for (let at = first << 3; at < end << 3; at += 16) {
    const two = v128.load(values + at);
    const counts = v128.andnot(f64x2.gt(v128.load(weights + at), f64x2.splat(0)), isMissing(two, test));
    v128.store(presence + at, v128.and(f64x2.splat(1), counts));
    v128.store(offsets + at, v128.and(f64x2.sub(two, f64x2.splat(shift)), counts));
  }
}

/** The products of a batch of 4,096 such distances add up within 31 bits. */
const MAX_WHOLE_DISTANCE = 700;

/**
 * Does as `centre` does in 16 bits, with -1 for presence, if the cases that count have the weight 1 and small whole
 * distances. Says whether they do. For each eight cases from `first`, `wholes` gets their distances and then their
 * presence. The eight weights from `end` on must be 0.
 */
export function centreWholes(
  values: usize,
  test: usize,
  weights: usize,
  shift: f64,
  first: usize,
  end: usize,
  wholes: usize,
): bool {
  for (let at = first << 3, to = wholes; at < end << 3; to += 32) {
    let faults = i64x2.splat(0);
    for (let half = to; half < to + 16; half += 8, at += 32) {
      const a = v128.load(values + at);
      const b = v128.load(values + at, 16);
      const weightsA = v128.load(weights + at);
      const weightsB = v128.load(weights + at, 16);
      const countsA = v128.andnot(f64x2.gt(weightsA, f64x2.splat(0)), isMissing(a, test));
      const countsB = v128.andnot(f64x2.gt(weightsB, f64x2.splat(0)), isMissing(b, test));
      const offsetsA = v128.and(f64x2.sub(a, f64x2.splat(shift)), countsA);
      const offsetsB = v128.and(f64x2.sub(b, f64x2.splat(shift)), countsB);
      faults = v128.or(faults, v128.or(unfit(offsetsA, weightsA, countsA), unfit(offsetsB, weightsB, countsB)));
      storeLowHalves(half, f64x2.add(offsetsA, f64x2.splat(ROUNDER)), f64x2.add(offsetsB, f64x2.splat(ROUNDER)));
      storeLowHalves(half + 16, countsA, countsB);
    }
    if (v128.any_true(faults)) return false;
  }
  return true;
}

function unfit(offsets: v128, weights: v128, counts: v128): v128 {
  const near = f64x2.pmin(f64x2.abs(offsets), f64x2.splat(MAX_WHOLE_DISTANCE));
  return v128.or(
    f64x2.ne(f64x2.nearest(near), f64x2.abs(offsets)),
    v128.and(f64x2.ne(weights, f64x2.splat(1)), counts),
  );
}

function storeLowHalves(to: usize, a: v128, b: v128): void {
  const four = i32x4.shuffle(a, b, 0, 2, 4, 6);
  v128.store64_lane(to, i16x8.narrow_i32x4_s(four, four), 0);
}

function sumOfLanes(four: v128): i32 {
  const two = i32x4.add(four, i64x2.shuffle(four, four, 1, 1));
  return i32x4.extract_lane(two, 0) + i32x4.extract_lane(two, 1);
}

/** Stores the six sums of `addPairs` as integers, for one pair of columns from `centreWholes`. */
export function addWholePair(xs: usize, ys: usize, count: usize, sums: usize): void {
  let cases = i32x4.splat(0);
  let sumX = cases;
  let sumY = cases;
  let squaresX = cases;
  let squaresY = cases;
  let products = cases;
  for (let at: usize = 0; at < count << 2; at += 32) {
    const both = v128.and(v128.load(xs + at, 16), v128.load(ys + at, 16));
    const x = v128.and(v128.load(xs + at), both);
    const y = v128.and(v128.load(ys + at), both);
    cases = i32x4.add(cases, i32x4.dot_i16x8_s(both, both));
    sumX = i32x4.sub(sumX, i32x4.dot_i16x8_s(x, both));
    sumY = i32x4.sub(sumY, i32x4.dot_i16x8_s(y, both));
    squaresX = i32x4.add(squaresX, i32x4.dot_i16x8_s(x, x));
    squaresY = i32x4.add(squaresY, i32x4.dot_i16x8_s(y, y));
    products = i32x4.add(products, i32x4.dot_i16x8_s(x, y));
  }
  store<i32>(sums, sumOfLanes(cases));
  store<i32>(sums, sumOfLanes(sumX), 4);
  store<i32>(sums, sumOfLanes(sumY), 8);
  store<i32>(sums, sumOfLanes(squaresX), 12);
  store<i32>(sums, sumOfLanes(squaresY), 16);
  store<i32>(sums, sumOfLanes(products), 20);
}

/**
 * Adds to the weight and the sums of x, y, x², y² and xy of two pairs that share their x. The pairs take a lane each,
 * in `sums` too, so each sum keeps the order of the cases.
 */
export function addPairs(
  xs: usize,
  hasX: usize,
  ys: usize,
  hasY: usize,
  otherYs: usize,
  hasOtherY: usize,
  weights: usize,
  first: usize,
  end: usize,
  sums: usize,
): void {
  let count = v128.load(sums);
  let sumX = v128.load(sums, 16);
  let sumY = v128.load(sums, 32);
  let squaresX = v128.load(sums, 48);
  let squaresY = v128.load(sums, 64);
  let products = v128.load(sums, 80);
  for (let at = first << 3; at < end << 3; at += 8) {
    const x = v128.load64_splat(xs + at);
    const y = v128.load64_lane(otherYs + at, v128.load64_zero(ys + at), 1);
    const present = v128.load64_lane(hasOtherY + at, v128.load64_zero(hasY + at), 1);
    const weight = f64x2.mul(f64x2.mul(v128.load64_splat(weights + at), v128.load64_splat(hasX + at)), present);
    const weightedX = f64x2.mul(weight, x);
    const weightedY = f64x2.mul(weight, y);
    count = f64x2.add(count, weight);
    sumX = f64x2.add(sumX, weightedX);
    sumY = f64x2.add(sumY, weightedY);
    squaresX = f64x2.add(squaresX, f64x2.mul(weightedX, x));
    squaresY = f64x2.add(squaresY, f64x2.mul(weightedY, y));
    products = f64x2.add(products, f64x2.mul(weightedX, y));
  }
  v128.store(sums, count);
  v128.store(sums, sumX, 16);
  v128.store(sums, sumY, 32);
  v128.store(sums, squaresX, 48);
  v128.store(sums, squaresY, 64);
  v128.store(sums, products, 80);
}

/**
 * Adds an even number of cases to `moments`: the weight and the sum, four sums of powers of the distance from `shift`,
 * and the least and the greatest value. Each sum keeps the order of the cases.
 */
export function addMoments(
  values: usize,
  test: usize,
  weights: usize,
  shift: f64,
  first: usize,
  end: usize,
  moments: usize,
): void {
  let totals = v128.load(moments);
  let lower = v128.load(moments, 16);
  let higher = v128.load(moments, 32);
  let least = v128.load64_splat(moments, 48);
  let greatest = v128.load64_splat(moments, 56);
  for (let at = first << 3; at < end << 3; at += 16) {
    const two = v128.load(values + at);
    const given = v128.load(weights + at);
    const skips = v128.or(f64x2.le(given, f64x2.splat(0)), isMissing(two, test));
    const weight = v128.andnot(given, skips);
    const offset = v128.andnot(f64x2.sub(two, f64x2.splat(shift)), skips);
    const linear = f64x2.mul(weight, offset);
    const square = f64x2.mul(linear, offset);
    const cube = f64x2.mul(square, offset);
    totals = addBoth(totals, weight, f64x2.mul(weight, v128.andnot(two, skips)));
    lower = addBoth(lower, linear, square);
    higher = addBoth(higher, cube, f64x2.mul(cube, offset));
    // All bits set make NaN, which these pass over.
    least = f64x2.pmin(least, v128.or(two, skips));
    greatest = f64x2.pmax(greatest, v128.or(two, skips));
  }
  v128.store(moments, totals);
  v128.store(moments, lower, 16);
  v128.store(moments, higher, 32);
  store<f64>(moments, min(f64x2.extract_lane(least, 0), f64x2.extract_lane(least, 1)), 48);
  store<f64>(moments, max(f64x2.extract_lane(greatest, 0), f64x2.extract_lane(greatest, 1)), 56);
}

/** Adds two cases' terms, one case after the other, to two sums. */
function addBoth(sums: v128, a: v128, b: v128): v128 {
  return f64x2.add(f64x2.add(sums, i64x2.shuffle(a, b, 0, 2)), i64x2.shuffle(a, b, 1, 3));
}
