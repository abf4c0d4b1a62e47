// AssemblyScript: one field of many lines at a time. Each function starts at line `from`, and returns the first line
// that it leaves to JavaScript. The field lies `offset` bytes into the stretch from `starts[j]` to `ends[j]`, which
// count from `bytes`, and has at most `width` of them.

const SPACE: i8 = 0x20;
const ZERO: i8 = 0x30;
const MINUS: i8 = 0x2d;
const MAX_EXACT_DIGITS = 15;
const MEMO_BITS = 14;
/** Sixteen bytes of key, and a double. */
const MEMO_SLOT_BYTES: usize = 24;

function lanes(): v128 {
  return i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
}

function lanesBelow(count: i32): v128 {
  return i8x16.lt_s(lanes(), i8x16.splat(<i8>count));
}

function lanesOf(block: v128, byte: i8): i32 {
  return i8x16.bitmask(i8x16.eq(block, i8x16.splat(byte)));
}

function boundAt(bounds: usize, j: i32): i32 {
  return load<i32>(bounds + ((<usize>j) << 2));
}

/** Sixteen digits as a whole number. */
function wholeNumberOf(digits: v128): f64 {
  const tens = i16x8(10, 1, 10, 1, 10, 1, 10, 1);
  const low = i32x4.dot_i16x8_s(i16x8.extend_low_i8x16_u(digits), tens);
  const high = i32x4.dot_i16x8_s(i16x8.extend_high_i8x16_u(digits), tens);
  const fours = i32x4.dot_i16x8_s(i16x8.narrow_i32x4_s(low, high), i16x8(100, 1, 100, 1, 100, 1, 100, 1));
  const eights = i32x4.dot_i16x8_s(i16x8.narrow_i32x4_s(fours, fours), i16x8(10000, 1, 10000, 1, 0, 0, 0, 0));
  return <f64>(<i64>i32x4.extract_lane(eights, 0) * 100000000 + <i64>i32x4.extract_lane(eights, 1));
}

/** Reads spaces, a sign, and digits with at most one `mark`. Without a mark, the number has `implied` decimals. */
export function readNumbers(
  bytes: usize,
  starts: usize,
  ends: usize,
  offset: i32,
  width: i32,
  from: i32,
  count: i32,
  values: usize,
  mark: i32,
  implied: i32,
  powersOfTen: usize,
  blank: f64,
): i32 {
  for (let j = from; j < count; j++) {
    const start = boundAt(starts, j) + offset;
    const length = min(boundAt(ends, j) - start, width);
    if (length > MAX_EXACT_DIGITS) return j;
    // The field ends in the last lane, and spaces take the place of what comes before it.
    const block = v128.bitselect(
      i8x16.splat(SPACE),
      v128.load(bytes + <usize>(start + length) - 16),
      lanesBelow(16 - max(length, 0)),
    );
    const spaces = lanesOf(block, SPACE);
    const digits = i8x16.sub(block, i8x16.splat(ZERO));
    const isDigit = i8x16.lt_u(digits, i8x16.splat(10));
    const digitLanes = i8x16.bitmask(isDigit);
    const sign = lanesOf(block, MINUS) & (spaces + 1);
    const marks = lanesOf(block, <i8>mark);
    const isBlank = spaces === 0xffff;
    const isSound =
      i32((spaces | digitLanes | sign | marks) === 0xffff) &
      i32(((spaces & (spaces + 1)) | (marks & (marks - 1))) === 0);
    if ((isSound & (i32(digitLanes !== 0) | i32(isBlank))) === 0) return j;
    // The lanes up to the mark move one place on, over it.
    const markEnd = 32 - clz(marks);
    const closed = i8x16.swizzle(v128.and(digits, isDigit), i8x16.add(lanes(), lanesBelow(markEnd)));
    const value = wholeNumberOf(closed) / load<f64>(powersOfTen + ((<usize>select(16 - markEnd, implied, marks)) << 3));
    const signed = reinterpret<u64>(value) | ((<u64>i32(sign !== 0)) << 63);
    store<u64>(values + ((<usize>j) << 3), select(reinterpret<u64>(blank), signed, isBlank));
  }
  return count;
}

const EACH_BYTE: u64 = 0x0101010101010101;

/** The last `length` of the eight bytes before `end`, less the digit 0 in each, with zeros ahead of them. */
function digitsBefore(end: usize, length: i32): u64 {
  const unused = <u64>(32 - 4 * length);
  return ((((load<u64>(end - 8) ^ (EACH_BYTE * <u64>ZERO)) >>> unused) >>> unused) << unused) << unused;
}

