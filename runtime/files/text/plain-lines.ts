import { allocateBeside, type Kernels, kernelsFor } from '../../kernels/workspace.ts';
import type { Field } from './field.ts';
import { FieldRun, neighbourOf, RUN_LINES } from './field-run.ts';
import { DELIMITER, type FieldSplitter, QUOTE } from './field-splitter.ts';
import type { Lines } from './lines.ts';

const ANY_WIDTH = 2 ** 30;
const MAX_FIELDS = 4096;
const SPARE_SEPARATORS = 80;

/**
 * Reads the commonest kind of delimited line with kernels: one delimiter, at most one kind of quote, and exactly one
 * field for each variable. It first finds the fields of a run of lines, and then reads one field of them all at a time.
 */
export class PlainLines {
  private constructor(
    private readonly lines: Lines,
    private readonly runs: readonly FieldRun[],
    /** Where each line of the run starts, and then where the last one ends. */
    private readonly lineStarts: Int32Array,
    private readonly split: (position: number, limit: number) => number,
    private readonly bytes: Uint8Array,
  ) {}

  /** `marks` has each field's decimal mark, or -1 if it holds no plain numbers. */
  static for(
    lines: Lines,
    { kinds, separators }: FieldSplitter,
    fields: readonly Field[],
    marks: Int32Array,
    blank: number,
  ): PlainLines | undefined {
    const bytesOfKind = (wanted: number): number[] => [...kinds.keys()].filter((byte) => kinds[byte] === wanted);
    const [delimiters, quotes] = [bytesOfKind(DELIMITER), bytesOfKind(QUOTE)];
    const isPlain = delimiters.length === 1 && quotes.length <= 1 && bytesOfKind(0).length === 255 - quotes.length;
    const neighbour = neighbourOf(fields);
    // An absent last field is system-missing whatever SET BLANKS says.
    if (!isPlain || !neighbour || !Number.isNaN(blank) || lines.endsAtReturn || fields.length > MAX_FIELDS)
      return undefined;
    const bytes = lines.moveBeside(neighbour);
    const lineStarts = allocateBeside(bytes, Int32Array, RUN_LINES + 1);
    const bounds = allocateBeside(bytes, Int32Array, 2 * RUN_LINES * fields.length);
    const list = allocateBeside(bytes, Int32Array, RUN_LINES * fields.length + SPARE_SEPARATORS);
    const kernels: Kernels | undefined = kernelsFor(bytes, lineStarts, bounds, list);
    if (!kernels) return undefined;
    const runs = fields.map((field, k) => {
      const [starts, ends] = [2 * k, 2 * k + 1].map((row) => bounds.subarray(row * RUN_LINES, (row + 1) * RUN_LINES));
      return new FieldRun(
        field,
        bytes,
        { starts, ends, offset: 0, width: ANY_WIDTH },
        marks[k] < 0 ? undefined : { mark: marks[k], impliedDecimals: 0, blank },
      );
    });
    const [delimiter] = delimiters;
    const quote = quotes[0] ?? -1;
    const refused = separators.trimsStart ? 0x20 : -1;
    const split = (position: number, limit: number): number =>
      kernels.splitLines(
        bytes.byteOffset,
        position,
        lines.filled - 1,
        limit,
        fields.length,
        delimiter,
        quote,
        refused,
        bounds.byteOffset,
        lineStarts.byteOffset,
        list.byteOffset,
      );
    return new PlainLines(lines, runs, lineStarts, split, bytes);
  }

  /** Fills in cases from `first`, at most up to `end`, and returns how far it got. */
  read(first: number, end: number): number {
    const { lines, bytes } = this;
    let i = first;
    while (i < end && lines.buffer === bytes) {
      const limit = Math.min(end - i, RUN_LINES);
      let count = this.split(lines.following, limit);
      for (let k = 0; k < this.runs.length && count > 0; k++) count = this.runs[k].read(bytes, i, 0, count);
      lines.following = this.lineStarts[count];
      lines.line += count;
      i += count;
      if (count < limit) break;
    }
    return i;
  }
}
