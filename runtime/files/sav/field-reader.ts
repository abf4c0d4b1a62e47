import type { InputFile } from '../../host/host.ts';
import type { JobError } from '../../messages/message.ts';
import { type Bytes, bytesOf } from '../../text/bytes.ts';
import { cutShort, damaged } from '../damage.ts';

const WINDOW_BYTES = 2 ** 16;

/** Stored text, translated if the file is in EBCDIC. */
export function textOf(stored: Uint8Array, characters: Uint8Array | undefined): Bytes {
  return bytesOf(characters ? stored.map((byte) => characters[byte]) : stored);
}

/** Reads the fields of records one after another. It never takes more memory than the file has bytes. */
export class FieldReader {
  private window = new Uint8Array(0);
  view = new DataView(this.window.buffer);
  private windowStart: number;

  constructor(
    private readonly file: InputFile,
    public isLittleEndian: boolean,
    public offset = 0,
    /** For a file in EBCDIC, the Latin-1 character of each byte. */
    public characters?: Uint8Array,
  ) {
    this.windowStart = offset;
  }

  get remaining(): number {
    return this.file.size - this.offset;
  }

  byte(): number {
    const at = this.take(1);
    return this.window[at];
  }

  uint16(): number {
    const at = this.take(2);
    return this.view.getUint16(at, this.isLittleEndian);
  }

  int32(): number {
    const at = this.take(4);
    return this.view.getInt32(at, this.isLittleEndian);
  }

  int64(): number {
    const at = this.take(8);
    return Number(this.view.getBigInt64(at, this.isLittleEndian));
  }

  float64(): number {
    const at = this.take(8);
    return this.view.getFloat64(at, this.isLittleEndian);
  }

  /** A count of things that take at least `size` bytes each. */
  count(size: number, what: string): number {
    const count = this.int32();
    if (count < 0) throw this.fault(`the number of ${what} is negative`, 4);
    if (count * size > this.remaining) {
      throw cutShort(this.file, `or damaged at offset ${this.offset - 4}, where it promises ${count} ${what}`);
    }
    return count;
  }

  array(length: number): Uint8Array {
    const at = this.take(length);
    return this.window.subarray(at, at + length);
  }

  bytes(length: number): Bytes {
    const at = this.take(length);
    const { characters } = this;
    if (!characters) return bytesOf(this.window, at, at + length);
    return textOf(this.window.subarray(at, at + length), characters);
  }

  skip(length: number): void {
    this.offset += length;
  }

  /** An error about the last `length` bytes. */
  fault(reason: string, length = 0): JobError {
    return damaged(this.file, this.offset - length, reason);
  }

  /** Passes some bytes, and returns where they are in `view`. */
  take(length: number): number {
    if (this.offset + length > this.windowStart + this.window.length) {
      if (length > this.remaining) throw cutShort(this.file, 'in its dictionary');
      // A new array each time, since `array` hands out views of the old one.
      this.window = new Uint8Array(Math.min(Math.max(length, WINDOW_BYTES), this.remaining));
      this.view = new DataView(this.window.buffer);
      this.windowStart = this.offset;
      this.file.read(this.window, this.offset);
    }
    this.offset += length;
    return this.offset - length - this.windowStart;
  }
}
