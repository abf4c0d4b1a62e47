import { numericAmong, StringColumn } from '../../data/column.ts';
import type { CaseReader, ReadRequest, Seeker } from '../../data/source.ts';
import type { InputFile } from '../../host/host.ts';
import { allocateBeside, kernelsFor } from '../../kernels/workspace.ts';
import { plural } from '../../messages/message.ts';
import { SPACE } from '../../text/bytes.ts';
import { cutShort } from '../damage.ts';
import type { CaseBytes } from './byte-streams.ts';
import { type CodedColumn, KernelColumns, type SlotColumn } from './kernel-columns.ts';
import {
  BIAS,
  FILE_SYSMIS,
  FOUR_SPACES,
  RAW_CODE,
  SEGMENT_BYTES,
  SPACES_CODE,
  SYSMIS_CODE,
  slotsFor,
} from './layout.ts';
import type { Header } from './read-records.ts';
import { casesPerRun, Slots } from './slots.ts';
import { BytecodeUnpacker, PlainUnpacker, type Unpacker } from './unpack.ts';

/** What it takes to decode a file's cases. It is plain data, and the same from any starting point. */
export interface CaseLayout extends Pick<Header, 'compression' | 'isLittleEndian' | 'bias' | 'characters'> {
  readonly slotsPerCase: number;
  /** The first slot of each variable, by id. */
  readonly slots: readonly number[];
  /** The number that the file declares to be system-missing. */
  readonly sysmis: number;
  readonly caseCount: number | undefined;
}

/** One test for both RAW_CODE and SPACES_CODE, which system-missing values pass without a mispredicted branch. */
function isNumberCode(code: number): boolean {
  return ((code + 1) | 1) !== 255;
}

/** Decodes four cases at a time for as long as their codes hold their values, and returns the case where it stopped. */
function decodeCodes(
  codes: Uint8Array,
  slot: number,
  step: number,
  numbers: Float64Array,
  values: Float64Array,
  first: number,
  end: number,
): number {
  let i = first;
  for (let k = slot; i + 4 <= end; i = (i + 4) | 0, k = (k + 4 * step) | 0) {
    const a = codes[k];
    const b = codes[(k + step) | 0];
    const c = codes[(k + 2 * step) | 0];
    const d = codes[(k + 3 * step) | 0];
    if (!(isNumberCode(a) && isNumberCode(b) && isNumberCode(c) && isNumberCode(d))) break;
    values[i] = numbers[a];
    values[(i + 1) | 0] = numbers[b];
    values[(i + 2) | 0] = numbers[c];
    values[(i + 3) | 0] = numbers[d];
  }
  return i;
}

/** Decodes the bound columns, and no others, from a stream that starts at a case. */
export class SystemFileReader implements CaseReader {
  readonly seeker: Seeker;
  private readonly slots: Slots;
  private readonly unpacker: Unpacker;
  private readonly targets: KernelColumns<SlotColumn>;
  private readonly numbersByCode: Float64Array;
  /** One very long string as it is stored. */
  private readonly segments: StringColumn;
  private casesRead = 0;
  private isOver = false;
  private hasMisfits = false;

  constructor(
    private readonly file: InputFile,
    private readonly layout: CaseLayout,
    bytes: CaseBytes,
    private readonly request: ReadRequest,
  ) {
    const { slotsPerCase, compression, bias } = layout;
    this.slots = new Slots(
      slotsPerCase,
      Math.min(casesPerRun(slotsPerCase), request.capacity),
      numericAmong(request.columns.values()),
    );
    this.numbersByCode = allocateBeside(this.slots.codes, Float64Array, 256);
    this.unpacker = new (compression === 'none' ? PlainUnpacker : BytecodeUnpacker)(bytes, this.slots);
    this.seeker = {
      size: bytes.size,
      position: () => (this.isOver || this.hasMisfits ? undefined : { ...this.unpacker.mark(), count: this.casesRead }),
      seek: (position) => {
        this.unpacker.resume(position);
        this.casesRead = position.count;
        this.isOver = false;
      },
      skip: (cases) => {
        this.casesRead += cases;
        return this.casesRead < (layout.caseCount ?? Infinity) && this.unpacker.skip(cases * slotsPerCase);
      },
    };
    const targets = Array.from(request.columns, ([id, column]) => ({ column, slot: layout.slots[id] }));
    const isInReach = !!kernelsFor(this.slots.codes, this.numbersByCode);
    this.targets = new KernelColumns(
      targets,
      this.slots,
      layout.isLittleEndian && isInReach,
      compression !== 'none' && bias === BIAS,
    );
    for (let code = 0; code < 256; code++) this.numbersByCode[code] = code === SYSMIS_CODE ? Number.NaN : code - bias;
    const widest = targets.reduce(
      (w, { column }) => (column instanceof StringColumn ? Math.max(w, column.width) : w),
      0,
    );
    this.segments = new StringColumn(8 * slotsFor(widest), 1);
  }

