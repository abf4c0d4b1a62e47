import type { Column } from '../data/column.ts';
import type { Dictionary } from '../data/dictionary.ts';
import type { CaseSource } from '../data/source.ts';
import type { Context } from '../engine/context.ts';
import type { InputFile } from '../host/host.ts';
import { JobError } from '../messages/message.ts';
import { bytesOf } from '../text/bytes.ts';
import { ebcdicTable } from '../text/ebcdic.ts';
import type { Encoding } from '../text/encoding.ts';
import { damaged, type Warn, warningsAbout } from './damage.ts';
import type { FileReference } from './file-handle.ts';
import { readPcPlusFile } from './pc-plus/read-pc-plus-file.ts';
import { isPortableFile, readPortableFile } from './por/read-portable-file.ts';
import type { Compression } from './sav/layout.ts';
import { readSystemFile } from './sav/read-system-file.ts';

/** A file that has its own dictionary. The source reads it anew for each pass. */
export interface DataFile {
  readonly dictionary: Dictionary;
  readonly source: CaseSource;
  readonly provenance: Provenance;
}

/** What a file says about how it was written. */
export interface Provenance {
  readonly kind: 'system' | 'portable' | 'pc+';
  readonly created: string;
  readonly product: string;
  readonly productDetails?: string;
  readonly isLittleEndian?: boolean;
  readonly compression?: Compression;
  readonly caseCount?: number;
}

export interface DataFileOptions {
  /** Overrides what the file says. */
  readonly encoding?: Encoding;
}

export function openDataFile(reference: FileReference, context: Context, options: DataFileOptions = {}): DataFile {
  const file = context.files.open(reference);
  const data = readOpenDataFile(file, context, options);
  data.dictionary.fileName = file.name;
  return data;
}

export function readOpenDataFile(file: InputFile, context: Context, options: DataFileOptions): DataFile {
  const data = readDataFile(file, options, (text) => context.warn(text));
  context.files.watcher?.holdsCases(file, data.source, context);
  return data;
}

const SYSTEM_SIGNATURE = /^(\$FL[23]|\x5b\xc6\xd3\xf2)/;
const PC_PLUS_SIGNATURE = /^.\0{7}.{252}SPSS/s;

function signatureOf(file: InputFile): string {
  const start = new Uint8Array(400);
  return bytesOf(start, 0, file.read(start, 0));
}

/** Whether the file has the header of a system or portable file, even of a kind that cannot be read. */
export function isDataFile(file: InputFile): boolean {
  const signature = signatureOf(file);
  return (
    [SYSTEM_SIGNATURE, PC_PLUS_SIGNATURE, /^.{8}ENCRYPTEDSPS/s].some((kind) => kind.test(signature)) ||
    isPortableFile(file)
  );
}

/** Reads the dictionary. The kind of file goes by its header, never by its name. */
export function readDataFile(file: InputFile, { encoding }: DataFileOptions = {}, report?: Warn): DataFile {
  const warn = warningsAbout(file.name, report);
  const signature = signatureOf(file);
  if (ebcdicTable(encoding) && !signature.startsWith('\x5b')) {
    throw new JobError(`\`${file.name}\` is not a system file in EBCDIC, so it cannot be read as ${encoding}`);
  }
  if (SYSTEM_SIGNATURE.test(signature)) return readSystemFile(file, encoding, warn);
  if (PC_PLUS_SIGNATURE.test(signature)) return readPcPlusFile(file, encoding, warn);
  if (isPortableFile(file)) return readPortableFile(file, encoding, warn);
  if (signature.startsWith('ENCRYPTED', 8)) {
    throw new JobError(`\`${file.name}\` is encrypted, which is not supported`, { hint: 'save it without a password' });
  }
  if (signature.replaceAll('\0', '').includes('SPSS PORT FILE')) {
    throw damaged(file, 200, 'its table of characters is wrong, as happens when a text editor saves a portable file');
  }
  throw new JobError(`\`${file.name}\` is not a system or portable file: it has no such header at offset 0`, {
    hint: file.size === 0 ? 'the file is empty' : 'text files are read with GET DATA or DATA LIST',
  });
}

/** Takes cases from the columns that it was opened with. */
export interface CaseWriter {
  /** Whether it looks at the columns' coded forms first. */
  readonly takesCodes?: boolean;
  /** Writes `count` cases, starting at index `first`, which is 0 by default. */
  write(count: number, first?: number): void;
  /** Completes the file. Until then, a file of the same name is untouched. */
  finish(): void;
  /** Present if threads can encode the cases. */
  readonly pieces?: {
    /** Writes out the cases so far, so that any others can follow them. */
    flush(): void;
    /** In a helper thread: sends the encoded cases here instead of to the file. */
    redirect(sink: (bytes: Uint8Array) => void): void;
    /** Adds what another writer has encoded. */
    append(pieces: readonly Uint8Array[], count: number): void;
  };
}

/** A file to write, in some format. `columns` has one column for each of the dictionary's variables, in order. */
export type Destination = (dictionary: Dictionary, columns: readonly Column[], context: Context) => CaseWriter;
