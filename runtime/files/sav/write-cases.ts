import { CODES_AT_ONCE, type CodedForm, codedFormOf, codeOf } from '../../data/coded-form.ts';
import { type Column, numericAmong, StringColumn } from '../../data/column.ts';
import { allocateBeside, type Kernels, kernelsFor } from '../../kernels/workspace.ts';
import type { ByteSink } from './byte-sinks.ts';
import { KernelColumns, type SlotColumn } from './kernel-columns.ts';
import {
  FILE_SYSMIS,
  FOUR_SPACES,
  firstByteOf,
  PADDING_CODE,
  RAW_CODE,
  rawCodeBits,
  SEGMENT_BYTES,
  SPACES_CODE,
  slotsFor,
} from './layout.ts';
import { casesPerRun, Slots } from './slots.ts';

/** Packed cases are written once there are this many words of them. */
const OUTPUT_WORDS = 2 ** 16;

interface Target extends SlotColumn {
  readonly segments?: StringColumn;
}

/** Encodes cases column by column into `Slots`, and packs each full run of them. */
export class CaseEncoder {
  casesWritten = 0;
  private readonly slots: Slots;
  private readonly targets: KernelColumns<Target>;
  /** The kernels' columns that have no coded form, and the forms of the other columns. */
  private readonly uncoded: readonly SlotColumn[];
  private readonly forms: readonly CodedForm[];
  private readonly kernels: Kernels | undefined;
  private readonly output: Int32Array;
  private outputLength = 0;
  private casesHeld = 0;

  constructor(
    columns: readonly Column[],
    private readonly isCompressed: boolean,
    private sink: ByteSink,
  ) {
    const targets: Target[] = [];
    let slot = 0;
    for (const column of columns) {
      const width = column instanceof StringColumn ? column.width : 0;
      const segments = width > SEGMENT_BYTES ? new StringColumn(8 * slotsFor(width), 1) : undefined;
      targets.push({ column, slot, segments });
      slot += slotsFor(width);
    }
    this.slots = new Slots(slot, casesPerRun(slot), numericAmong(columns));
    const { codes, words } = this.slots;
    // A whole run can follow the point at which the output is due to be written.
    this.output = allocateBeside(
      codes,
      Int32Array,
      isCompressed ? OUTPUT_WORDS + Math.ceil((9 * codes.length) / 4) + 18 : 0,
    );
    this.kernels = isCompressed ? kernelsFor(codes, words, this.output) : undefined;
    this.targets = new KernelColumns(targets, this.slots, isCompressed, true);
    this.uncoded = this.targets.valued;
    this.forms = this.targets.others.flatMap(({ column }) => codedFormOf(column) ?? []);
  }

  write(count: number, start: number): void {
    const { perCase, cases, codes, words } = this.slots;
    const hasCodes = this.sortOut(count, start);
    const { kernels, groups, groupCount, table, valued, others } = this.targets;
    for (let first = start, last = start + count; first < last; ) {
      const end = Math.min(last, first + cases - this.casesHeld);
      const base = this.casesHeld * perCase;
      const bulk = (end - first) & ~7;
      const [codesAt, slotsAt] = [codes.byteOffset + base, words.byteOffset + 8 * base];
      if (hasCodes) kernels?.columnsToRows(groups.byteOffset, groupCount, first, end - first, codesAt, perCase);
      if (bulk > 0) kernels?.encodeColumns(table.byteOffset, valued.length, first, bulk, codesAt, slotsAt, perCase);
      for (let k = 0; k < valued.length && first + bulk < end; k++) {
        this.compressNumbers(
          valued[k].column as Float64Array,
          first + bulk,
          end,
          base + valued[k].slot + bulk * perCase,
        );
      }
      for (const { column, slot, segments } of others) {
        if (segments) this.encodeSegments(column as StringColumn, segments, first, end, base + slot);
        else if (column instanceof StringColumn) this.encodeStrings(column, first, end, base + slot);
        else if (this.isCompressed) this.compressNumbers(column, first, end, base + slot);
        else this.copyNumbers(column, first, end, base + slot);
      }
      this.casesHeld += end - first;
      if (this.casesHeld === cases) this.flushRun();
      first = end;
    }
    this.casesWritten += count;
  }

  /** Decides which columns go as values this time, over whatever their codes leave in the slots. Says whether any go as codes. */
  private sortOut(count: number, start: number): boolean {
    const { targets, uncoded } = this;
    const { coded } = targets;
    for (const form of this.forms) form.expand();
    const isBulk = start === 0 && count >= CODES_AT_ONCE;
    if (!isBulk) for (const { form } of coded) form.expand();
    const valued = isBulk ? coded.filter(({ form }) => !form.encode(count)) : coded;
    if (isBulk || targets.valued.length < uncoded.length + coded.length) targets.setValued([...uncoded, ...valued]);
    return valued.length < coded.length;
  }

