// AssemblyScript: turning eight columns of one-byte codes into rows of eight bytes, and back. The functions take sixteen
// cases at a time, and so may go beyond `count`. A group is nine words: its place in a row, and its columns' addresses.
// `skip` cases of the columns are passed, and the rows lie `step` bytes apart.

const GROUP_BYTES: usize = 36;

function lowBytes(a: v128, b: v128): v128 {
  return i8x16.shuffle(a, b, 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23);
}

function highBytes(a: v128, b: v128): v128 {
  return i8x16.shuffle(a, b, 8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31);
}

function lowPairs(a: v128, b: v128): v128 {
  return i16x8.shuffle(a, b, 0, 8, 1, 9, 2, 10, 3, 11);
}

function highPairs(a: v128, b: v128): v128 {
  return i16x8.shuffle(a, b, 4, 12, 5, 13, 6, 14, 7, 15);
}

function lowWords(a: v128, b: v128): v128 {
  return i32x4.shuffle(a, b, 0, 4, 1, 5);
}

function highWords(a: v128, b: v128): v128 {
  return i32x4.shuffle(a, b, 2, 6, 3, 7);
}

function columnAt(columns: usize, k: usize, i: usize): usize {
  return <usize>load<u32>(columns + 4 * k) + i;
}

function storeFourRows(row: usize, step: usize, left: v128, right: v128): void {
  v128.store64_lane(row, lowWords(left, right), 0);
  v128.store64_lane(row + step, lowWords(left, right), 1);
  v128.store64_lane(row + 2 * step, highWords(left, right), 0);
  v128.store64_lane(row + 3 * step, highWords(left, right), 1);
}

function groupToRows(columns: usize, skip: usize, count: usize, rows: usize, step: usize): void {
  for (let i = skip, row = rows; i < skip + count; i += 16, row += 16 * step) {
    const a = v128.load(columnAt(columns, 0, i));
    const b = v128.load(columnAt(columns, 1, i));
    const c = v128.load(columnAt(columns, 2, i));
    const d = v128.load(columnAt(columns, 3, i));
    const e = v128.load(columnAt(columns, 4, i));
    const f = v128.load(columnAt(columns, 5, i));
    const g = v128.load(columnAt(columns, 6, i));
    const h = v128.load(columnAt(columns, 7, i));
    storeEightRows(row, step, lowBytes(a, b), lowBytes(c, d), lowBytes(e, f), lowBytes(g, h));
    storeEightRows(row + 8 * step, step, highBytes(a, b), highBytes(c, d), highBytes(e, f), highBytes(g, h));
  }
}

function storeEightRows(row: usize, step: usize, ab: v128, cd: v128, ef: v128, gh: v128): void {
  storeFourRows(row, step, lowPairs(ab, cd), lowPairs(ef, gh));
  storeFourRows(row + 4 * step, step, highPairs(ab, cd), highPairs(ef, gh));
}

function twoRows(row: usize, step: usize): v128 {
  return lowBytes(v128.load64_zero(row), v128.load64_zero(row + step));
}

function storeTwoColumns(columns: usize, i: usize, early: v128, late: v128): void {
  v128.store(columnAt(columns, 0, i), i64x2.shuffle(early, late, 0, 2));
  v128.store(columnAt(columns, 1, i), i64x2.shuffle(early, late, 1, 3));
}

/** Each vector has four cases of four columns. */
function storeFourColumns(columns: usize, i: usize, a: v128, b: v128, c: v128, d: v128): void {
  storeTwoColumns(columns, i, lowWords(a, b), lowWords(c, d));
  storeTwoColumns(columns + 8, i, highWords(a, b), highWords(c, d));
}

function rowsToGroup(columns: usize, skip: usize, count: usize, rows: usize, step: usize): void {
  for (let i = skip, row = rows; i < skip + count; i += 16, row += 16 * step) {
    const a = twoRows(row, step);
    const b = twoRows(row + 2 * step, step);
    const c = twoRows(row + 4 * step, step);
    const d = twoRows(row + 6 * step, step);
    const e = twoRows(row + 8 * step, step);
    const f = twoRows(row + 10 * step, step);
    const g = twoRows(row + 12 * step, step);
    const h = twoRows(row + 14 * step, step);
    storeFourColumns(columns, i, lowPairs(a, b), lowPairs(c, d), lowPairs(e, f), lowPairs(g, h));
    storeFourColumns(columns + 16, i, highPairs(a, b), highPairs(c, d), highPairs(e, f), highPairs(g, h));
  }
}

/** The last group may reach into the next row, so it goes first and the others write over that. */
export function columnsToRows(
  groups: usize,
  groupCount: usize,
  skip: usize,
  count: usize,
  rows: usize,
  step: usize,
): void {
  for (let at = groups + groupCount * GROUP_BYTES; at > groups; ) {
    at -= GROUP_BYTES;
    groupToRows(at + 4, skip, count, rows + <usize>load<u32>(at), step);
  }
}

export function rowsToColumns(
  groups: usize,
  groupCount: usize,
  skip: usize,
  count: usize,
  rows: usize,
  step: usize,
): void {
  for (let at = groups; at < groups + groupCount * GROUP_BYTES; at += GROUP_BYTES) {
    rowsToGroup(at + 4, skip, count, rows + <usize>load<u32>(at), step);
  }
}
