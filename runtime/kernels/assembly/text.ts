// AssemblyScript: scanning text.

/**
 * Passes 16 bytes at a time, for as long as that leaves a record to pass, and returns how many. `state` holds the
 * records still to pass, the lines passed, and whether a quote is open. A negative `quote` stands for none.
 */
export function skipRecords(bytes: usize, length: usize, quote: i32, state: usize): usize {
  let records = load<i32>(state);
  let lines = load<i32>(state, 4);
  let isOpen = load<i32>(state, 8);
  let at: usize = 0;
  for (; at + 16 <= length; at += 16) {
    const block = v128.load(bytes + at);
    const ends = i8x16.bitmask(i8x16.eq(block, i8x16.splat(10)));
    const quotes = quote < 0 ? 0 : i8x16.bitmask(i8x16.eq(block, i8x16.splat(<i8>quote)));
    const quoted = <i32>runningParity(<u64>quotes) ^ -isOpen;
    const found = popcnt(ends & ~quoted);
    if (found >= records) break;
    records -= found;
    lines += popcnt(ends);
    isOpen = (quoted >> 15) & 1;
  }
  store<i32>(state, records);
  store<i32>(state, lines, 4);
  store<i32>(state, isOpen, 8);
  return at;
}

const LINE_FEED = 10;
const CARRIAGE_RETURN = 13;
/** The bytes from one row of `bounds` to the next. Each field has a row of starts, and then a row of ends. */
const ROW_BYTES: usize = 256 * 4;

function controlsAt(address: usize): u32 {
  return i8x16.bitmask(i8x16.le_u(v128.load(address), i8x16.splat(<i8>CARRIAGE_RETURN)));
}

/**
 * Finds up to `limit` lines from `position` on, and returns how many. It stops at one that ends after `end`, or has any
 * other control character. `starts` also gets the start of the line after the last.
 */
export function findLines(bytes: usize, position: i32, end: i32, limit: i32, starts: usize, ends: usize): i32 {
  let line = 0;
  store<i32>(starts, position);
  for (let at = position; at < end && line < limit; ) {
    const controls = controlsAt(bytes + <usize>at) | (controlsAt(bytes + <usize>at + 16) << 16);
    if (controls === 0) {
      at += 32;
      continue;
    }
    at += ctz(controls);
    const pair = <i32>load<u16>(bytes + <usize>at);
    const next = at + 1 + i32(pair === (CARRIAGE_RETURN | (LINE_FEED << 8)));
    if (next > end || load<u8>(bytes + <usize>next - 1) !== LINE_FEED) break;
    store<i32>(ends + ((<usize>line) << 2), at);
    store<i32>(starts + ((<usize>++line) << 2), next);
    at = next;
  }
  return line;
}

/** A bit for each of 64 bytes. */
function bitsOf(a: v128, b: v128, c: v128, d: v128): u64 {
  const low = <u32>(i8x16.bitmask(a) | (i8x16.bitmask(b) << 16));
  return <u64>low | ((<u64>(<u32>(i8x16.bitmask(c) | (i8x16.bitmask(d) << 16)))) << 32);
}

function bitsEqual(a: v128, b: v128, c: v128, d: v128, bytes: v128): u64 {
  return bitsOf(i8x16.eq(a, bytes), i8x16.eq(b, bytes), i8x16.eq(c, bytes), i8x16.eq(d, bytes));
}

/** Each bit becomes the parity of the bits up to it. */
function runningParity(bits: u64): u64 {
  let parity = bits ^ (bits << 1);
  parity ^= parity << 2;
  parity ^= parity << 4;
  parity ^= parity << 8;
  parity ^= parity << 16;
  return parity ^ (parity << 32);
}

/** Stores the places of the three lowest bits, and returns the other bits. */
function listThree(bits: u64, base: i32, list: usize): u64 {
  const second = bits & (bits - 1);
  const third = second & (second - 1);
  store<i32>(list, base + <i32>ctz(bits));
  store<i32>(list, base + <i32>ctz(second), 4);
  store<i32>(list, base + <i32>ctz(third), 8);
  return third & (third - 1);
}

/**
 * Lists the delimiters and control characters outside quotes, but for a control character that follows another. Returns
 * where the list ends: once it has `wanted`, or before any quote that is not one of a pair around a field, or any
 * control character inside them. Which way a line goes on cannot be foreseen, so this hardly branches.
 */
