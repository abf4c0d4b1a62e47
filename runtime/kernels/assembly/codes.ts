// AssemblyScript: numbers as the one-byte codes of a system file's bytecode, which waiting cases are packed in too.

export const BIAS = 100;
const HIGHEST_CODE = 251;
const END_CODE: i8 = -4;
export const RAW_CODE = 253;
const SPACES_CODE = 254;
const SYSMIS_CODE = 255;
/** Adding this to a whole number leaves the number in the low bits of the sum. */
export const ROUNDER = 6755399441055744.0;

/** The low halves of the lanes of four vectors, as eight numbers of 16 bits. */
function narrowed(a: v128, b: v128, c: v128, d: v128): v128 {
  return i16x8.narrow_i32x4_s(i32x4.shuffle(a, b, 0, 2, 4, 6), i32x4.shuffle(c, d, 0, 2, 4, 6));
}

/** The nearest code to each of two values, in the low bits. */
function shifted(values: v128): v128 {
  const limited = f64x2.pmin(f64x2.splat(HIGHEST_CODE - BIAS), f64x2.pmax(f64x2.splat(1 - BIAS), values));
  return f64x2.add(limited, f64x2.splat(ROUNDER + BIAS));
}

function isExact(values: v128, codes: v128): v128 {
  return f64x2.eq(f64x2.sub(codes, f64x2.splat(ROUNDER + BIAS)), values);
}

/** The codes of eight values, one in each byte: RAW_CODE for a value that has none. */
function eightCodes(values: usize): v128 {
  const a = v128.load(values);
  const b = v128.load(values, 16);
  const c = v128.load(values, 32);
  const d = v128.load(values, 48);
  const codes = narrowed(shifted(a), shifted(b), shifted(c), shifted(d));
  const exact = narrowed(
    isExact(a, shifted(a)),
    isExact(b, shifted(b)),
    isExact(c, shifted(c)),
    isExact(d, shifted(d)),
  );
  const missing = narrowed(f64x2.ne(a, a), f64x2.ne(b, b), f64x2.ne(c, c), f64x2.ne(d, d));
  const other = v128.or(i16x8.splat(<i16>RAW_CODE), i16x8.shr_u(missing, 8));
  const halves = v128.bitselect(codes, other, exact);
  return i8x16.narrow_i16x8_u(halves, halves);
}

function bitsOf(codes: v128, code: i8): i32 {
  return i8x16.bitmask(i8x16.eq(codes, i8x16.splat(code))) & 255;
}

/** Writes the codes side by side, and says whether every value has one. `count` is a multiple of eight. */
export function encodeRun(values: usize, count: usize, codes: usize): i32 {
  for (let i: usize = 0; i < count; i += 8) {
    const eight = eightCodes(values + (i << 3));
    if (bitsOf(eight, <i8>RAW_CODE) !== 0) return 0;
    v128.store64_lane(codes + i, eight, 0);
  }
  return 1;
}

/** Writes a code every `step` slots, and the values that have none to their slots. `count` is a multiple of eight. */
function encodeSlots(values: usize, count: usize, codes: usize, slots: usize, step: usize): void {
  for (let i: usize = 0; i < count; i += 8) {
    const eight = eightCodes(values + (i << 3));
    const at = codes + i * step;
    v128.store8_lane(at, eight, 0);
    v128.store8_lane(at + step, eight, 1);
    v128.store8_lane(at + 2 * step, eight, 2);
    v128.store8_lane(at + 3 * step, eight, 3);
    v128.store8_lane(at + 4 * step, eight, 4);
    v128.store8_lane(at + 5 * step, eight, 5);
    v128.store8_lane(at + 6 * step, eight, 6);
    v128.store8_lane(at + 7 * step, eight, 7);
    for (let bits = bitsOf(eight, <i8>RAW_CODE); bits !== 0; bits &= bits - 1) {
      const k = i + <usize>ctz(bits);
      store<u64>(slots + ((k * step) << 3), load<u64>(values + (k << 3)));
    }
  }
}

