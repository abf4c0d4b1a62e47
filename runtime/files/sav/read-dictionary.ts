import { Dictionary, type MultipleResponseSet } from '../../data/dictionary.ts';
import { type MissingValues, NO_MISSING_VALUES } from '../../data/missing-values.ts';
import { MAX_STRING_WIDTH, type Value } from '../../data/value.ts';
import { type Attributes, foldName, type Role, type VariableProperties } from '../../data/variable.ts';
import { defaultFormat, type Format } from '../../formats/format.ts';
import { JobError } from '../../messages/message.ts';
import { type Bytes, isAscii, trimSpaces } from '../../text/bytes.ts';
import { decode, type Encoding } from '../../text/encoding.ts';
import type { Warn } from '../damage.ts';
import {
  arePlainNames,
  describeRenaming,
  firstLabels,
  isUsableName,
  storedFormat,
  UNUSABLE_WEIGHT,
  UniqueNames,
} from '../stored-dictionary.ts';
import { parseAttributes } from './attribute-text.ts';
import type { Extensions } from './extensions.ts';
import type { FieldReader } from './field-reader.ts';
import {
  ALIGNMENTS,
  EXTENSION,
  FILE_HIGHEST,
  FILE_LOWEST,
  LEVELS,
  ROLE_ATTRIBUTE,
  ROLES,
  SEGMENT_BYTES,
  segmentWidths,
  slotsFor,
} from './layout.ts';
import { type Records, trimPadding, type VariableRecord } from './read-records.ts';
import { parseResponseSets, type StoredSet } from './response-set-text.ts';

/** A variable while the records add to it. */
interface Draft {
  readonly id: number;
  readonly record: VariableRecord;
  /** Its first record's place among those that are not continuations. */
  readonly recordIndex: number;
  readonly width: number;
  longName: Bytes | undefined;
  name: string;
  readonly properties: { -readonly [Key in keyof VariableProperties]?: VariableProperties[Key] };
}

/** Makes a dictionary of a system file's records. */
export class DictionaryReader {
  private readonly drafts: Draft[] = [];
  private readonly bySlot: (Draft | undefined)[] = [];
  /** Records mostly list the variables in order, so these are made only when one does not. */
  private shortNameIndex: Map<Bytes, Draft[]> | undefined;
  private nameIndex: Map<string, Draft> | undefined;
  private readonly formats = new Map<number, Format | undefined>();

  constructor(
    private readonly fileName: string,
    private readonly records: Records,
    private readonly extensions: Extensions,
    private readonly encoding: Encoding,
    private readonly warn: Warn,
  ) {}

  /** `slots` has the first slot of each variable, by id. */
  read(): { readonly dictionary: Dictionary; readonly slots: readonly number[] } {
    const { records, extensions, drafts } = this;
    this.joinSegments();
    this.assignNames();
    drafts.forEach(this.describe, this);
    extensions.fields(EXTENSION.display, (reader) => this.readDisplay(reader));
    this.readValueLabels();
    extensions.fields(EXTENSION.longStringLabels, (reader) => this.readLongStringLabels(reader));
    extensions.fields(EXTENSION.longStringMissing, (reader) => this.readLongStringMissing(reader));
    for (const text of extensions.texts(EXTENSION.variableAttributes)) this.readVariableAttributes(this.text(text));

    const dictionary = new Dictionary(this.encoding);
    drafts.forEach(({ name, width, properties }) => void dictionary.create(name, width, properties));
    dictionary.label = this.text(trimPadding(records.header.label)).replace(/\r\n?/g, '\n') || undefined;
    dictionary.documents = records.documents.map((line) => this.text(line));
    dictionary.weightId = this.weightId();
    dictionary.responseSets = this.readResponseSets();
    for (const text of extensions.texts(EXTENSION.fileAttributes)) {
      const parsed = parseAttributes(this.text(text), 0);
      if (parsed) dictionary.attributes = new Map([...dictionary.attributes, ...parsed.attributes]);
      else extensions.reportMalformed(EXTENSION.fileAttributes);
    }
    return { dictionary, slots: drafts.map(({ record }) => record.slot) };
  }

