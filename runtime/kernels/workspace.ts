import { toByteArray } from '../text/bytes.ts';
import { KERNELS_BASE64, MEMORY_FLAGS_OFFSET } from './binary.ts';

/*
 * The hottest loops over columns also exist in WebAssembly SIMD, written in assembly/. They can reach only the memory
 * of their workspace, and import nothing else. Each has a JavaScript twin that gives the same bits, for small data
 * and for machines without WebAssembly.
 */

/** Arguments that name arrays are their `byteOffset`s. See assembly/ for what each does. */
export interface Kernels {
  recode(...addressesAndValues: number[]): void;
  recodeCodes(source: number, target: number, count: number, results: number): number;
  tally(
    source: number,
    counts: number,
    sums: number,
    count: number,
    rules: number,
    ruleCount: number,
    takesSysmis: number,
  ): void;
  gather(source: number, indexes: number, count: number, target: number): void;
  encodeRun(values: number, count: number, codes: number): number;
  decodeRun(codes: number, count: number, values: number): void;
  encodeColumns(...addressesAndBounds: number[]): void;
  decodeColumns(...addressesAndBounds: number[]): number;
  columnsToRows(groups: number, groupCount: number, skip: number, count: number, rows: number, step: number): void;
  rowsToColumns(groups: number, groupCount: number, skip: number, count: number, rows: number, step: number): void;
  findOtherCodes(addresses: number, start: number, columnCount: number, skip: number, count: number): number;
  planKeeping(indexes: number, kept: number, count: number, plan: number): void;
  keepCodes(codes: number, count: number, plan: number): void;
  translateCodes(source: number, target: number, count: number, table: number): void;
  tallyCodes(source: number, count: number, set: number, counts: number, sums: number): void;
  drainTallies(counts: number, sums: number, count: number, countTotals: number, sumTotals: number): void;
  unpackBlocks(cursor: number, lastStart: number, wanted: number, codes: number, slots: number): void;
  skipBlocks(cursor: number, lastStart: number, wanted: number): void;
  skipRecords(bytes: number, length: number, quote: number, state: number): number;
  findLines(bytes: number, position: number, end: number, limit: number, starts: number, ends: number): number;
  splitLines(...addressesAndBytes: number[]): number;
  readNumbers(...addressesAndBounds: number[]): number;
  readBriefNumbers(...addressesAndBounds: number[]): number;
  readShortNumbers(...addressesAndBounds: number[]): number;
  readTexts(...addressesAndBounds: number[]): number;
  recallFields(...addressesAndBounds: number[]): number;
  rememberField(start: number, length: number, value: number, memo: number): void;
  recallKeys(...addressesAndBounds: number[]): number;
  rememberKey(...addressesAndValues: number[]): number;
  screen(values: number, test: number, first: number, end: number, weights: number): void;
  addMoments(...addressesAndValues: number[]): void;
  recallCodes(xs: number, ys: number, first: number, end: number, entries: number, numbers: number): number;
  centre(...addressesAndValues: number[]): void;
  centreWholes(...addressesAndValues: number[]): number;
  addWholePair(xs: number, ys: number, count: number, sums: number): void;
  addRows(...addressesAndBounds: number[]): void;
  countByGroup(...addressesAndBounds: number[]): void;
  sumByGroup(...addressesAndBounds: number[]): void;
  pickByGroup(...addressesAndBounds: number[]): void;
  sortByGroup(...addressesAndBounds: number[]): void;
  addColumn(values: number, first: number, end: number, totals: number): void;
  keepUsableWeights(values: number, test: number, count: number, weights: number): number;
  findSpan(values: number, count: number, span: number): number;
  addToWords(...addressesAndValues: number[]): void;
  sortByDigit(...addressesAndBounds: number[]): void;
  decodeTexts(
    codes: number,
    slots: number,
    step: number,
    count: number,
    texts: number,
    stride: number,
    length: number,
  ): number;
  encodeTexts(texts: number, stride: number, count: number, codes: number, slots: number, step: number): void;
  addPairs(...addressesAndBounds: number[]): void;
  packBlocks(codes: number, slots: number, count: number, output: number): number;
}

