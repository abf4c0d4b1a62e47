// AssemblyScript: the loops of operations/sort/radix.ts.

const DIGITS: usize = 2048;

/** Stores the least and the greatest value, and says whether all are whole numbers or missing. */
export function findSpan(values: usize, count: usize, span: usize): bool {
  let least = f64x2.splat(Infinity);
  let greatest = f64x2.splat(-Infinity);
  let fractions = i64x2.splat(0);
  for (let i: usize = 0; i < count; i += 2) {
    const at = values + (i << 3);
    const two = v128.load64_lane(select(at + 8, at, i + 1 < count), v128.load64_zero(at), 1);
    least = f64x2.pmin(least, two);
    greatest = f64x2.pmax(greatest, two);
    fractions = v128.or(fractions, f64x2.gt(two, f64x2.floor(two)));
  }
  store<f64>(span, min(f64x2.extract_lane(least, 0), f64x2.extract_lane(least, 1)));
  store<f64>(span, max(f64x2.extract_lane(greatest, 0), f64x2.extract_lane(greatest, 1)), 8);
  return !v128.any_true(fractions);
}

/** Puts each case's distance from `base` above the `shift` bits that its word has so far. */
export function addToWords(
  values: usize,
  order: usize,
  words: usize,
  count: usize,
  base: f64,
  flipped: i32,
  shift: i32,
): void {
  const kept = select(-1, 0, shift);
  for (let at: usize = 0; at < count << 2; at += 4) {
    const distance = <i32>(<i64>(load<f64>(values + ((<usize>load<u32>(order + at)) << 3)) - base));
    store<i32>(words + at, (load<i32>(words + at) & kept) | ((distance ^ flipped) << shift));
  }
}

function startOf(starts: usize, word: u32, shift: u32): usize {
  return starts + ((<usize>(word >>> shift) & (DIGITS - 1)) << 2);
}

/** Replaces each size by the sum of those before it. */
export function sizesToStarts(sizes: usize, count: usize): void {
  for (let at = sizes, total: u32 = 0; at < sizes + 4 * count; at += 4) {
    const size = load<u32>(at);
    store<u32>(at, total);
    total += size;
  }
}

/** `starts` must be zeros. */
export function sortByDigit(
  order: usize,
  words: usize,
  newOrder: usize,
  newWords: usize,
  count: usize,
  starts: usize,
  shift: u32,
): void {
  for (let at: usize = 0; at < count << 2; at += 4) {
    const start = startOf(starts, load<u32>(words + at), shift);
    store<u32>(start, load<u32>(start) + 4);
  }
  sizesToStarts(starts, DIGITS);
  for (let at: usize = 0; at < count << 2; at += 4) {
    const word = load<u32>(words + at);
    const start = startOf(starts, word, shift);
    const place = <usize>load<u32>(start);
    store<u32>(start, <u32>place + 4);
    store<u32>(newWords + place, word);
    store<u32>(newOrder + place, load<u32>(order + at));
  }
}