  private text(bytes: Bytes): string {
    const text = decode(bytes, this.encoding);
    if (!text.includes('\ufffd') || bytes.includes('\xef\xbf\xbd')) return text;
    const shown = text.replaceAll('\ufffd', '?');
    this.warn(`the text \`${shown.slice(0, 60)}\` is not valid ${this.encoding}`);
    return shown;
  }

  /** SPSS itself repeats short names among segments, so segments go by position, and leave no names behind. */
  private joinSegments(): void {
    const { variables } = this.records;
    const fullWidths = new Map<Bytes, number>();
    this.extensions.eachPair(EXTENSION.veryLongStrings, (key, value) => fullWidths.set(fold(key), Number(value)));
    for (let index = 0; index < variables.length; ) {
      const record = variables[index];
      const fullWidth = (record.width === SEGMENT_BYTES && fullWidths.get(fold(record.shortName))) || 0;
      const width = fullWidth > SEGMENT_BYTES && fullWidth <= MAX_STRING_WIDTH ? Math.floor(fullWidth) : record.width;
      const id = this.drafts.length;
      const draft: Draft = {
        id,
        record,
        recordIndex: index,
        width,
        longName: undefined,
        name: '',
        properties: unknownProperties(),
      };
      this.drafts.push(draft);
      this.bySlot[record.slot] = draft;
      index += width > SEGMENT_BYTES ? this.countSegments(index, width) : 1;
    }
  }

  private countSegments(first: number, width: number): number {
    const { variables, dataOffset } = this.records;
    const segments = segmentWidths(width);
    const fits = (part: number, k: number): boolean =>
      variables[first + k]?.width > 0 && slotsFor(variables[first + k].width) === slotsFor(part);
    if (segments.every(fits)) return segments.length;
    const text = `the parts of the string \`${this.text(variables[first].shortName)}\` do not add up to its width`;
    throw new JobError(`\`${this.fileName}\` is damaged before offset ${dataOffset}: ${text}`);
  }

  private assignNames(): void {
    // Bytes are matched before they are decoded, since a short name may end in the middle of a character.
    let k = 0;
    this.extensions.eachPair(EXTENSION.longNames, (key, value) => {
      const next = this.drafts[k++];
      const draft =
        !this.shortNameIndex && next?.record.shortName === key ? next : this.withShortName(key).find(lacksLongName);
      if (draft) draft.longName = value;
    });
    if (this.takePlainNames()) return;
    const hasLongNames = this.records.extensions.has(EXTENSION.longNames);
    const shortName = ({ record }: Draft): string => {
      const name = decode(record.shortName, this.encoding);
      return hasLongNames ? name : name.toLowerCase();
    };
    const names = new UniqueNames();
    const claim = (name: string): boolean => isUsableName(name) && names.claim(name);
    const unnamed = this.drafts.filter((draft) => {
      draft.name = draft.longName === undefined ? shortName(draft) : decode(draft.longName, this.encoding);
      return !claim(draft.name);
    });
    for (const draft of unnamed) {
      const name = claim(shortName(draft)) ? shortName(draft) : names.invent();
      this.warn(describeRenaming(draft.name, name));
      draft.name = name;
    }
  }

  /** Mostly every variable has a sound long name in ASCII, and that takes far less time to see for all of them at once. */
  private takePlainNames(): boolean {
    const { drafts } = this;
    if (!arePlainNames(drafts.map(({ longName }) => longName))) return false;
    for (let k = 0; k < drafts.length; k++) drafts[k].name = drafts[k].longName as string;
    return true;
  }

  /** Extension records name variables by either name. */
  private find(name: string, bytes = name): Draft | undefined {
    this.nameIndex ??= new Map(this.drafts.map((draft) => [foldName(draft.name), draft]));
    return this.nameIndex.get(foldName(name)) ?? this.withShortName(bytes)[0];
  }

  private withShortName(shortName: Bytes): readonly Draft[] {
    if (!this.shortNameIndex) {
      this.shortNameIndex = new Map();
      for (const draft of this.drafts) {
        const key = fold(draft.record.shortName);
        if (!this.shortNameIndex.get(key)?.push(draft)) this.shortNameIndex.set(key, [draft]);
      }
    }
    return this.shortNameIndex.get(fold(shortName)) ?? [];
  }

