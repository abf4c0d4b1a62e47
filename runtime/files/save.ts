import type { Dictionary } from '../data/dictionary.ts';
import { CaseStore } from '../data/store.ts';
import { isScratchName } from '../data/variable.ts';
import { applyEdits, type VariableEdit } from '../data/variable-edits.ts';
import type { Transformation } from '../engine/bindings.ts';
import type { Consumer, Procedure } from '../engine/procedure.ts';
import type { CaseWriter, Destination } from './data-file.ts';

export interface SaveOptions {
  readonly edits?: readonly VariableEdit[];
  /** Leave out the cases that FILTER excludes. */
  readonly selectedOnly?: boolean;
}

/** SAVE and EXPORT. */
export function save(destination: Destination, { edits, selectedOnly }: SaveOptions = {}): Procedure {
  return {
    name: 'Save',
    ignoresFilter: !selectedOnly,
    bind(input) {
      const dictionary = savedDictionary(input.dictionary, edits);
      const columns = dictionary.variables.map((variable) => input.columnOrCodes(variable));
      const writer = destination(dictionary, columns, input.context);
      if (!writer.takesCodes) for (const variable of dictionary.variables) input.column(variable);
      return savingConsumer(writer);
    },
  };
}

interface EncodedSegment {
  readonly pieces: { readonly bytes: Uint8Array }[];
  count: number;
}

/** Each segment's bytes stand alone, so the file is the same whichever thread encodes them. */
function savingConsumer(writer: CaseWriter): Consumer {
  const { pieces } = writer;
  let encoded: EncodedSegment = { pieces: [], count: 0 };
  let lastSegment = 0;
  return {
    take(count, segment) {
      if (segment !== lastSegment) pieces?.flush();
      lastSegment = segment;
      writer.write(count);
      encoded.count += count;
    },
    finish: () => writer.finish(),
    sharer: pieces && {
      follow: (spares) => pieces.redirect((bytes) => encoded.pieces.push({ bytes: copyInto(spares, bytes) })),
      detach() {
        pieces.flush();
        const whole = encoded;
        encoded = { pieces: [], count: 0 };
        return whole;
      },
      attach(part, _, spares) {
        const { pieces: parts, count } = part as EncodedSegment;
        pieces.flush();
        pieces.append(
          parts.map(({ bytes }) => bytes),
          count,
        );
        for (const { bytes } of parts) spares.push(bytes.buffer as ArrayBuffer);
      },
    },
  };
}

function copyInto(spares: ArrayBuffer[], bytes: Uint8Array): Uint8Array {
  const fitting = spares.findIndex(({ byteLength }) => byteLength >= bytes.length);
  const [buffer = new ArrayBuffer(Math.ceil(1.25 * bytes.length))] = fitting < 0 ? [] : spares.splice(fitting, 1);
  const copy = new Uint8Array(buffer, 0, bytes.length);
  copy.set(bytes);
  return copy;
}

/** XSAVE and XEXPORT. */
export function saveEachCase(destination: Destination, { edits }: SaveOptions = {}): Transformation {
  return (data) => {
    const dictionary = savedDictionary(data.dictionary, edits);
    const columns = dictionary.variables.map((variable) => data.bindColumn(variable));
    const writer = destination(dictionary, columns, data.context);
    data.onFinish(() => writer.finish());
    return (first, end) => writer.write(end - first, first);
  };
}

/** A named dataset in place of a file. It takes whole batches, and the compiler must follow it with `applyResults`. */
export function toDataset(name: string): Destination {
  return (dictionary, columns, context) => {
    const store = new CaseStore(new Map(dictionary.variables.map(({ id }, k) => [id, columns[k]])), context.memory);
    return {
      takesCodes: true,
      write: (count) => store.append(count),
      finish: () => context.defer((job) => job.store(name, asSaved(dictionary), store.finish())),
    };
  };
}

/** Turns off what a file would not keep. */
export function asSaved(dictionary: Dictionary): Dictionary {
  dictionary.filterId = dictionary.caseLimit = undefined;
  dictionary.splitIds = [];
  dictionary.vectors.clear();
  dictionary.leftIds.clear();
  return dictionary;
}

function savedDictionary(dictionary: Dictionary, edits: readonly VariableEdit[] | undefined): Dictionary {
  const saved = dictionary.clone();
  saved.delete(saved.variables.filter(({ name }) => isScratchName(name)));
  return applyEdits(saved, edits);
}