/** Does so for several columns. `columns` has each one's address and its first slot, and `skip` cases are passed. */
export function encodeColumns(
  columns: usize,
  columnCount: usize,
  skip: usize,
  count: usize,
  codes: usize,
  slots: usize,
  step: usize,
): void {
  for (let at = columns; at < columns + (columnCount << 3); at += 8) {
    const slot = <usize>load<u32>(at, 4);
    encodeSlots(<usize>load<u32>(at) + (skip << 3), count, codes + slot, slots + (slot << 3), step);
  }
}

function storeCodes(wholes: v128, values: usize): void {
  const numbers = f64x2.convert_low_i32x4_s(wholes);
  const isSysmis = f64x2.eq(numbers, f64x2.splat(SYSMIS_CODE - BIAS));
  v128.store(values, v128.bitselect(f64x2.splat(NaN), numbers, isSysmis));
}

/** The reverse of `encodeRun`. */
export function decodeRun(codes: usize, count: usize, values: usize): void {
  for (let i: usize = 0; i < count; i += 8) {
    const eight = i16x8.sub(v128.load8x8_u(codes + i), i16x8.splat(<i16>BIAS));
    const low = i32x4.extend_low_i16x8_s(eight);
    const high = i32x4.extend_high_i16x8_s(eight);
    const at = values + (i << 3);
    storeCodes(low, at);
    storeCodes(i64x2.shuffle(low, low, 1, 1), at + 16);
    storeCodes(high, at + 32);
    storeCodes(i64x2.shuffle(high, high, 1, 1), at + 48);
  }
}

function numberOf(code: usize, numbers: usize): u64 {
  return load<u64>(numbers + (code << 3));
}

/**
 * Replaces values by the entries that their codes have in the table `results`. Returns where it stopped: at eight values
 * of which one has no code, or an entry whose lowest bit is set.
 */
export function recodeCodes(source: usize, target: usize, count: usize, results: usize): usize {
  let i: usize = 0;
  for (; i < count; i += 8) {
    const eight = eightCodes(source + (i << 3));
    if (bitsOf(eight, <i8>RAW_CODE) !== 0) break;
    const a = numberOf(i8x16.extract_lane_u(eight, 0), results);
    const b = numberOf(i8x16.extract_lane_u(eight, 1), results);
    const c = numberOf(i8x16.extract_lane_u(eight, 2), results);
    const d = numberOf(i8x16.extract_lane_u(eight, 3), results);
    const e = numberOf(i8x16.extract_lane_u(eight, 4), results);
    const f = numberOf(i8x16.extract_lane_u(eight, 5), results);
    const g = numberOf(i8x16.extract_lane_u(eight, 6), results);
    const h = numberOf(i8x16.extract_lane_u(eight, 7), results);
    if (((a | b | c | d | e | f | g | h) & 1) !== 0) break;
    const at = target + (i << 3);
    store<u64>(at, a);
    store<u64>(at, b, 8);
    store<u64>(at, c, 16);
    store<u64>(at, d, 24);
    store<u64>(at, e, 32);
    store<u64>(at, f, 40);
    store<u64>(at, g, 48);
    store<u64>(at, h, 56);
  }
  return i;
}

/**
 * Looks up the codes of one column, or with `ys` of two, in a table of 16-bit entries, and stores each entry less one.
 * Returns where it stopped: within eight cases of `end`, or at eight of which one has no entry.
 */
export function recallCodes(xs: usize, ys: usize, first: usize, end: usize, entries: usize, numbers: usize): usize {
  let i = first;
  for (; i + 8 <= end; i += 8) {
    const high = ys === 0 ? i8x16.splat(0) : eightCodes(ys + (i << 3));
    const places = i8x16.shuffle(
      eightCodes(xs + (i << 3)),
      high,
      0,
      16,
      1,
      17,
      2,
      18,
      3,
      19,
      4,
      20,
      5,
      21,
      6,
      22,
      7,
      23,
    );
    let found = i8x16.splat(0);
    found = v128.load16_lane(entries + 2 * <usize>i16x8.extract_lane_u(places, 0), found, 0);
    found = v128.load16_lane(entries + 2 * <usize>i16x8.extract_lane_u(places, 1), found, 1);
    found = v128.load16_lane(entries + 2 * <usize>i16x8.extract_lane_u(places, 2), found, 2);
    found = v128.load16_lane(entries + 2 * <usize>i16x8.extract_lane_u(places, 3), found, 3);
    found = v128.load16_lane(entries + 2 * <usize>i16x8.extract_lane_u(places, 4), found, 4);
    found = v128.load16_lane(entries + 2 * <usize>i16x8.extract_lane_u(places, 5), found, 5);
    found = v128.load16_lane(entries + 2 * <usize>i16x8.extract_lane_u(places, 6), found, 6);
    found = v128.load16_lane(entries + 2 * <usize>i16x8.extract_lane_u(places, 7), found, 7);
    if (!i16x8.all_true(found)) break;
    found = i16x8.sub(found, i16x8.splat(1));
    v128.store(numbers + (i << 2), i32x4.extend_low_i16x8_u(found));
    v128.store(numbers + (i << 2), i32x4.extend_high_i16x8_u(found), 16);
  }
  return i;
}

