// AssemblyScript: loops over columns that are in their coded form, a byte for each case. They take sixteen cases at a
// time, and so may go beyond `count`.

import { BIAS, RAW_CODE } from './codes';

function hasOtherCodes(codes: usize, count: usize): bool {
  const raw = i8x16.splat(<i8>RAW_CODE);
  let least = i8x16.splat(-1);
  let at = codes;
  for (; at + 64 <= codes + count; at += 64) {
    const early = i8x16.min_u(i8x16.sub(v128.load(at), raw), i8x16.sub(v128.load(at, 16), raw));
    const late = i8x16.min_u(i8x16.sub(v128.load(at, 32), raw), i8x16.sub(v128.load(at, 48), raw));
    least = i8x16.min_u(least, i8x16.min_u(early, late));
  }
  for (; at < codes + count; at += 16) least = i8x16.min_u(least, i8x16.sub(v128.load(at), raw));
  return v128.any_true(i8x16.le_u(least, i8x16.splat(1)));
}

/** The first column from `start` on that may have the code of a raw slot or of spaces, or else `columnCount`. */
export function findOtherCodes(addresses: usize, start: usize, columnCount: usize, skip: usize, count: usize): usize {
  let k = start;
  while (k < columnCount && !hasOtherCodes(<usize>load<u32>(addresses + 4 * k) + skip, count)) k++;
  return k;
}

/**
 * Prepares to keep the cases at `indexes`, which rise. For each sixteen cases, `plan` gets the places of those that stay,
 * and then how many they are.
 */
export function planKeeping(indexes: usize, kept: usize, count: usize, plan: usize): void {
  let k: usize = 0;
  for (let end: usize = 16, at = plan; end < count + 16; end += 16, at += 32) {
    const first = k;
    for (; k < kept && <usize>load<i32>(indexes + (k << 2)) < end; k++) {
      store<u8>(at + k - first, <u8>(load<i32>(indexes + (k << 2)) & 15));
    }
    store<u32>(at, <u32>(k - first), 16);
  }
}

export function keepCodes(codes: usize, count: usize, plan: usize): void {
  for (let from = codes, to = codes, at = plan; from < codes + count; from += 16, at += 32) {
    v128.store(to, i8x16.swizzle(v128.load(from), v128.load(at)));
    to += <usize>load<u32>(at, 16);
  }
}

function entryOf(table: usize, code: usize): usize {
  return table + <usize>load<u8>(code);
}

function lookUpEight(table: usize, codes: usize): v128 {
  let found = v128.load8_splat(entryOf(table, codes));
  found = v128.load8_lane(entryOf(table, codes + 1), found, 1);
  found = v128.load8_lane(entryOf(table, codes + 2), found, 2);
  found = v128.load8_lane(entryOf(table, codes + 3), found, 3);
  found = v128.load8_lane(entryOf(table, codes + 4), found, 4);
  found = v128.load8_lane(entryOf(table, codes + 5), found, 5);
  found = v128.load8_lane(entryOf(table, codes + 6), found, 6);
  return v128.load8_lane(entryOf(table, codes + 7), found, 7);
}

/** Replaces codes by their entries in `table`. An entry of 0 leaves the target as it is. */
export function translateCodes(source: usize, target: usize, count: usize, table: usize): void {
  for (let i: usize = 0; i < count; i += 16) {
    const found = i64x2.shuffle(lookUpEight(table, source + i), lookUpEight(table, source + i + 8), 0, 2);
    const stays = v128.and(v128.load(target + i), i8x16.eq(found, i8x16.splat(0)));
    v128.store(target + i, v128.or(found, stays));
  }
}

function addHalves(address: usize, halves: v128): void {
  v128.store(address, i16x8.add(v128.load(address), halves));
}

/**
 * Counts the codes that are in a set, in 8 bits, and with `sums` adds them up, in 16. The set has a bit for each
 * code: code 16 h + l is bit h mod 8 of byte l, in the second sixteen bytes if h is above 7.
 */
export function tallyCodes(source: usize, count: usize, set: usize, counts: usize, sums: usize): void {
  const lower = v128.load(set);
  const upper = v128.load(set, 16);
  const bits = i64x2.splat(<i64>0x8040201008040201);
  for (let i: usize = 0; i < count; i += 16) {
    const codes = v128.load(source + i);
    // A place above 15 gives 0, so the top bit picks the half.
    const places = v128.and(codes, i8x16.splat(<i8>0x8f));
    const row = v128.or(i8x16.swizzle(lower, places), i8x16.swizzle(upper, v128.xor(places, i8x16.splat(<i8>0x80))));
    const bit = i8x16.swizzle(bits, v128.and(i16x8.shr_u(codes, 4), i8x16.splat(15)));
    const hits = i8x16.eq(v128.and(row, bit), bit);
    v128.store(counts + i, i8x16.sub(v128.load(counts + i), hits));
    if (sums === 0) continue;
    addHalves(sums + 2 * i, i16x8.extend_low_i8x16_u(v128.and(codes, hits)));
    addHalves(sums + 2 * i + 16, i16x8.extend_high_i8x16_u(v128.and(codes, hits)));
  }
}

function addFour(totals: usize, four: v128): void {
  v128.store(totals, f64x2.add(v128.load(totals), f64x2.convert_low_i32x4_s(four)));
  v128.store(totals, f64x2.add(v128.load(totals, 16), f64x2.convert_low_i32x4_s(i64x2.shuffle(four, four, 1, 1))), 16);
}

/** Adds what `tallyCodes` has gathered to columns of doubles, four cases at a time, and clears it. */
export function drainTallies(counts: usize, sums: usize, count: usize, countTotals: usize, sumTotals: usize): void {
  for (let i: usize = 0; i < count; i += 4) {
    const four = i32x4.extend_low_i16x8_u(i16x8.extend_low_i8x16_u(v128.load32_zero(counts + i)));
    addFour(countTotals + (i << 3), four);
    if (sums !== 0)
      addFour(sumTotals + (i << 3), i32x4.sub(v128.load16x4_u(sums + 2 * i), i32x4.mul(four, i32x4.splat(BIAS))));
  }
  memory.fill(counts, 0, count + 16);
  if (sums !== 0) memory.fill(sums, 0, 2 * (count + 16));
}
