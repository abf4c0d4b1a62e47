/* What the readers of system, portable and SPSS/PC+ files share in making a dictionary of what they find. */
import type { Value } from '../data/value.ts';
import { foldName } from '../data/variable.ts';
import {
  FORMAT_TYPES,
  type Format,
  fixFormat,
  formatFault,
  formatTypeOfCode,
  variableWidth,
} from '../formats/format.ts';

const NAME = /^[A-Za-z@\u00a1-\ufffc][\w@#$.\u00a1-\ufffc]*$/;
const RESERVED = /^(ALL|AND|BY|EQ|GE|GT|LE|LT|NE|NOT|OR|TO|WITH)$/im;

export const UNUSABLE_WEIGHT = 'its weight is not a numeric variable, so the cases are not weighted';

export function describeRenaming(stored: string, name: string): string {
  return `the variable name \`${stored}\` is invalid or repeated, so it becomes \`${name}\``;
}

/** Whether syntax could name an ordinary variable so. */
export function isUsableName(name: string): boolean {
  return NAME.test(name) && !RESERVED.test(name);
}

/** Whether all the names are there, usable, in ASCII and different. */
export function arePlainNames(names: readonly (string | undefined)[]): boolean {
  const lines = names.join('\n');
  if (/[^\w@#$.\n]|^(?![A-Za-z@])/m.test(lines) || RESERVED.test(lines)) return false;
  const folded = lines.toUpperCase().split('\n');
  return folded.length === names.length && new Set(folded).size === names.length;
}

/** Gives out each name once. */
export class UniqueNames {
  private readonly taken = new Set<string>();
  private readonly lastNumbers = new Map<string, number>();

  /** Takes the name if it is free. */
  claim(name: string): boolean {
    const { size } = this.taken;
    return this.taken.add(foldName(name)).size > size;
  }

  /** Takes the first free name of a series. `key` identifies the series, so that it goes on where it left off. */
  claimNext(key: string, nameFor: (number: number) => string): string {
    for (let number = (this.lastNumbers.get(key) ?? 0) + 1; ; number++) {
      const name = nameFor(number);
      if (!this.claim(name)) continue;
      this.lastNumbers.set(key, number);
      return name;
    }
  }

  /** `VAR001` or a successor. */
  invent(): string {
    return this.claimNext('', (number) => `VAR${String(number).padStart(3, '0')}`);
  }
}

/** Where a value is labelled twice, the first label counts. */
export function firstLabels(values: readonly Value[], labels: readonly string[]): Map<Value, string> {
  const map = new Map<Value, string>();
  values.forEach((value, k) => {
    if (!map.has(value)) map.set(value, labels[k]);
  });
  return map;
}

/** A stored format, or undefined if a variable of this width cannot have it. */
export function storedFormat(code: number, width: number, decimals: number, dataWidth: number): Format | undefined {
  const type = formatTypeOfCode(code);
  if (!type) return undefined;
  const format = { type, width, decimals };
  if (variableWidth(format) !== dataWidth) return undefined;
  if (!formatFault(format, 'output')) return format;
  // SPSS allows narrower dates than PSPP, and a count of seconds would be no substitute for one.
  const { category } = FORMAT_TYPES[type];
  return category === 'date' || category === 'time' ? fixFormat(format, 'output') : undefined;
}