/** The high bit of each byte that is no digit. */
function strangers(digits: u64): u64 {
  return ((digits + EACH_BYTE * 0x76) | digits) & (EACH_BYTE * 0x80);
}

function wholeNumberOfEight(digits: u64): f64 {
  const pairs = ((digits * 0xa01) >>> 8) & 0x00ff00ff00ff00ff;
  const fours = ((pairs * 0x640001) >>> 16) & 0x0000ffff0000ffff;
  return <f64>(<i32>((fours * 0x271000000001) >>> 32));
}

/** Quicker than `readNumbers`, for fields of up to eight bytes that have no sign and no spaces. */
export function readBriefNumbers(
  bytes: usize,
  starts: usize,
  ends: usize,
  offset: i32,
  width: i32,
  from: i32,
  count: i32,
  values: usize,
  mark: i32,
  implied: i32,
  powersOfTen: usize,
  blank: f64,
): i32 {
  let j = from;
  for (; j < count && implied === 0; j++) {
    const start = boundAt(starts, j) + offset;
    const length = min(boundAt(ends, j) - start, width);
    if (<u32>(length - 1) > 7) break;
    const digits = digitsBefore(bytes + <usize>(start + length), length);
    if (strangers(digits) !== 0) break;
    store<f64>(values + ((<usize>j) << 3), wholeNumberOfEight(digits));
  }
  for (; j < count; j++) {
    const start = boundAt(starts, j) + offset;
    const length = min(boundAt(ends, j) - start, width);
    if (<u32>length > 8) return j;
    const digits = digitsBefore(bytes + <usize>(start + length), length);
    // The lowest bit of the mark's byte, or 0.
    const place = strangers(digits) >>> 7;
    const isOdd = ((place & (place - 1)) | ((digits & (place * 255)) ^ (place * <u64>(mark ^ ZERO)))) !== 0;
    if (i32(isOdd) | (i32(length === 1) & i32(place !== 0))) return j;
    const ahead = digits & (place - <u64>i32(place !== 0));
    const closed = (digits & ~(place * 255)) - ahead + (ahead << 8);
    const decimals = select(<i32>clz(place) >> 3, implied, place !== 0);
    const value = wholeNumberOfEight(closed) / load<f64>(powersOfTen + ((<usize>decimals) << 3));
    store<u64>(values + ((<usize>j) << 3), select(reinterpret<u64>(blank), reinterpret<u64>(value), length === 0));
  }
  return count;
}

function eightPairs(bytes: usize, starts: usize): v128 {
  let pairs = v128.load16_splat(bytes + <usize>boundAt(starts, 0));
  pairs = v128.load16_lane(bytes + <usize>boundAt(starts, 1), pairs, 1);
  pairs = v128.load16_lane(bytes + <usize>boundAt(starts, 2), pairs, 2);
  pairs = v128.load16_lane(bytes + <usize>boundAt(starts, 3), pairs, 3);
  pairs = v128.load16_lane(bytes + <usize>boundAt(starts, 4), pairs, 4);
  pairs = v128.load16_lane(bytes + <usize>boundAt(starts, 5), pairs, 5);
  pairs = v128.load16_lane(bytes + <usize>boundAt(starts, 6), pairs, 6);
  return v128.load16_lane(bytes + <usize>boundAt(starts, 7), pairs, 7);
}

function storeFour(values: usize, four: v128): void {
  v128.store(values, f64x2.convert_low_i32x4_s(four));
  v128.store(values, f64x2.convert_low_i32x4_s(i64x2.shuffle(four, four, 1, 1)), 16);
}

