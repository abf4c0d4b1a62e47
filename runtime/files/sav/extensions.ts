import { memoryFile } from '../../host/host.ts';
import { JobError } from '../../messages/message.ts';
import { type Bytes, isAscii, toByteArray } from '../../text/bytes.ts';
import { isValidUtf8 } from '../../text/detect-encoding.ts';
import { type Encoding, UTF8 } from '../../text/encoding.ts';
import type { Warn } from '../damage.ts';
import { encodingNamed, encodingOfCodePage } from './code-pages.ts';
import { FieldReader, textOf } from './field-reader.ts';
import { EXTENSION } from './layout.ts';
import { type Records, trimPadding } from './read-records.ts';

/** Gives access to the extension records. None is essential, so a faulty one only earns a warning. */
export class Extensions {
  constructor(
    private readonly records: Records,
    private readonly warn: Warn,
  ) {}

  texts(subtype: number): Bytes[] {
    return this.contents(subtype).map((content) => textOf(content, this.records.header.characters));
  }

  /** Visits the pairs of a record such as `A=first\tB=second`. */
  eachPair(subtype: number, visit: (key: Bytes, value: Bytes) => void): void {
    for (const stored of this.texts(subtype)) {
      const text = `${stored.replaceAll('\0', '\t')}\t`;
      for (let equals = text.indexOf('='); equals >= 0; ) {
        const end = text.indexOf('\t', equals);
        visit(text.slice(text.lastIndexOf('\t', equals) + 1, equals), text.slice(equals + 1, end));
        equals = text.indexOf('=', end);
      }
    }
  }

  /** Reads the fields of each record of a subtype, and returns the result for the last. */
  fields<Result>(subtype: number, read: (reader: FieldReader) => Result): Result | undefined {
    let result: Result | undefined;
    for (const content of this.contents(subtype)) {
      try {
        result = read(this.readerOf(content));
      } catch (error) {
        if (!(error instanceof JobError)) throw error;
        this.reportMalformed(subtype);
      }
    }
    return result;
  }

  reportMalformed(subtype: number): void {
    this.warn(`extension record ${subtype} is malformed, so the rest of it is skipped`);
  }

  encodingName(): string {
    return trimPadding(this.texts(EXTENSION.encoding)[0] ?? '');
  }

  /** The encoding that the file names, or failing that, the one that its text suggests. */
  encoding(): Encoding {
    const name = this.encodingName();
    const codePage = this.fields(EXTENSION.integerInfo, (reader) => {
      reader.skip(28);
      return reader.int32();
    });
    const declared = (name && encodingNamed(name)) || (codePage && encodingOfCodePage(codePage));
    if (declared) return declared;
    const { variables, labels, documents } = this.records;
    const longNames: Bytes[] = [];
    this.eachPair(EXTENSION.longNames, (_, name) => longNames.push(name));
    const text = [
      ...variables.map(({ label }) => label ?? ''),
      ...labels.flatMap((record) => record.labels.map(({ label }) => label)),
      ...documents,
      ...longNames,
    ].join(' ');
    const guess = !isAscii(text) && isValidUtf8(toByteArray(text)) ? UTF8 : 'windows-1252';
    // Codes up to 4 tell nothing, and are usual in old files.
    if (name || (codePage ?? 0) > 4) {
      this.warn(`the encoding \`${name || codePage}\` is not supported, so its text is read as ${guess}`);
    }
    return guess;
  }

  private readerOf(content: Uint8Array): FieldReader {
    const { isLittleEndian, characters } = this.records.header;
    return new FieldReader(memoryFile('', content), isLittleEndian, 0, characters);
  }

  private contents(subtype: number): readonly Uint8Array[] {
    return this.records.extensions.get(subtype) ?? [];
  }
}
