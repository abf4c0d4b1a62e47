import type { Dictionary, MultipleResponseSet } from '../../data/dictionary.ts';
import { MAX_MISSING_STRING_BYTES } from '../../data/missing-values.ts';
import { compareValues, type Value } from '../../data/value.ts';
import type { Variable } from '../../data/variable.ts';
import { defaultFormat, FORMAT_TYPES, type Format } from '../../formats/format.ts';
import { JobError } from '../../messages/message.ts';
import type { Bytes } from '../../text/bytes.ts';
import { encode } from '../../text/encoding.ts';
import { shortNames } from '../short-names.ts';
import type { TextEncoding } from '../stored-text.ts';
import { attributeText } from './attribute-text.ts';
import { codePageOf } from './code-pages.ts';
import { FieldWriter } from './field-writer.ts';
import {
  ALIGNMENTS,
  BIAS,
  COMPRESSIONS,
  type Compression,
  EXTENSION,
  FILE_HIGHEST,
  FILE_LOWEST,
  FILE_SYSMIS,
  LEVELS,
  RECORD,
  ROLE_ATTRIBUTE,
  ROLES,
  SEGMENT_BYTES,
  segmentWidths,
  slotsFor,
} from './layout.ts';
import { responseSetText } from './response-set-text.ts';

/** Where the header has the number of cases, which is known only at the end. */
export const CASE_COUNT_OFFSET = 80;

const MAX_LABEL_BYTES = 255;
const MONTHS = 'JanFebMarAprMayJunJulAugSepOctNovDec';

interface Entry {
  readonly variable: Variable;
  readonly slot: number;
  /** One for each segment. */
  readonly shortNames: readonly Bytes[];
  /** What the extension records call it. */
  readonly name: Bytes;
}

/** Lays out everything that comes before the cases. */
export class DictionaryWriter {
  readonly entries: readonly Entry[];
  readonly slotsPerCase: number;
  private readonly out = new FieldWriter();

  constructor(
    private readonly dictionary: Dictionary,
    /** Version 2 has neither long names nor attributes. */
    private readonly version: 2 | 3,
    private readonly text: TextEncoding,
  ) {
    const { variables, encoding } = dictionary;
    const names = shortNames(dictionary, (width) => segmentWidths(width).length);
    let slots = 0;
    this.entries = variables.map((variable, k) => {
      const name = encode(version === 2 ? names[k][0] : variable.name, encoding);
      if (name.includes('?')) throw new JobError(`the name \`${variable.name}\` cannot be written in ${encoding}`);
      const slot = slots;
      slots += slotsFor(variable.width);
      return { variable, slot, name, shortNames: names[k].map((shortName) => encode(shortName, encoding)) };
    });
    this.slotsPerCase = slots;
  }

  write(compression: Compression, time: Date): Uint8Array {
    const { out, dictionary } = this;
    this.writeHeader(compression, time);
    for (const entry of this.entries) this.writeVariable(entry);
    this.writeValueLabels();
    if (dictionary.documents.length > 0) out.int32(RECORD.documents, dictionary.documents.length);
    for (const line of dictionary.documents) out.bytes(this.text(line, 80), 80);
    this.writeExtensions();
    return out.int32(RECORD.end, 0).content;
  }

  private entryOf(id: number): Entry {
    return this.entries[this.dictionary.positionOf(this.dictionary.byId(id))];
  }

  private writeHeader(compression: Compression, time: Date): void {
    const { weightId, label = '' } = this.dictionary;
    const weightSlot = weightId === undefined ? 0 : this.entryOf(weightId).slot + 1;
    const two = (number: number): string => String(number % 100).padStart(2, '0');
    const month = MONTHS.slice(3 * time.getMonth(), 3 * time.getMonth() + 3);
    this.out
      .bytes(compression === 'zlib' ? '$FL3' : '$FL2')
      .bytes('@(#) SPSS DATA FILE spsc', 60)
      .int32(2, this.slotsPerCase, COMPRESSIONS.indexOf(compression), weightSlot, -1)
      .float64(BIAS)
      .bytes(`${two(time.getDate())} ${month} ${two(time.getFullYear())}`)
      .bytes([time.getHours(), time.getMinutes(), time.getSeconds()].map(two).join(':'))
      .bytes(this.text(label, 64), 64)
      .bytes('\0\0\0');
  }

  private writeVariable({ variable, shortNames: names }: Entry): void {
    const { out } = this;
    segmentWidths(variable.width).forEach((width, segment) => {
      const label = segment === 0 && variable.label ? this.text(variable.label, MAX_LABEL_BYTES) : '';
      const { values, range } = variable.missing;
      const missing = segment > 0 || usesLongMissingRecord(variable) ? [] : [...(range ?? []), ...values];
      out.int32(RECORD.variable, width, label ? 1 : 0, range ? -missing.length : missing.length);
      out.int32(formatCode(variable.printFormat, width), formatCode(variable.writeFormat, width));
      out.bytes(names[segment], 8);
      if (label) out.int32(label.length).bytes(label, (label.length + 3) & ~3);
      for (const value of missing) this.writeValue(value);
      for (let k = 1; k < slotsFor(width); k++) out.int32(RECORD.variable, -1, 0, 0, 0, 0).bytes('', 8);
    });
  }

  private writeValue(value: Value): void {
    if (typeof value === 'string') this.out.bytes(value, 8);
    else this.out.float64(Number.isNaN(value) ? FILE_SYSMIS : Math.min(Math.max(value, FILE_LOWEST), FILE_HIGHEST));
  }

