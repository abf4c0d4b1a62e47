import type { Context } from '../engine/context.ts';
import { bytesPerValue, type Column, MAX_BATCH_CASES } from './column.ts';
import type { PackedBatch } from './packed.ts';

/** Where a dataset's cases come from: a file, stored columns, or an operation on other sources. */
export interface CaseSource {
  /** The variables whose columns it can fill. */
  readonly variableIds: ReadonlySet<number>;
  /** Whether reading again is cheap and has no effects, so that there is no need to store its cases. */
  readonly repeatable: boolean;
  /** An upper limit on the number of cases, if one is known. It only serves to size batches. */
  readonly maxCases?: number;
  /** How many merges lie one on another in it, each of which reading it would repeat. */
  readonly mergeDepth?: number;
  /** How many cases make a segment, if not `SEGMENT_CASES`. It must depend on the data alone. */
  readonly segmentCases?: number;
  open(request: ReadRequest): CaseReader;
}

/** A place between two cases of a file, as plain data. */
export interface Position {
  readonly offset: number;
  /** The lines or the cases before it. */
  readonly count: number;
  /** Whatever else the reader needs to go on from there. */
  readonly extra?: unknown;
}

/** Lets threads read different parts of a file. */
export interface Seeker {
  /** About the offset of the end. */
  readonly size: number;
  /** Undefined where reading could not be taken up again. */
  position(): Position | undefined;
  seek(position: Position): void;
  /** Passes cases quickly, and says whether there were that many. It may guess. */
  skip(cases: number): boolean;
}

export interface ReadRequest {
  /** The columns to fill, by variable id. Other variables need not be decoded. */
  readonly columns: ReadonlyMap<number, Column>;
  /** The length of every column: a power of two. */
  readonly capacity: number;
  /** For settings, and for warnings about the data. */
  readonly context: Context;
  /** For a source whose reading has effects: the most cases that the next batch should have, within N OF CASES. */
  readonly wanted?: () => number;
  /** For a store that is read beside another source: how many cases the next batch must have. */
  readonly exactly?: () => number;
  /** Whether what is done with the cases makes their order of arrival visible, as random numbers do. */
  readonly isOrdered?: boolean;
}

export interface CaseReader {
  /** Fills the columns from index 0 with the next cases. Returns how many, and 0 only at the end. */
  read(): number;
  /**
   * The segment that the last batch belongs to; by default, its run of `SEGMENT_CASES` cases. Procedures accumulate
   * each segment apart and merge them in order, so a result does not depend on who read which segment.
   */
  readonly segment?: number;
  /** Called after the last case that is wanted, unless the pass fails. */
  complete?(): void;
  close?(): void;
  readonly seeker?: Seeker;
}

export const SEGMENT_CASES = 65536;

const MIN_CAPACITY = 8;
/** A batch may take up to so many bytes to have more than so many cases. The fewer it has, the more its calls weigh. */
const BATCH_LIMITS = [
  [2 ** 22, 1024],
  [3 * 2 ** 22, 256],
  [2 ** 25, MIN_CAPACITY],
];

/** How many cases go in a batch: few enough for the columns in use to stay in the processor's cache. */
export function batchCapacity(widths: readonly number[], extraColumns = 0, maxCases = Infinity): number {
  const caseBytes = widths.reduce((sum, width) => sum + bytesPerValue(width), 8 * extraColumns);
  let capacity = MAX_BATCH_CASES;
  for (const [bytes, cases] of BATCH_LIMITS) while (capacity > cases && capacity * caseBytes > bytes) capacity /= 2;
  while (capacity > MIN_CAPACITY && capacity / 2 >= maxCases) capacity /= 2;
  return capacity;
}

export function emptySource(): CaseSource {
  return { variableIds: new Set(), repeatable: true, maxCases: 0, open: () => ({ read: () => 0 }) };
}

/** Takes batches from its columns, and then gives them back as a source. */
export interface CaseSink {
  /** By variable id. */
  readonly columns: ReadonlyMap<number, Column>;
  /** Takes the cases that are in the columns now. */
  append(count: number, segment: number): void;
  /** Takes cases that were packed from such columns, and may keep their bytes. */
  accept(batch: PackedBatch, segment: number): void;
  finish(): CaseSource;
}

const SEGMENT_BYTES = 2 ** 22;
const MIN_SEGMENT_CASES = 1024;

/** The size of a segment for a file with cases of about this many bytes: a power of two. */
export function segmentCasesFor(caseBytes: number): number {
  return Math.max(MIN_SEGMENT_CASES, Math.min(SEGMENT_CASES, 2 ** Math.round(Math.log2(SEGMENT_BYTES / caseBytes))));
}