  private describe(draft: Draft): void {
    const { record, properties } = draft;
    properties.label = (record.label && this.text(record.label)) || undefined;
    properties.printFormat = this.format(draft, record.printCode);
    properties.writeFormat =
      record.writeCode === record.printCode ? properties.printFormat : this.format(draft, record.writeCode);
    if (record.missing.length > 0) properties.missing = missingValuesOf(draft, record.missing, record.hasRange);
  }

  private format({ name, width }: Draft, code: number): Format {
    if (width > SEGMENT_BYTES) return defaultFormat(width);
    const key = (code << 8) | width;
    if (!this.formats.has(key))
      this.formats.set(key, storedFormat((code >> 16) & 255, (code >> 8) & 255, code & 255, width));
    const format = this.formats.get(key);
    if (!format && code !== 0) this.warn(`\`${name}\` has an invalid format, so it gets the default one`);
    return format ?? defaultFormat(width);
  }

  private readDisplay(reader: FieldReader): void {
    const size = reader.remaining / this.records.variables.length;
    if (size !== 8 && size !== 12 && this.drafts.length + reader.remaining > 0) throw reader.fault('the size is wrong');
    const start = reader.take(reader.remaining);
    const { view, isLittleEndian } = reader;
    for (let k = 0; k < this.drafts.length; k++) {
      const { recordIndex, properties } = this.drafts[k];
      const at = start + recordIndex * size;
      const levelCode = view.getInt32(at, isLittleEndian);
      const level = LEVELS[Math.max(levelCode, 1) - 1];
      const displayWidth = size === 12 ? view.getInt32(at + 4, isLittleEndian) : 0;
      const alignment = ALIGNMENTS[view.getInt32(at + size - 4, isLittleEndian)];
      if (!level || !alignment) continue;
      properties.level = level;
      properties.isLevelUnknown = levelCode < 1;
      properties.alignment = alignment;
      if (displayWidth > 0) properties.displayWidth = displayWidth;
    }
  }

  private readValueLabels(): void {
    for (const { labels, slots } of this.records.labels) {
      const texts = labels.map(({ label }) => this.text(label));
      const byWidth = new Map<number, ReadonlyMap<Value, string>>();
      for (const slot of slots) {
        const draft = this.bySlot[slot];
        if (!draft) {
          this.warn(`value labels refer to variable record ${slot + 1}, where no variable starts`);
          continue;
        }
        const { width } = draft;
        const values = (): Value[] =>
          labels.map(({ number, string }) => storedValue(width === 0 ? number : string, width));
        const map = byWidth.get(width) ?? firstLabels(values(), texts);
        byWidth.set(width, map);
        addLabels(draft, map);
      }
    }
  }

  private readLongStringLabels(reader: FieldReader): void {
    while (reader.remaining > 0) {
      const draft = this.readStringName(reader);
      reader.skip(4);
      const values: Value[] = [];
      const texts: string[] = [];
      for (let n = reader.count(8, 'labels'); n > 0; n--) {
        values.push(storedValue(countedBytes(reader), draft?.width ?? 0));
        texts.push(this.text(countedBytes(reader)));
      }
      if (draft) addLabels(draft, firstLabels(values, texts));
    }
  }

  private readLongStringMissing(reader: FieldReader): void {
    while (reader.remaining > 0) {
      const draft = this.readStringName(reader);
      const count = reader.byte();
      const length = reader.count(1, 'bytes');
      const values = Array.from({ length: count }, (_, k) => {
        // SPSS gives the length once, and PSPP before version 2 repeats it for each value.
        if (k > 0 && reader.int32() !== length) reader.skip(-4);
        return reader.bytes(length);
      });
      if (draft) draft.properties.missing = missingValuesOf(draft, values.slice(0, 3), false);
    }
  }

  private readStringName(reader: FieldReader): Draft | undefined {
    const bytes = countedBytes(reader);
    const name = decode(bytes, this.encoding);
    const draft = this.find(name, bytes);
    if (draft?.width) return draft;
    this.warn(`labels or missing values refer to \`${name}\`, which is not a string variable in the file`);
    return undefined;
  }