/** Reads one or two digits, of which the first may be a space. */
export function readShortNumbers(
  bytes: usize,
  starts: usize,
  ends: usize,
  offset: i32,
  width: i32,
  from: i32,
  count: i32,
  values: usize,
): i32 {
  const last = offset + width;
  const kept = <u32>(width === 2 ? 0xffff : 0xff00);
  let j = from;
  for (; j + 8 <= count; j += 8) {
    const at = (<usize>j) << 2;
    const lengths = i32x4.min_s(
      i32x4.sub(v128.load(ends + at), v128.load(starts + at)),
      i32x4.sub(v128.load(ends + at, 16), v128.load(starts + at, 16)),
    );
    if (v128.any_true(i32x4.lt_s(lengths, i32x4.splat(last)))) break;
    const pairs = eightPairs(bytes + <usize>last - 2, starts + at);
    const digits = v128.and(v128.xor(pairs, i8x16.splat(ZERO)), i16x8.splat(<i16>kept));
    const first = v128.and(digits, i16x8.splat(255));
    const tens = v128.andnot(first, i16x8.eq(first, i16x8.splat(0x10)));
    const ones = i16x8.shr_u(digits, 8);
    if (v128.any_true(i16x8.gt_s(i16x8.max_s(tens, ones), i16x8.splat(9)))) break;
    const numbers = i16x8.add(i16x8.mul(tens, i16x8.splat(10)), ones);
    storeFour(values + 2 * at, i32x4.extend_low_i16x8_u(numbers));
    storeFour(values + 2 * at + 32, i32x4.extend_high_i16x8_u(numbers));
  }
  for (; j < count; j++) {
    const end = boundAt(starts, j) + last;
    if (end > boundAt(ends, j)) return j;
    let digits = (<u32>load<u16>(bytes + <usize>end - 2) ^ 0x3030) & kept;
    digits = select<u32>(digits & 0xff00, digits, (digits & 0xff) === 0x10);
    if ((((digits + 0x7676) | digits) & 0x8080) !== 0) return j;
    store<f64>(values + ((<usize>j) << 3), <f64>(<i32>(((digits * 0xa01) >>> 8) & 0xff)));
  }
  return count;
}

/** Copies ASCII text to a column of strings, or with a `stride` of 0, only checks that it is ASCII. */
export function readTexts(
  bytes: usize,
  starts: usize,
  ends: usize,
  offset: i32,
  width: i32,
  from: i32,
  count: i32,
  texts: usize,
  stride: i32,
  room: i32,
): i32 {
  for (let j = from; j < count; j++) {
    const start = boundAt(starts, j) + offset;
    const length = min(boundAt(ends, j) - start, width);
    if (length > room) return j;
    const target = texts + <usize>(j * stride);
    for (let done = 0; done < select(stride, length, stride); done += 16) {
      const left = max(0, min(length - done, 16));
      const block = v128.bitselect(
        v128.load(bytes + <usize>select(start + done, 0, left)),
        i8x16.splat(SPACE),
        lanesBelow(left),
      );
      if (i8x16.bitmask(block) !== 0) return j;
      if (done + 16 <= stride) v128.store(target + <usize>done, block);
      else if (done < stride) v128.store64_lane(target + <usize>done, block, 0);
    }
  }
  return count;
}

/** The field's bytes, with one more than their number in the last lane, so that no key is all zeros. */
function keyOf(start: usize, length: i32): v128 {
  return i8x16.replace_lane(v128.and(v128.load(start), lanesBelow(length)), 15, <i8>(length + 1));
}

/** The first of the two slots that a key may have. */
function slotsOf(memo: usize, key: v128): usize {
  const hash = (i64x2.extract_lane(key, 0) * 0x2545f4914f6cdd1d + i64x2.extract_lane(key, 1)) * 0x369dea0f31a53f85;
  return memo + <usize>(hash >>> (64 - MEMO_BITS)) * 2 * MEMO_SLOT_BYTES;
}

/** Looks up short fields that `rememberField` has been told about. */
export function recallFields(
  bytes: usize,
  starts: usize,
  ends: usize,
  offset: i32,
  width: i32,
  from: i32,
  count: i32,
  values: usize,
  memo: usize,
): i32 {
  for (let j = from; j < count; j++) {
    const start = boundAt(starts, j) + offset;
    const length = min(boundAt(ends, j) - start, width);
    if (<u32>length > 15) return j;
    const key = keyOf(bytes + <usize>start, length);
    const first = slotsOf(memo, key);
    const slot = select(first + MEMO_SLOT_BYTES, first, v128.any_true(v128.xor(v128.load(first), key)));
    if (v128.any_true(v128.xor(v128.load(slot), key))) return j;
    store<u64>(values + ((<usize>j) << 3), load<u64>(slot, 16));
  }
  return count;
}

export function rememberField(start: usize, length: i32, value: f64, memo: usize): void {
  if (<u32>length > 15) return;
  const key = keyOf(start, length);
  const first = slotsOf(memo, key);
  v128.store(first + MEMO_SLOT_BYTES, v128.load(first));
  store<u64>(first + MEMO_SLOT_BYTES, load<u64>(first, 16), 16);
  v128.store(first, key);
  store<f64>(first, value, 16);
}
