// The input of a generated program, and the ways of opening it.
import { Dictionary } from '../../runtime/data/dictionary.ts';
import { systemFile } from '../../runtime/files/sav/write-system-file.ts';
import { writeInMemory } from '../support/data-files.js';

export const WORDS = ['', 'a', 'ab', 'B', 'abc', 'a b', '12', '3.5', 'zz'];
export const ITEMS = ['q1', 'q2', 'q3', 'q4', 'q5', 'q6'];
/** Widths by name. */
export const INPUT = {
  id: 0,
  g: 0,
  w: 0,
  ...Object.fromEntries(ITEMS.map((name) => [name, 0])),
  x: 0,
  s: 3,
  t: 10,
  y: 0,
};

/** Enough for the WebAssembly kernels. */
export const LARGE = 2100;

/** Fractions are binary, so that sums do not depend on their order. */
export function randomCases(dice, isLarge) {
  const count = isLarge
    ? LARGE + dice.between(0, 1000)
    : dice.weighted([1, () => LARGE], [1, () => dice.between(1, 2)], [28, () => dice.between(3, 36)]);
  const orMissing = (value) => (dice.chance(0.1) ? Number.NaN : value);
  return Array.from({ length: count }, (_, k) => [
    k + 1,
    orMissing(dice.between(1, 3)),
    orMissing(dice.pick([1, 1, 2, 3, 0.5, 0])),
    ...ITEMS.map(() => orMissing(dice.pick([0, 1, 2, 3, 4, 5, 9]))),
    orMissing(dice.between(-800, 800) / 4),
    dice.pick(WORDS),
    dice.pick(WORDS) + dice.pick(WORDS) + dice.pick(WORDS),
    orMissing(dice.pick([-1, 0, 1, 2.5, 99, 151, 152, -100])),
  ]);
}

export function opening(dice, stem) {
  const fields = Object.entries(INPUT).map(([name, width]) => [name, width ? `A${width}` : 'F8.0']);
  const formats = 'FORMATS id TO x y (F8.2).';
  return dice.weighted(
    [4, () => [`GET FILE='${stem}.${dice.pick(['sav', 'sav', 'raw.sav', 'zsav'])}'.`]],
    [
      1,
      () => [
        `GET DATA /TYPE=TXT /FILE='${stem}.csv' /DELIMITERS=',' /QUALIFIER='"' /VARIABLES=${fields.flat().join(' ')}.`,
        formats,
      ],
    ],
    [
      1,
      () => [
        `DATA LIST LIST (',') NOTABLE FILE='${stem}.csv' /${fields.map(([name, format]) => `${name} (${format})`).join(' ')}.`,
        formats,
      ],
    ],
  );
}

/** The files that the syntax names, by name. */
export function inputFiles({ stem, lines, cases }) {
  const dictionary = new Dictionary();
  for (const [name, width] of Object.entries(INPUT)) dictionary.create(name, width);
  const saved = (compression) => () => writeInMemory(systemFile(stem, { compression }), dictionary, cases);
  const field = (value) => (Number.isNaN(value) ? '' : value);
  const makers = {
    sav: saved('bytecode'),
    'raw.sav': saved('none'),
    zsav: saved('zlib'),
    csv: () =>
      cases
        .map((values) => `${values.slice(0, -1).map(field)},${Number.isNaN(values.at(-1)) ? '.' : values.at(-1)}\n`)
        .join(''),
  };
  return Object.entries(makers)
    .map(([extension, make]) => [`${stem}.${extension}`, make])
    .filter(([name]) => lines.some((line) => line.includes(`'${name}'`)))
    .map(([name, make]) => [name, make()]);
}