  private readVariableAttributes(text: string): void {
    // Neighbours mostly have the same attributes, their role alone, and can then share them.
    let stored = '';
    let attributes: Attributes = new Map();
    let role: Role | undefined;
    for (let at = 0, k = 0; at < text.length; k++) {
      const colon = text.indexOf(':', at);
      if (colon < 0 || stored === '' || !text.startsWith(stored, colon + 1)) {
        const parsed = colon < 0 ? undefined : parseAttributes(text, colon + 1);
        if (!parsed) {
          this.extensions.reportMalformed(EXTENSION.variableAttributes);
          return;
        }
        stored = `${text.slice(colon + 1, parsed.end)}/`;
        attributes = parsed.attributes;
        role = ROLES[Number(attributes.get(ROLE_ATTRIBUTE)?.[0])];
      }
      const name = text.slice(at, colon);
      const properties = (this.drafts[k]?.name === name ? this.drafts[k] : this.find(name))?.properties ?? {};
      const { attributes: earlier } = properties;
      if (role) properties.role = role;
      if (attributes.size > 0) properties.attributes = earlier ? new Map([...earlier, ...attributes]) : attributes;
      at = colon + 1 + stored.length;
    }
  }

  private weightId(): number | undefined {
    const { weightSlot } = this.records.header;
    const draft = this.bySlot[weightSlot - 1];
    if (draft?.width === 0) return draft.id;
    if (weightSlot !== 0) this.warn(UNUSABLE_WEIGHT);
    return undefined;
  }

  private readResponseSets(): MultipleResponseSet[] {
    return [EXTENSION.responseSets, EXTENSION.countedResponseSets].flatMap((subtype) =>
      this.extensions.texts(subtype).flatMap((text) => {
        const { sets, isWhole } = parseResponseSets(text);
        if (!isWhole) this.extensions.reportMalformed(subtype);
        return sets.flatMap((set) => this.responseSet(set) ?? []);
      }),
    );
  }

  private responseSet({ name, label, members, dichotomy }: StoredSet): MultipleResponseSet | undefined {
    const found = members.flatMap(
      (member) => this.withShortName(member)[0] ?? this.find(decode(member, this.encoding)) ?? [],
    );
    const isNumeric = found[0]?.width === 0;
    const variableIds = [...new Set(found.filter(({ width }) => (width === 0) === isNumeric).map(({ id }) => id))];
    // SPSS leaves sets behind when their variables are deleted.
    if (variableIds.length < 2) return undefined;
    const inherited = found.find(({ properties }) => properties.label)?.properties.label ?? found[0].name;
    const counted = trimSpaces(dichotomy?.countedValue ?? '');
    return {
      name: this.text(name),
      label: (dichotomy?.labelFromVariable ? inherited : this.text(label)) || undefined,
      variableIds,
      dichotomy: dichotomy && { ...dichotomy, countedValue: isNumeric ? Number(counted) : counted },
    };
  }
}

/** Bytes beyond ASCII may be parts of characters, and stay as they are. */
function fold(shortName: Bytes): Bytes {
  return isAscii(shortName) ? shortName.toUpperCase() : shortName.replace(/[a-z]+/g, (part) => part.toUpperCase());
}

/** One shape for all, which is much quicker to fill in than an empty object. */
function unknownProperties(): Draft['properties'] {
  const none = undefined;
  return {
    label: none,
    printFormat: none,
    writeFormat: none,
    missing: none,
    level: none,
    isLevelUnknown: none,
    alignment: none,
    displayWidth: none,
    role: none,
    attributes: none,
  };
}

function lacksLongName(draft: Draft): boolean {
  return draft.longName === undefined;
}

function countedBytes(reader: FieldReader): Bytes {
  return reader.bytes(reader.count(1, 'bytes'));
}

function storedValue(value: number | Bytes, width: number): Value {
  if (typeof value === 'string') return trimSpaces(value.slice(0, width));
  return value < FILE_LOWEST ? Number.NaN : value;
}

function missingValuesOf({ width }: Draft, stored: readonly (number | Bytes)[], hasRange: boolean): MissingValues {
  if (stored.length === 0) return NO_MISSING_VALUES;
  const values = stored.slice(hasRange ? 2 : 0).map((value) => storedValue(value, width));
  if (!hasRange) return { values };
  const [low, high] = stored as number[];
  return { values, range: [low > FILE_LOWEST ? low : -Infinity, high < FILE_HIGHEST ? high : Infinity] };
}

function addLabels({ properties }: Draft, labels: ReadonlyMap<Value, string>): void {
  properties.valueLabels = properties.valueLabels ? new Map([...labels, ...properties.valueLabels]) : labels;
}
