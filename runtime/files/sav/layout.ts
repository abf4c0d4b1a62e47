/*
 * A system file is a header, dictionary records, and then the cases. A case is a row of eight-byte *slots*: one for a
 * number, and one for every eight bytes of a string. Compression gives each slot a one-byte code, in blocks of eight
 * codes, each block followed by the raw slots that its codes call for.
 */
import type { Alignment, Level, Role } from '../../data/variable.ts';

export type Compression = 'none' | 'bytecode' | 'zlib';

/** These lists are in the order of the numbers that stand for their items in a file. */
export const COMPRESSIONS: readonly Compression[] = ['none', 'bytecode', 'zlib'];
export const ALIGNMENTS: readonly Alignment[] = ['left', 'right', 'center'];
export const ROLES: readonly Role[] = ['input', 'target', 'both', 'none', 'partition', 'split'];
/** Numbered from 1. */
export const LEVELS: readonly Level[] = ['nominal', 'ordinal', 'scale'];

export const ROLE_ATTRIBUTE = '$@Role';

export const RECORD = { variable: 2, labels: 3, labelledVariables: 4, documents: 6, extension: 7, end: 999 } as const;

export const EXTENSION = {
  integerInfo: 3,
  floatInfo: 4,
  responseSets: 7,
  productInfo: 10,
  display: 11,
  longNames: 13,
  veryLongStrings: 14,
  caseCount: 16,
  fileAttributes: 17,
  variableAttributes: 18,
  countedResponseSets: 19,
  encoding: 20,
  longStringLabels: 21,
  longStringMissing: 22,
} as const;

/** The codes from 1 to 251 stand for whole numbers, less the bias. */
export const PADDING_CODE = 0;
export const END_CODE = 252;
export const RAW_CODE = 253;
export const SPACES_CODE = 254;

export const FILE_SYSMIS = -1.7976931348623157e308;
export const FILE_HIGHEST = 1.7976931348623157e308;
export const FILE_LOWEST = -1.7976931348623155e308;

export const FOUR_SPACES = 0x20202020;

/** A wider string is stored as several variables, its *segments*. Each holds this many bytes in 32 slots. */
export const SEGMENT_BYTES = 255;

/** The widths of the variables that stand for one. Their number allows for only 252 bytes in each. */
export function segmentWidths(width: number): number[] {
  if (width <= SEGMENT_BYTES) return [width];
  const full = Math.ceil(width / 252) - 1;
  return [...new Array<number>(full).fill(SEGMENT_BYTES), width - 252 * full];
}

export function slotsFor(width: number): number {
  if (width > SEGMENT_BYTES) return segmentWidths(width).reduce((sum, part) => sum + slotsFor(part), 0);
  return width === 0 ? 1 : (width + 7) >> 3;
}

/** Nonzero if any byte of the word is zero. */
export function hasZeroByte(word: number): number {
  return (word - 0x01010101) & ~word & 0x80808080;
}

/** The top bit of each byte of the word that is `RAW_CODE`. */
export function rawCodeBits(word: number): number {
  const differences = word ^ 0xfdfdfdfd;
  return ~(((differences & 0x7f7f7f7f) + 0x7f7f7f7f) | differences | 0x7f7f7f7f);
}

/** Which byte of a word holds the lowest of these bits. */
export function firstByteOf(bits: number): number {
  return (31 - Math.clz32(bits & -bits)) >> 3;
}

export { BIAS, SYSMIS_CODE } from '../../data/coded-form.ts';