  read(): number {
    const { perCase, cases } = this.slots;
    const { caseCount = Infinity } = this.layout;
    let filled = 0;
    while (filled < this.request.capacity && !this.isOver) {
      const wanted = Math.min(cases, this.request.capacity - filled, caseCount - this.casesRead);
      const found = this.unpacker.next(wanted * perCase);
      const count = Math.floor(found / perCase);
      this.takeCodes(filled, count);
      this.decodeByKernel(filled, count);
      for (const { column, slot } of this.targets.others) {
        if (!(column instanceof StringColumn)) this.decodeNumbers(slot, column, filled, filled + count);
        else if (column.width <= SEGMENT_BYTES) this.decodeStrings(slot, column, filled, filled + count);
        else this.decodeSegments(slot, column, filled, filled + count);
      }
      filled += count;
      this.casesRead += count;
      if (count < wanted || this.casesRead === caseCount) this.finish(found > count * perCase);
    }
    for (const { form } of this.targets.coded) form.held = filled;
    return filled;
  }

  /** A column that turns out to have other values is decoded from then on. */
  private takeCodes(first: number, count: number): void {
    const { targets } = this;
    const { kernels, groups, groupCount, addresses, coded } = targets;
    if (!kernels || groupCount === 0) return;
    kernels.rowsToColumns(groups.byteOffset, groupCount, first, count, this.slots.codes.byteOffset, this.slots.perCase);
    const findFrom = (k: number): number => kernels.findOtherCodes(addresses.byteOffset, k, coded.length, first, count);
    let unfit: Set<CodedColumn> | undefined;
    for (let k = findFrom(0); k < coded.length; k = findFrom(k + 1)) {
      unfit = (unfit ?? new Set()).add(coded[k]);
      coded[k].form.held = first;
      coded[k].form.expand();
    }
    if (!unfit) return;
    targets.setCoded(coded.filter((target) => !unfit.has(target)));
    targets.setValued([...targets.valued, ...unfit]);
  }

  private decodeByKernel(first: number, count: number): void {
    const { kernels, table, valued } = this.targets;
    const { codes, words, perCase } = this.slots;
    const numbers = this.numbersByCode.byteOffset;
    if (
      kernels?.decodeColumns(
        table.byteOffset,
        valued.length,
        first,
        count,
        codes.byteOffset,
        words.byteOffset,
        perCase,
        numbers,
        this.layout.sysmis,
      )
    )
      this.hasMisfits = true;
  }

  private finish(hasPartialCase: boolean): void {
    const { file, casesRead, unpacker } = this;
    const { caseCount, slotsPerCase } = this.layout;
    const { context } = this.request;
    this.isOver = true;
    if (caseCount === undefined) {
      if (hasPartialCase || unpacker.isCut) throw cutShort(file, `in the middle of case ${casesRead + 1}`);
    } else if (casesRead < caseCount) {
      throw cutShort(file, `after ${casesRead} of its ${plural(caseCount, 'case')}`);
    } else if (unpacker.next(slotsPerCase) === slotsPerCase) {
      context.warn(
        `\`${file.name}\` has data after the ${plural(caseCount, 'case')} that it declares, which is not read`,
      );
    }
    if (this.hasMisfits) {
      context.warn(
        `\`${file.name}\` may be damaged: some values are of the wrong type, and are read as missing or blank`,
      );
    }
  }