function listSeparators(
  bytes: usize,
  position: i32,
  end: i32,
  wanted: i32,
  delimiter: i32,
  quote: i32,
  list: usize,
): usize {
  const delimiters = i8x16.splat(<i8>delimiter);
  const quoteBytes = i8x16.splat(<i8>quote);
  const lastControl = i8x16.splat(<i8>CARRIAGE_RETURN);
  let to = list;
  let wasInside: u64 = 0;
  let wasSeparator: u64 = 1;
  let wasClosing: u64 = 0;
  let wasEnding: u64 = 0;
  for (let base = position; base < end && to < list + 4 * <usize>wanted; base += 64) {
    const a = v128.load(bytes + <usize>base);
    const b = v128.load(bytes + <usize>base, 16);
    const c = v128.load(bytes + <usize>base, 32);
    const d = v128.load(bytes + <usize>base, 48);
    const quotes = quote < 0 ? 0 : bitsEqual(a, b, c, d, quoteBytes);
    const delimiting = bitsEqual(a, b, c, d, delimiters);
    const controls = bitsOf(
      i8x16.le_u(a, lastControl),
      i8x16.le_u(b, lastControl),
      i8x16.le_u(c, lastControl),
      i8x16.le_u(d, lastControl),
    );
    const inside = runningParity(quotes) ^ wasInside;
    const separators = (delimiting | controls) & ~inside;
    const closing = quotes & ~inside;
    const ending = controls & ~delimiting;
    const faults =
      (controls & inside) |
      (quotes & inside & ~((separators << 1) | wasSeparator)) |
      (((closing << 1) | wasClosing) & ~separators);
    let bits = separators & ~(ending & ((ending << 1) | wasEnding)) & (faults - 1) & ~faults;
    const next = to + 4 * <usize>popcnt(bits);
    for (; to < next; to += 48) {
      bits = listThree(listThree(listThree(listThree(bits, base, to), base, to + 12), base, to + 24), base, to + 36);
    }
    to = next;
    if (faults !== 0) break;
    wasInside = <u64>(<i64>inside >> 63);
    wasSeparator = separators >>> 63;
    wasClosing = closing >>> 63;
    wasEnding = ending >>> 63;
  }
  return to;
}

/**
 * Finds the fields of up to `limit` lines from `position` on, and returns how many lines. It stops at one that ends
 * after `end`, has another number of fields, has a field that starts with `refused`, or has any quote but a pair
 * around a field. For data without quotes, `quote` is -1. `list` is room for 80 more places than the fields have.
 */
export function splitLines(
  bytes: usize,
  position: i32,
  end: i32,
  limit: i32,
  fieldCount: i32,
  delimiter: i32,
  quote: i32,
  refused: i32,
  bounds: usize,
  lineStarts: usize,
  list: usize,
): i32 {
  const listEnd = listSeparators(bytes, position, end, limit * fieldCount, delimiter, quote, list);
  const lineBytes = 4 * <usize>fieldCount;
  let start = position;
  let line = 0;
  store<i32>(lineStarts, position);
  for (let from = list; line < limit && from + lineBytes <= listEnd; ) {
    const opening = <i32>load<u8>(bytes + <usize>start);
    if (opening <= CARRIAGE_RETURN && opening !== delimiter) break;
    let delimiters = 0;
    let byte = 0;
    for (
      let place = bounds + ((<usize>line) << 2), last = from + lineBytes;
      from < last;
      from += 4, place += 2 * ROW_BYTES
    ) {
      const at = load<i32>(from);
      const first = <i32>load<u8>(bytes + <usize>start);
      if (first === refused) return line;
      const marks = i32(first === quote);
      store<i32>(place, start + marks);
      store<i32>(place + ROW_BYTES, at - marks);
      byte = <i32>load<u8>(bytes + <usize>at);
      delimiters += i32(byte === delimiter);
      start = at + 1;
    }
    const isPair = i32(byte === CARRIAGE_RETURN) & i32(load<u8>(bytes + <usize>start) === LINE_FEED);
    start += isPair;
    if (delimiters !== fieldCount - 1 || (isPair | i32(byte === LINE_FEED)) === 0 || start > end) break;
    store<i32>(lineStarts + ((<usize>++line) << 2), start);
  }
  return line;
}