  private sortedLabels({ valueLabels }: Variable): (readonly [Value, Bytes])[] {
    const sorted = [...valueLabels].sort(([a], [b]) => compareValues(a, b));
    return sorted.map(([value, label]) => [value, this.text(label, MAX_LABEL_BYTES)]);
  }

  /** Numeric variables that share their labels share a record. */
  private writeValueLabels(): void {
    const { out } = this;
    const groups = new Map<unknown, Entry[]>();
    for (const entry of this.entries) {
      const { width, valueLabels } = entry.variable;
      const key = width === 0 ? valueLabels : entry;
      if (width <= 8 && valueLabels.size > 0 && !groups.get(key)?.push(entry)) groups.set(key, [entry]);
    }
    for (const group of groups.values()) {
      const labels = this.sortedLabels(group[0].variable);
      out.int32(RECORD.labels, labels.length);
      for (const [value, label] of labels) {
        this.writeValue(value);
        out.byte(label.length).bytes(label, label.length | 7);
      }
      out.int32(RECORD.labelledVariables, group.length);
      for (const { slot } of group) out.int32(slot + 1);
    }
  }

  private writeExtensions(): void {
    const { out, entries, dictionary } = this;
    const text = (subtype: number, bytes: Bytes): void => out.extension(subtype, 1, () => out.bytes(bytes));
    // A version, no machine code, IEEE 754 numbers, a constant, little-endian integers, and the code page.
    out.extension(EXTENSION.integerInfo, 4, () => out.int32(1, 0, 0, -1, 1, 1, 2, codePageOf(dictionary.encoding)));
    out.extension(EXTENSION.floatInfo, 8, () => out.float64(FILE_SYSMIS).float64(FILE_HIGHEST).float64(FILE_LOWEST));
    text(EXTENSION.responseSets, this.responseSets(false));
    out.extension(EXTENSION.display, 4, () => this.writeDisplay());
    if (this.version === 3) text(EXTENSION.longNames, entries.map((e) => `${e.shortNames[0]}=${e.name}`).join('\t'));
    const veryLong = entries.filter(({ variable }) => variable.width > SEGMENT_BYTES);
    const widthText = (entry: Entry): Bytes =>
      `${entry.shortNames[0]}=${String(entry.variable.width).padStart(5, '0')}\0\t`;
    text(EXTENSION.veryLongStrings, veryLong.map(widthText).join(''));
    if (this.version === 3) {
      text(EXTENSION.fileAttributes, this.text(attributeText(dictionary.attributes)));
      text(EXTENSION.variableAttributes, entries.map((entry) => this.variableAttributes(entry)).join('/'));
    }
    text(EXTENSION.countedResponseSets, this.responseSets(true));
    text(EXTENSION.encoding, dictionary.encoding);
    const longStrings = entries.filter(({ variable }) => variable.width > 8);
    out.extension(EXTENSION.longStringLabels, 1, () => this.writeLongStringLabels(longStrings));
    out.extension(EXTENSION.longStringMissing, 1, () => this.writeLongStringMissing(longStrings));
  }

  private writeDisplay(): void {
    for (const { variable, shortNames: segments } of this.entries) {
      const { level, displayWidth, alignment } = variable;
      for (const _ of segments) this.out.int32(LEVELS.indexOf(level) + 1, displayWidth, ALIGNMENTS.indexOf(alignment));
    }
  }

  private variableAttributes({ name, variable: { role, attributes } }: Entry): Bytes {
    const all = new Map([...attributes, [ROLE_ATTRIBUTE, [String(ROLES.indexOf(role))]]]);
    return `${name}:${this.text(attributeText(all))}`;
  }

  /** Sets that are labelled by their counted values have a record of their own, which old readers skip. */
  private responseSets(byCountedValues: boolean): Bytes {
    const line = ({ name, label = '', variableIds, dichotomy }: MultipleResponseSet): Bytes =>
      responseSetText({
        name: this.text(name),
        label: this.text(label),
        members: variableIds.map((id) => this.memberName(this.entryOf(id))),
        dichotomy: dichotomy && { ...dichotomy, countedValue: String(dichotomy.countedValue) },
      });
    return this.dictionary.responseSets
      .filter(({ dichotomy }) => (dichotomy?.categoryLabels === 'countedValues') === byCountedValues)
      .map(line)
      .join('');
  }

  /** In small letters, unless some bytes may be parts of characters. */
  private memberName({ shortNames: [name] }: Entry): Bytes {
    return /^[ -~]*$/.test(name) ? name.toLowerCase() : name;
  }

  private writeLongStringLabels(entries: readonly Entry[]): void {
    for (const { name, variable } of entries) {
      const labels = this.sortedLabels(variable);
      if (labels.length > 0) this.out.counted(name).int32(variable.width, labels.length);
      for (const [value, label] of labels) this.out.counted(value as Bytes, variable.width).counted(label);
    }
  }

  private writeLongStringMissing(entries: readonly Entry[]): void {
    for (const { name, variable } of entries) {
      if (!usesLongMissingRecord(variable)) continue;
      this.out
        .counted(name)
        .byte(1)
        .counted(variable.missing.values[0] as Bytes, MAX_MISSING_STRING_BYTES);
    }
  }
}

/** PSPP 1.6 and ReadStat disagree on how that record holds several values, but both take those from a variable record. */
function usesLongMissingRecord({ width, missing }: Variable): boolean {
  return width > 8 && missing.values.length === 1;
}

/** A format's width must fit in a byte, and a segment has a format of its own width. */
function formatCode(format: Format, segmentWidth: number): number {
  const { type, width, decimals } = format.width > SEGMENT_BYTES ? defaultFormat(segmentWidth) : format;
  return (FORMAT_TYPES[type].code << 16) | (width << 8) | decimals;
}