  private decodeNumbers(slot: number, values: Float64Array, first: number, end: number): void {
    const { codes, view, perCase } = this.slots;
    const { numbersByCode } = this;
    const { isLittleEndian, sysmis } = this.layout;
    const start = decodeCodes(codes, slot, perCase, numbersByCode, values, first, end);
    for (let i = start, k = slot + (start - first) * perCase; i < end; i++, k = (k + perCase) | 0) {
      const code = codes[k];
      if (isNumberCode(code)) {
        values[i] = numbersByCode[code];
      } else if (code === RAW_CODE) {
        const value = view.getFloat64(k << 3, isLittleEndian);
        values[i] = value === FILE_SYSMIS || value === sysmis ? Number.NaN : value;
      } else {
        values[i] = Number.NaN;
        this.hasMisfits = true;
      }
    }
  }

  /** Says whether that went well. */
  private decodeStringsByKernel(
    slot: number,
    { width, stride, bytes }: StringColumn,
    first: number,
    end: number,
  ): boolean {
    const { codes, words, perCase } = this.slots;
    const kernels = this.layout.characters || bytes.buffer !== codes.buffer ? undefined : this.targets.kernels;
    for (let done = 0, k = slot; kernels && done < width; done += 8, k++) {
      const [to, length] = [bytes.byteOffset + first * stride + done, Math.min(8, width - done)];
      if (
        !kernels.decodeTexts(codes.byteOffset + k, words.byteOffset + 8 * k, perCase, end - first, to, stride, length)
      )
        return false;
    }
    return kernels !== undefined;
  }

  private decodeStrings(slot: number, column: StringColumn, first: number, end: number): void {
    if (this.decodeStringsByKernel(slot, column, first, end)) return;
    const { perCase } = this.slots;
    const { width, stride, bytes, words } = column;
    for (let part = 0; part < stride >> 3; part++) {
      this.decodeText(slot + part, perCase, end - first, words, (first * stride + 8 * part) >> 2, stride >> 2);
    }
    // Files may hold anything beyond a string's width, but columns are compared by whole words.
    for (let k = width; k < stride; k++)
      for (let at = first * stride + k; at < end * stride; at += stride) bytes[at] = SPACE;
  }

  private decodeSegments(slot: number, column: StringColumn, first: number, end: number): void {
    const { bytes, words } = this.segments;
    const { width, stride } = column;
    const slotCount = slotsFor(width);
    for (let i = first; i < end; i++) {
      this.decodeText(slot + (i - first) * this.slots.perCase, 1, slotCount, words, 0, 2);
      for (let done = 0, from = 0; done < width; done += SEGMENT_BYTES, from += 256) {
        column.bytes.set(bytes.subarray(from, from + Math.min(SEGMENT_BYTES, width - done)), i * stride + done);
      }
    }
  }

  private translate(slot: number, step: number, count: number, characters: Uint8Array): void {
    const { view } = this.slots;
    for (let k = slot; k < slot + count * step; k += step) {
      for (let at = 8 * k; at < 8 * k + 8; at++) view.setUint8(at, characters[view.getUint8(at)]);
    }
  }

  /** Copies `count` slots of text, each `step` after the last, to pairs of words each `wordStep` after the last. */
  private decodeText(
    slot: number,
    step: number,
    count: number,
    target: Int32Array,
    start: number,
    wordStep: number,
  ): void {
    const { codes, words } = this.slots;
    if (this.layout.characters) this.translate(slot, step, count, this.layout.characters);
    for (let n = 0, k = slot, at = start; n < count; n++, k += step, at += wordStep) {
      const code = codes[k];
      if (code === RAW_CODE) {
        target[at] = words[2 * k];
        target[at + 1] = words[2 * k + 1];
      } else if (code === SPACES_CODE) {
        target[at] = target[at + 1] = FOUR_SPACES;
      } else {
        // The code for the number 0 also stands for eight zero bytes.
        const isZero = code === this.layout.bias;
        target[at] = target[at + 1] = isZero ? 0 : FOUR_SPACES;
        this.hasMisfits ||= !isZero;
      }
    }
  }
}
