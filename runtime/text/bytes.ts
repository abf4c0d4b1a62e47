/**
 * String data as a JavaScript string with one character (0 to 255) per byte, in the dataset's encoding.
 * SPSS counts, cuts and compares bytes, and this form does all three natively. `Encoding` converts to and from text.
 */
export type Bytes = string;

export const SPACE = 0x20;
/** From here on it pays to try the platform's decoder, which serves if all is ASCII. */
const MIN_DECODED_BYTES = 4096;

export function bytesOf(source: Uint8Array, start = 0, end = source.length): Bytes {
  let result = '';
  if (end - start <= 12) {
    let i = start;
    for (; i + 4 <= end; i += 4) result += String.fromCharCode(source[i], source[i + 1], source[i + 2], source[i + 3]);
    for (; i < end; i++) result += String.fromCharCode(source[i]);
    return result;
  }
  if (end - start > MIN_DECODED_BYTES) {
    const text = new TextDecoder().decode(source.slice(start, end));
    if (text.length === end - start && isAscii(text)) return text;
  }
  for (let i = start; i < end; i += 8192) {
    result += Reflect.apply(String.fromCharCode, null, source.subarray(i, Math.min(end, i + 8192)));
  }
  return result;
}

export function toByteArray(bytes: Bytes): Uint8Array {
  const result = new Uint8Array(bytes.length);
  for (let i = 0; i < bytes.length; i++) result[i] = bytes.charCodeAt(i);
  return result;
}

/** Unlike `trimEnd`, keeps tabs and the bytes 0x85 and 0xA0, which may be part of a character. */
export function trimSpaces(bytes: Bytes): Bytes {
  let end = bytes.length;
  while (end > 0 && bytes.charCodeAt(end - 1) === SPACE) end--;
  return end === bytes.length ? bytes : bytes.slice(0, end);
}

/** Orders strings as if the shorter were padded with spaces. */
export function compareBytes(a: Bytes, b: Bytes): number {
  for (let i = 0, length = Math.max(a.length, b.length); i < length; i++) {
    const difference = (i < a.length ? a.charCodeAt(i) : SPACE) - (i < b.length ? b.charCodeAt(i) : SPACE);
    if (difference !== 0) return difference;
  }
  return 0;
}

const BEYOND_ASCII = /[\x80-\uffff]/;

export function isAscii(text: string): boolean {
  return !BEYOND_ASCII.test(text);
}
