const BINARY = /(?<=KERNELS_BASE64 = `)[^`]*/;
const HEADER_BYTES = 8;
const EXPORT_SECTION = 7;
const CODE_SECTION = 10;
/** Its size, no locals, `unreachable` and `end`. */
const EMPTY_BODY = [3, 0, 0, 0x0b];

/** Empties the WebAssembly kernels that a bundle never names, as esbuild drops unused JavaScript. */
export function withUsedKernels(bundle: string): string {
  const code = bundle.replace(BINARY, '');
  const isUsed = (name: string): boolean => new RegExp(`[."]${name}\\b`).test(code);
  return bundle.replace(BINARY, (base64) =>
    emptied(Buffer.from(base64, 'base64'), isUsed)
      .toString('base64')
      .replace(/.{1,116}/g, '\n$&'),
  );
}

/** The module imports no functions, so a function's index is its body's place in the code section. */
function emptied(module: Buffer, isUsed: (name: string) => boolean): Buffer {
  let at = HEADER_BYTES;
  const number = (): number => {
    const byte = module[at++];
    return byte < 128 ? byte : byte - 128 + 128 * number();
  };
  const take = (length: number): Buffer => {
    at += length;
    return module.subarray(at - length, at);
  };
  const unused = new Set<number>();
  while (module[at] !== CODE_SECTION) {
    const section = number();
    const end = number() + at;
    for (let left = section === EXPORT_SECTION ? number() : 0; left > 0; left--) {
      const [name, _kind, index] = [take(number()).toString(), number(), number()];
      if (!isUsed(name)) unused.add(index);
    }
    at = end;
  }
  const head = module.subarray(0, ++at);
  number();
  const bodies = Array.from({ length: number() }, (_, index) => {
    const body = take(number());
    return unused.has(index) ? EMPTY_BODY : [...encoded(body.length), ...body];
  });
  const content = [...encoded(bodies.length), ...bodies.flat()];
  return Buffer.from([...head, ...encoded(content.length), ...content, ...module.subarray(at)]);
}

/** In LEB128. */
function encoded(number: number): number[] {
  return number < 128 ? [number] : [128 + (number % 128), ...encoded(number >> 7)];
}