  flush(): void {
    if (this.casesHeld > 0) this.flushRun();
    if (this.outputLength > 0) this.flushOutput(this.outputLength);
    this.outputLength = 0;
  }

  redirect(write: (bytes: Uint8Array) => void): void {
    this.sink = { write };
  }

  append(pieces: readonly Uint8Array[], count: number): void {
    for (const piece of pieces) this.sink.write(piece);
    this.casesWritten += count;
  }

  finish(): void {
    this.flush();
    this.sink.finish?.();
  }

  private compressNumbers(values: Float64Array, first: number, end: number, slot: number): void {
    const { codes, view, perCase } = this.slots;
    for (let i = first, k = slot; i < end; i++, k += perCase) {
      const code = codeOf(values[i]);
      codes[k] = code < 0 ? RAW_CODE : code;
      if (code < 0) view.setFloat64(k << 3, values[i], true);
    }
  }

  private copyNumbers(values: Float64Array, first: number, end: number, slot: number): void {
    const { view, perCase } = this.slots;
    for (let i = first, k = slot; i < end; i++, k += perCase) {
      view.setFloat64(k << 3, Number.isNaN(values[i]) ? FILE_SYSMIS : values[i], true);
    }
  }

  private encodeStrings({ words: source, stride }: StringColumn, first: number, end: number, slot: number): void {
    const { codes, words, perCase } = this.slots;
    const parts = stride >> 3;
    const kernels = source.buffer === codes.buffer ? this.kernels : undefined;
    if (kernels) {
      for (let k = slot, from = source.byteOffset + first * stride; k < slot + parts; k++, from += 8)
        kernels.encodeTexts(from, stride, end - first, codes.byteOffset + k, words.byteOffset + 8 * k, perCase);
      return;
    }
    for (let i = first, at = first * 2 * parts, start = slot; i < end; i++, start += perCase) {
      for (let k = start; k < start + parts; k++, at += 2) {
        const low = source[at];
        const high = source[at + 1];
        codes[k] = low === FOUR_SPACES && high === FOUR_SPACES ? SPACES_CODE : RAW_CODE;
        words[2 * k] = low;
        words[2 * k + 1] = high;
      }
    }
  }

  private encodeSegments(column: StringColumn, segments: StringColumn, first: number, end: number, slot: number): void {
    const { bytes, width, stride } = column;
    for (let i = first; i < end; i++) {
      for (let done = 0, to = 0; done < width; done += SEGMENT_BYTES, to += 256) {
        segments.bytes.set(bytes.subarray(i * stride + done, i * stride + Math.min(done + SEGMENT_BYTES, width)), to);
      }
      this.encodeStrings(segments, 0, 1, slot + (i - first) * this.slots.perCase);
    }
  }

  private flushRun(): void {
    const count = this.casesHeld * this.slots.perCase;
    this.casesHeld = 0;
    if (this.isCompressed) this.pack(count);
    else this.sink.write(this.slots.bytes(count));
  }

  /** A full run has a multiple of eight cases, so only the last block before a flush needs padding. */
  private pack(count: number): void {
    const { output } = this;
    const { codes, codeView, words } = this.slots;
    codes.fill(PADDING_CODE, count, count + 8);
    let p = this.outputLength;
    if (this.kernels) {
      p =
        (this.kernels.packBlocks(codes.byteOffset, words.byteOffset, count, output.byteOffset + 4 * p) -
          output.byteOffset) >>
        2;
    }
    for (let n = this.kernels ? count : 0; n < count; n += 8) {
      const low = codeView.getInt32(n, true);
      const high = codeView.getInt32(n + 4, true);
      output[p++] = low;
      output[p++] = high;
      for (let half = 0, word = low; half < 8; half += 4, word = high) {
        for (let bits = rawCodeBits(word); bits !== 0; bits &= bits - 1) {
          const at = (n + half + firstByteOf(bits)) << 1;
          output[p++] = words[at];
          output[p++] = words[at + 1];
        }
      }
    }
    if (p >= OUTPUT_WORDS) this.flushOutput(p);
    this.outputLength = p >= OUTPUT_WORDS ? 0 : p;
  }

  private flushOutput(words: number): void {
    this.sink.write(new Uint8Array(this.output.buffer, this.output.byteOffset, 4 * words));
  }
}
