import type { InputFile } from '../../host/host.ts';
import { type Bytes, trimSpaces } from '../../text/bytes.ts';
import { DEFAULT_EBCDIC, ebcdicTable } from '../../text/ebcdic.ts';
import { FieldReader } from './field-reader.ts';
import { COMPRESSIONS, type Compression, RECORD, SEGMENT_BYTES, slotsFor } from './layout.ts';

export interface Header {
  /** For a file in EBCDIC, the table by which all its text becomes Latin-1. */
  readonly characters: Uint8Array | undefined;
  readonly product: Bytes;
  readonly isLittleEndian: boolean;
  readonly compression: Compression;
  /** Counts from 1. */
  readonly weightSlot: number;
  /** Negative if the writer did not know it. */
  readonly caseCount: number;
  readonly bias: number;
  readonly date: Bytes;
  readonly time: Bytes;
  readonly label: Bytes;
}

export interface VariableRecord {
  readonly shortName: Bytes;
  readonly width: number;
  /** The first that it fills in a case. */
  readonly slot: number;
  readonly label: Bytes | undefined;
  readonly printCode: number;
  readonly writeCode: number;
  /** Whether the first two of `missing` are the ends of a range. */
  readonly hasRange: boolean;
  readonly missing: readonly (number | Bytes)[];
}

export interface LabelRecord {
  /** Only the variables tell whether a value is a number or a string. */
  readonly labels: readonly { readonly number: number; readonly string: Bytes; readonly label: Bytes }[];
  readonly slots: readonly number[];
}

/** A system file's dictionary as it is stored. Text is still bytes, since the encoding is among the last records. */
export interface Records {
  readonly header: Header;
  readonly variables: readonly VariableRecord[];
  readonly labels: readonly LabelRecord[];
  readonly documents: readonly Bytes[];
  /** The contents by subtype. Some writers repeat a subtype. */
  readonly extensions: ReadonlyMap<number, readonly Uint8Array[]>;
  readonly slotsPerCase: number;
  readonly dataOffset: number;
}

/** `ebcdicPage` matters only if the file turns out to be in EBCDIC. */
export function readRecords(file: InputFile, ebcdicPage = DEFAULT_EBCDIC): Records {
  const reader = new FieldReader(file, true);
  if (reader.bytes(4)[0] !== '$') reader.characters = ebcdicTable(ebcdicPage);
  const header = readHeader(reader);
  const variables: VariableRecord[] = [];
  const labels: LabelRecord[] = [];
  const documents: Bytes[] = [];
  const extensions = new Map<number, Uint8Array[]>();
  let slots = 0;
  let slotsDue = 0;
  for (;;) {
    const type = reader.int32();
    if (type === RECORD.variable) {
      const start = reader.offset - 4;
      const variable = readVariable(reader, slots++);
      if ((variable.width === -1) !== slots <= slotsDue) {
        throw reader.fault("a string's continuation records do not fit its width", reader.offset - start);
      }
      if (variable.width === -1) continue;
      variables.push(variable);
      slotsDue += slotsFor(variable.width);
    } else if (slots < slotsDue) {
      throw reader.fault("a string's continuation records are missing", 4);
    } else if (type === RECORD.labels) {
      labels.push(readLabels(reader));
    } else if (type === RECORD.documents) {
      for (let n = reader.count(80, 'document lines'); n > 0; n--) documents.push(trimSpaces(reader.bytes(80)));
    } else if (type === RECORD.extension) {
      const subtype = reader.int32();
      const size = reader.count(0, 'bytes in an item');
      if (!extensions.has(subtype)) extensions.set(subtype, []);
      extensions.get(subtype)?.push(reader.array(size * reader.count(size, 'items')));
    } else if (type === RECORD.end) {
      reader.int32();
      return { header, variables, labels, documents, extensions, slotsPerCase: slots, dataOffset: reader.offset };
    } else {
      throw reader.fault(`there is no record type ${type}`, 4);
    }
  }
}

function readHeader(reader: FieldReader): Header {
  const product = reader.bytes(60);
  const layout = reader.int32();
  reader.isLittleEndian = layout === 2 || layout === 3;
  if (!reader.isLittleEndian && layout !== 2 << 24 && layout !== 3 << 24) {
    throw reader.fault('the header tells no byte order', 4);
  }
  // The number of slots in a case, which some writers get wrong.
  reader.skip(4);
  const compression = COMPRESSIONS[reader.int32()];
  if (!compression) throw reader.fault('the kind of compression is unknown', 4);
  const [weightSlot, caseCount, bias] = [reader.int32(), reader.int32(), reader.float64()];
  if (compression !== 'none' && !Number.isSafeInteger(bias)) {
    throw reader.fault('the compression bias is not a whole number in IEEE 754 format', 8);
  }
  const [date, time, label] = [reader.bytes(9), reader.bytes(8), reader.bytes(64)];
  reader.skip(3);
  const { isLittleEndian, characters } = reader;
  return { characters, product, isLittleEndian, compression, weightSlot, caseCount, bias, date, time, label };
}

/** There may be thousands of these, read before V8 has optimised anything, so it makes few calls. */
function readVariable(reader: FieldReader, slot: number): VariableRecord {
  const at = reader.take(20);
  const { view, isLittleEndian } = reader;
  const width = view.getInt32(at, isLittleEndian);
  if (width < -1 || width > SEGMENT_BYTES) throw reader.fault(`a variable has the width ${width}`, 20);
  const hasLabel = view.getInt32(at + 4, isLittleEndian);
  if (hasLabel !== 0 && hasLabel !== 1) throw reader.fault("a variable's label flag is neither 0 nor 1", 16);
  const missingCode = view.getInt32(at + 8, isLittleEndian);
  if (missingCode > 3 || missingCode === -1 || missingCode < (width > 0 ? 0 : -3)) {
    throw reader.fault(`a variable has ${missingCode} as its number of missing values`, 12);
  }
  const printCode = view.getInt32(at + 12, isLittleEndian);
  const writeCode = view.getInt32(at + 16, isLittleEndian);
  const shortName = trimPadding(reader.bytes(8));
  let label: Bytes | undefined;
  if (hasLabel) {
    label = reader.bytes(reader.count(1, 'bytes of a label'));
    reader.skip(-label.length & 3);
  }
  const missing = missingCode === 0 ? NO_VALUES : readValues(reader, Math.abs(missingCode), width);
  return { shortName, width, slot, label, printCode, writeCode, hasRange: missingCode < 0, missing };
}

const NO_VALUES: readonly never[] = [];

function readValues(reader: FieldReader, count: number, width: number): (number | Bytes)[] {
  return Array.from({ length: count }, () => (width === 0 ? reader.float64() : reader.bytes(8)));
}

function readLabels(reader: FieldReader): LabelRecord {
  const labels: LabelRecord['labels'][number][] = [];
  for (let n = reader.count(16, 'value labels'); n > 0; n--) {
    const string = reader.bytes(8);
    reader.skip(-8);
    const number = reader.float64();
    const label = reader.bytes(reader.byte());
    reader.skip(-(label.length + 1) & 7);
    labels.push({ number, string, label });
  }
  if (reader.int32() !== RECORD.labelledVariables) throw reader.fault('value labels lack their list of variables', 4);
  return { labels, slots: Array.from({ length: reader.count(4, 'labelled variables') }, () => reader.int32() - 1) };
}

/** Some writers pad text with zero bytes. */
export function trimPadding(bytes: Bytes): Bytes {
  const end = bytes.indexOf('\0');
  return trimSpaces(end < 0 ? bytes : bytes.slice(0, end));
}
