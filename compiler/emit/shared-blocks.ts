import { LocalNames } from './names.ts';

/*
 * DO REPEAT, macros and pasting give long programs hundreds of blocks that differ only in their names and numbers.
 * V8 would interpret each for most of its life, so such blocks become one function, which it optimises once.
 */

/** Below this, blocks keep their own code, which V8 can fit to their variables. */
const MIN_REPEATS = 12;

const COMMENT = /^\s*\/\//;
/** A string, a number, or a name that is neither a member nor a key. */
const PIECE =
  /('(?:[^'\\]|\\.)*'|(?<![\p{ID_Continue}.])(?:\d[\d.]*(?:e[-+]\d+)?|\p{ID_Continue}+(?![\p{ID_Continue}:])))/u;

/** A block's code cut into fixed text, at the even places, and what may vary between its repeats. */
interface Shape {
  readonly key: string;
  readonly pieces: readonly string[];
  readonly locals: ReadonlyMap<string, number>;
}

export interface SharedUse {
  /** The function's declaration, at its first use. */
  readonly declaration?: readonly string[];
  /** The syntax of this block. */
  readonly comments: readonly string[];
  readonly call: string;
}

function shapeOf(lines: readonly string[]): Shape {
  const code = lines.filter((line) => !COMMENT.test(line)).join('\n');
  const locals = new Map(
    [...code.matchAll(/^(?: {2}const| +let(?= \S+Now)) (\S+) = /gm)].map(([, name], k) => [name, k]),
  );
  const pieces = code.split(PIECE);
  const key = pieces
    .map((piece, k) =>
      k % 2 === 0 || pieces[k - 1].endsWith('type: ') ? piece : (kindOf(piece) ?? `<${locals.get(piece) ?? piece}>`),
    )
    .join('');
  return { key, pieces, locals };
}

function kindOf(piece: string): 'text' | 'number' | undefined {
  return piece[0] === "'" ? 'text' : /^\d/.test(piece) ? 'number' : undefined;
}

/** For each block, its use of a shared function, or undefined if it keeps its own code. */
export function shareBlocks(blocks: readonly (readonly string[] | undefined)[]): (SharedUse | undefined)[] {
  const uses: (SharedUse | undefined)[] = blocks.map(() => undefined);
  if (blocks.length < MIN_REPEATS) return uses;
  const groups = new Map<string, { index: number; shape: Shape }[]>();
  blocks.forEach((lines, index) => {
    const shape = lines && shapeOf(lines);
    if (shape) groups.get(shape.key)?.push({ index, shape }) ?? groups.set(shape.key, [{ index, shape }]);
  });
  let count = 0;
  for (const group of groups.values()) {
    if (group.length < MIN_REPEATS) continue;
    const name = `repeated$${++count}`;
    const { declaration, parameters } = declare(
      name,
      group.map(({ shape }) => shape),
    );
    group.forEach(({ index, shape }, k) => {
      const list = (kind: string): string =>
        `[${parameters
          .filter((at) => kindOf(shape.pieces[at]) === kind)
          .map((at) => shape.pieces[at])
          .join(', ')}]`;
      const comments = (blocks[index] as readonly string[])
        .filter((line) => COMMENT.test(line))
        .map((line) => line.trim());
      uses[index] = {
        declaration: k === 0 ? declaration : undefined,
        comments,
        call: `${name}(${list('text')}, ${list('number')})`,
      };
    });
  }
  return uses;
}

/** `parameters` are the places of the pieces that each repeat passes. */
function declare(name: string, shapes: readonly Shape[]): { declaration: string[]; parameters: number[] } {
  const [{ pieces, locals }] = shapes;
  const names = new LocalNames();
  for (const taken of [
    'text',
    'number',
    ...pieces.filter((piece, k) => k % 2 === 1 && !locals.has(piece) && !kindOf(piece)),
  ])
    names.claim(taken);
  const renamed = new Map<string, string>();
  const parameters: number[] = [];
  const constants: string[] = [];
  const counts = { text: 0, number: 0 };
  const code = pieces.map((piece, at) => {
    const kind = at % 2 === 1 ? kindOf(piece) : undefined;
    const variants = at % 2 === 1 ? [...new Set(shapes.map((shape) => shape.pieces[at]))] : [];
    if (at % 2 === 1 && locals.has(piece)) {
      if (!renamed.has(piece)) renamed.set(piece, names.claim(commonStart(variants)));
      return renamed.get(piece) as string;
    }
    if (!kind || variants.length === 1) return piece;
    parameters.push(at);
    if (kind === 'text') return `text[${counts.text++}]`;
    const constant = names.claim('constant');
    constants.push(`  const ${constant} = number[${counts.number++}];`);
    return constant;
  });
  const [, ...lines] = code.join('').split('\n');
  const head = [
    `// The code of ${shapes.length} places that differ only in their names and numbers.`,
    `const ${name} = sharedBlock((data, text, number) => {`,
  ];
  return { declaration: [...head, ...constants, ...lines.slice(0, -1), '});'], parameters };
}

function commonStart(names: readonly string[]): string {
  let [start] = names;
  while (!names.every((name) => name.startsWith(start))) start = start.slice(0, -1);
  return (names.length === 1 ? start : start.replace(/[\d_]+$/, '')) || 'variable';
}