/** Decodes a code every `step` slots through the table `numbers`, and says whether any was that of a string. */
function decodeSlots(
  codes: usize,
  slots: usize,
  step: usize,
  count: usize,
  numbers: usize,
  sysmis: f64,
  values: usize,
): i32 {
  let hasMisfits = 0;
  let i: usize = 0;
  for (let at = codes; i + 4 <= count; i += 4, at += step << 2) {
    const a = <usize>load<u8>(at);
    const b = <usize>load<u8>(at + step);
    const c = <usize>load<u8>(at + 2 * step);
    const d = <usize>load<u8>(at + 3 * step);
    if (a - RAW_CODE < 2 || b - RAW_CODE < 2 || c - RAW_CODE < 2 || d - RAW_CODE < 2) break;
    const to = values + (i << 3);
    store<u64>(to, numberOf(a, numbers));
    store<u64>(to, numberOf(b, numbers), 8);
    store<u64>(to, numberOf(c, numbers), 16);
    store<u64>(to, numberOf(d, numbers), 24);
  }
  for (; i < count; i++) {
    const code = <usize>load<u8>(codes + i * step);
    const from = select<usize>(slots + ((i * step) << 3), numbers + (code << 3), code === RAW_CODE);
    const value = load<f64>(from);
    const isMissing = value === -f64.MAX_VALUE || value === sysmis || code === SPACES_CODE;
    store<f64>(values + (i << 3), isMissing ? load<f64>(numbers + (SYSMIS_CODE << 3)) : value);
    hasMisfits |= i32(code === SPACES_CODE);
  }
  return hasMisfits;
}

/** Does so for several columns, given as `encodeColumns` takes them. */
export function decodeColumns(
  columns: usize,
  columnCount: usize,
  skip: usize,
  count: usize,
  codes: usize,
  slots: usize,
  step: usize,
  numbers: usize,
  sysmis: f64,
): i32 {
  let hasMisfits = 0;
  for (let at = columns; at < columns + (columnCount << 3); at += 8) {
    const slot = <usize>load<u32>(at, 4);
    const values = <usize>load<u32>(at) + (skip << 3);
    hasMisfits |= decodeSlots(codes + slot, slots + (slot << 3), step, count, numbers, sysmis, values);
  }
  return hasMisfits;
}

const EIGHT_SPACES: u64 = 0x2020202020202020;

/**
 * Copies one slot of text from each case, with spaces after its first `length` bytes. Says whether all the codes were
 * those of text.
 */
export function decodeTexts(
  codes: usize,
  slots: usize,
  step: usize,
  count: usize,
  texts: usize,
  stride: usize,
  length: u32,
): bool {
  const kept = u64.MAX_VALUE >>> (64 - 8 * <u64>length);
  let isText = 1;
  for (let k: usize = 0, to = texts; k < count * step; k += step, to += stride) {
    const code = <u32>load<u8>(codes + k);
    const differences = (load<u64>(slots + (k << 3)) ^ EIGHT_SPACES) & kept & -(<u64>(code === RAW_CODE));
    store<u64>(to, differences ^ EIGHT_SPACES);
    isText &= i32(code - RAW_CODE < 2);
  }
  return isText !== 0;
}

export function encodeTexts(texts: usize, stride: usize, count: usize, codes: usize, slots: usize, step: usize): void {
  for (let k: usize = 0, from = texts; k < count * step; k += step, from += stride) {
    const eight = load<u64>(from);
    store<u8>(codes + k, RAW_CODE + i32(eight === EIGHT_SPACES));
    store<u64>(slots + (k << 3), eight);
  }
}

