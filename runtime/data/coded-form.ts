import { allocateBeside, type Kernels, kernelsFor } from '../kernels/workspace.ts';
import type { Column } from './column.ts';
import { SYSMIS } from './value.ts';

/* Most survey variables are small whole numbers or system-missing. Each of those has a code of one byte, as in a system file. */

export const BIAS = 100;
const HIGHEST_CODE = 251;
export const SYSMIS_CODE = 255;
/** The kernels take this many codes at a time. */
export const CODES_AT_ONCE = 16;

export const CODE_VALUES = /* @__PURE__ */ Float64Array.from({ length: 256 }, (_, code) =>
  code === SYSMIS_CODE ? SYSMIS : code - BIAS,
);

/** -1 for a value that has none. */
export function codeOf(value: number): number {
  const whole = value | 0;
  if (whole === value && whole > -BIAS && whole <= HIGHEST_CODE - BIAS) return whole + BIAS;
  return Number.isNaN(value) ? SYSMIS_CODE : -1;
}

/** The codes of the numbers in a range, from the first up to the second. */
export function codesBetween(low: number, high: number): [first: number, end: number] {
  const within = (code: number): number => Math.max(0, Math.min(code, HIGHEST_CODE + 1));
  return [within(Math.ceil(low) + BIAS), within(Math.floor(high) + BIAS + 1)];
}

const forms = /* @__PURE__ */ new WeakMap<Column, CodedForm>();

/**
 * Lets a batch of a numeric column stay as codes, from its source to the first user that needs doubles. Whoever creates
 * the form resets it before a source fills the column, and expands it for users that know only the values. Any other
 * code may ignore it.
 */
export class CodedForm {
  /** How many cases the codes hold, while the values are stale. At 0 the values count. */
  held = 0;
  readonly address: number;

  private constructor(
    private readonly valuesAddress: number,
    readonly codes: Uint8Array,
    readonly kernels: Kernels,
  ) {
    this.address = codes.byteOffset;
  }

  /** Undefined for a column that the kernels cannot reach. */
  static create(values: Float64Array): CodedForm | undefined {
    if (!kernelsFor(values)) return undefined;
    const codes = allocateBeside(values, Uint8Array, values.length + CODES_AT_ONCE);
    const kernels = kernelsFor(values, codes);
    return kernels && forms.set(values, new CodedForm(values.byteOffset, codes, kernels)).get(values);
  }

  /** Whether the codes hold just these cases, as they must for a kernel to take them. */
  holds(first: number, end: number): boolean {
    return first === 0 && end === this.held;
  }

  /** For a source that fills a batch in pieces: whether the cases before `first` are codes too. */
  canTake(first: number): boolean {
    return first === 0 || first === this.held;
  }

  /** Makes the values count. A source that is about to write from `first` on needs only those before it. */
  expand(first = this.held): void {
    if (this.held > 0) this.kernels.decodeRun(this.address, first, this.valuesAddress);
    this.held = 0;
  }

  /** Says whether the codes have these cases now, and leaves it as it is whether the values count. */
  encode(count: number): boolean {
    return this.held > 0 || this.kernels.encodeRun(this.valuesAddress, count, this.address) !== 0;
  }

  /** Makes the cases system-missing. */
  clear(count: number): void {
    this.codes.fill(SYSMIS_CODE, 0, count);
    this.held = count;
  }
}

export function codedFormOf(column: Column): CodedForm | undefined {
  return forms.get(column);
}