export interface WasmMemory {
  readonly buffer: ArrayBuffer;
}

/** The part of the platform's WebAssembly that is used here. */
interface Wasm {
  Module: new (bytes: Uint8Array) => object;
  Memory: new (limits: { initial: number; maximum: number; shared: boolean }) => WasmMemory;
  Instance: new (module: object, imports: object) => { readonly exports: Kernels };
}

export type ArrayType<View> = { readonly BYTES_PER_ELEMENT: number } & (new (
  length: number,
) => View) &
  (new (
    buffer: ArrayBuffer,
    offset: number,
    length: number,
  ) => View);

/** Only what is touched takes up memory. From 32 MB on, V8 would start a collection. */
const USUAL_BYTES = 30 * 2 ** 20;
const PAGE_BYTES = 2 ** 16;
/** Columns that lay exactly a power of two apart would compete for the same lines of the cache. */
const ALIGNMENT = 64;

/** Kernels may read this far beyond an array, and ignore what they find. */
const OVERREACH = 2 ** 17;

const workspaces = /* @__PURE__ */ new WeakMap<ArrayBufferLike, Workspace>();
/** By the flags of their memory. */
const kernelModules: object[] = [];
const PRIVATE_FLAGS = 1;
const SHARED_FLAGS = 3;

function wasm(): Wasm {
  return (globalThis as unknown as { WebAssembly: Wasm }).WebAssembly;
}

export function kernelsOn(memory: WasmMemory): Kernels {
  const { Module, Instance } = wasm();
  const flags = memory.buffer instanceof ArrayBuffer ? PRIVATE_FLAGS : SHARED_FLAGS;
  kernelModules[flags] ??= new Module(
    toByteArray(atob(KERNELS_BASE64)).fill(flags, MEMORY_FLAGS_OFFSET, MEMORY_FLAGS_OFFSET + 1),
  );
  return new Instance(kernelModules[flags], { env: { memory } }).exports;
}

/** Memory for the columns of one pass, with kernels that work on it. */
export class Workspace {
  private used = ALIGNMENT;
  private readonly buffer: ArrayBuffer;
  readonly kernels: Kernels;

  private constructor(readonly memory: WasmMemory) {
    this.buffer = memory.buffer;
    this.kernels = kernelsOn(memory);
    workspaces.set(this.buffer, this);
  }

  /** Undefined where WebAssembly is absent, or is refused its address space. */
  static create(bytes = USUAL_BYTES, shared = false): Workspace | undefined {
    try {
      const pages = Math.ceil((bytes + OVERREACH) / PAGE_BYTES);
      return new Workspace(new (wasm().Memory)({ initial: pages, maximum: pages, shared }));
    } catch {
      return undefined;
    }
  }

  get room(): number {
    return this.buffer.byteLength - OVERREACH - this.used;
  }

  /** An array of zeros, in the workspace if it has room. */
  allocate<View>(type: ArrayType<View>, length: number): View {
    const size = (length * type.BYTES_PER_ELEMENT + 2 * ALIGNMENT - 1) & -ALIGNMENT;
    if (!(size > 0 && size <= this.room)) return new type(length);
    this.used += size;
    return new type(this.buffer, this.used - size, length);
  }
}

export function workspaceOf(array: ArrayBufferView | undefined): Workspace | undefined {
  return array && workspaces.get(array.buffer);
}

/** An array of zeros, in the same workspace as `neighbour` if it can be. */
export function allocateBeside<View>(
  neighbour: ArrayBufferView | undefined,
  type: ArrayType<View>,
  length: number,
): View {
  return workspaceOf(neighbour)?.allocate(type, length) ?? new type(length);
}

/** The kernels that can reach all of these arrays, if there are any. */
export function kernelsFor(first: ArrayBufferView, ...others: readonly ArrayBufferView[]): Kernels | undefined {
  return others.every(({ buffer }) => buffer === first.buffer) ? workspaceOf(first)?.kernels : undefined;
}