/** Whether two blocks have no padding, no end code and no raw slots. */
function arePlain(blocks: v128): bool {
  const isEndOrRaw = i8x16.eq(v128.or(blocks, i8x16.splat(1)), i8x16.splat(<i8>RAW_CODE));
  return i8x16.all_true(v128.andnot(blocks, isEndOrRaw));
}

/** Does so for eight blocks, and copies them either way. */
function copyIfPlain(from: usize, to: usize): bool {
  const one = i8x16.splat(1);
  const raw = i8x16.splat(<i8>RAW_CODE);
  let least = one;
  for (let k: usize = 0; k < 64; k += 32) {
    const a = v128.load(from + k);
    const b = v128.load(from + k, 16);
    v128.store(to + k, a);
    v128.store(to + k, b, 16);
    const unlikeRaw = i8x16.min_u(v128.xor(v128.or(a, one), raw), v128.xor(v128.or(b, one), raw));
    least = i8x16.min_u(least, i8x16.min_u(unlikeRaw, i8x16.min_u(a, b)));
  }
  return i8x16.all_true(least);
}

/**
 * Separates blocks of bytecode into codes and slots. `cursor` holds the place in the input and the number of slots
 * so far. It stops at `wanted` slots, after `lastStart`, or at a block with padding or the end code in it.
 */
export function unpackBlocks(cursor: usize, lastStart: usize, wanted: usize, codes: usize, slots: usize): void {
  let at = <usize>load<u32>(cursor);
  let filled = <usize>load<u32>(cursor, 4);
  for (; filled < wanted && at <= lastStart; filled += 8) {
    for (const start = at; filled + 16 < wanted && at + 16 <= lastStart && arePlain(v128.load(at)); ) {
      v128.store(codes + filled, v128.load(at));
      filled += 16;
      at += 16;
      // A long stretch without raw slots is likely to go on.
      if (at !== start + 128) continue;
      for (; filled + 64 < wanted && at + 64 <= lastStart && copyIfPlain(at, codes + filled); filled += 64) at += 64;
    }
    const block = v128.load64_zero(at);
    if ((bitsOf(block, 0) | bitsOf(block, END_CODE)) !== 0) break;
    v128.store64_lane(codes + filled, block, 0);
    at += 8;
    for (let bits = bitsOf(block, <i8>RAW_CODE); bits !== 0; bits &= bits - 1, at += 8) {
      store<u64>(slots + ((filled + <usize>ctz(bits)) << 3), load<u64>(at));
    }
  }
  store<u32>(cursor, <u32>at);
  store<u32>(cursor, <u32>filled, 4);
}

/** Counts slots as `unpackBlocks` would, without keeping them. */
export function skipBlocks(cursor: usize, lastStart: usize, wanted: usize): void {
  let at = <usize>load<u32>(cursor);
  let filled = <usize>load<u32>(cursor, 4);
  for (; filled + 8 <= wanted && at <= lastStart; filled += 8) {
    for (; filled + 24 <= wanted && at + 16 <= lastStart && arePlain(v128.load(at)); filled += 16) at += 16;
    const block = v128.load64_zero(at);
    if ((bitsOf(block, 0) | bitsOf(block, END_CODE)) !== 0) break;
    at += 8;
    // Cases are alike, so this loop is foreseen. A count of the bits would make each block wait for the one before.
    for (let bits = bitsOf(block, <i8>RAW_CODE); bits !== 0; bits &= bits - 1) at += 8;
  }
  store<u32>(cursor, <u32>at);
  store<u32>(cursor, <u32>filled, 4);
}

/** Joins codes and slots into blocks of bytecode, and returns where they end. */
export function packBlocks(codes: usize, slots: usize, count: usize, output: usize): usize {
  let at = output;
  for (let done: usize = 0; done < count; done += 8) {
    const block = v128.load64_zero(codes + done);
    v128.store64_lane(at, block, 0);
    at += 8;
    for (let bits = bitsOf(block, <i8>RAW_CODE); bits !== 0; bits &= bits - 1, at += 8) {
      store<u64>(at, load<u64>(slots + ((done + <usize>ctz(bits)) << 3)));
    }
  }
  return at;
}
