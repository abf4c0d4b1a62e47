import { JobError } from '../../messages/message.ts';
import { warningsAbout } from '../damage.ts';
import type { Destination } from '../data-file.ts';
import { type FileReference, pathOf } from '../file-handle.ts';
import { textEncoding } from '../stored-text.ts';
import { zlibSink } from './byte-sinks.ts';
import { FieldWriter } from './field-writer.ts';
import type { Compression } from './layout.ts';
import { CaseEncoder } from './write-cases.ts';
import { CASE_COUNT_OFFSET, DictionaryWriter } from './write-dictionary.ts';

export interface SystemFileOptions {
  /** By default, as SET SCOMPRESSION says. */
  readonly compression?: Compression;
  readonly version?: 2 | 3;
  readonly readOnly?: boolean;
}

const MAX_HEADER_CASES = 2 ** 31 - 1;

/** A .sav or .zsav file to write. */
export function systemFile(reference: FileReference, options: SystemFileOptions = {}): Destination {
  return (dictionary, columns, context) => {
    const path = pathOf(reference);
    if (columns.length === 0) throw new JobError(`there are no variables to write to \`${path}\``);
    const { compression = context.settings.compressSystemFiles ? 'bytecode' : 'none', version = 3, readOnly } = options;
    const text = textEncoding(
      dictionary.encoding,
      warningsAbout(path, (warning) => context.warn(warning)),
    );
    const records = new DictionaryWriter(dictionary, version, text).write(compression, new Date());
    const file = context.files.create(reference, { readOnly });
    file.write(records);
    const sink = compression === 'zlib' ? zlibSink(file, records.length, context.files.host) : file;
    const encoder = new CaseEncoder(columns, compression !== 'none', sink);
    return {
      takesCodes: true,
      write: (count, first = 0) => encoder.write(count, first),
      pieces: encoder,
      finish() {
        encoder.finish();
        const count = encoder.casesWritten;
        if (count <= MAX_HEADER_CASES) file.patch(new FieldWriter().int32(count).content, CASE_COUNT_OFFSET);
        file.commit(count);
      },
    };
  };
}
