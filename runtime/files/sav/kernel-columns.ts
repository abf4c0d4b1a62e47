import { CODES_AT_ONCE, type CodedForm, codedFormOf } from '../../data/coded-form.ts';
import { type Column, StringColumn } from '../../data/column.ts';
import { allocateBeside, type Kernels, kernelsFor } from '../../kernels/workspace.ts';
import type { Slots } from './slots.ts';

export interface SlotColumn {
  readonly column: Column;
  /** The first that it has in a case. */
  readonly slot: number;
}

export interface CodedColumn extends SlotColumn {
  readonly form: CodedForm;
}

const GROUP_SLOTS = 8;
const GROUP_WORDS = 1 + GROUP_SLOTS;

/** The numeric columns that kernels move to or from the slots, each kind in one call: as codes, or as values. */
export class KernelColumns<Target extends SlotColumn> {
  readonly kernels: Kernels | undefined;
  /** Those that the kernels cannot take. */
  readonly others: readonly Target[];
  /** By their slots. */
  coded: readonly CodedColumn[] = [];
  /** The address of the codes of each. */
  readonly addresses: Int32Array;
  /** Their groups of eight neighbouring slots, as assembly/rows.ts has them. */
  readonly groups: Int32Array;
  groupCount = 0;
  valued: readonly SlotColumn[] = [];
  /** The address and the slot of each. */
  readonly table: Int32Array;
  /** Stands for the columns that a group lacks. */
  private readonly spare: Uint8Array;

  constructor(targets: readonly Target[], { codes, words }: Slots, mayUseKernels: boolean, mayCode: boolean) {
    const room = (length: number): Int32Array => allocateBeside(codes, Int32Array, length * targets.length);
    [this.addresses, this.groups, this.table] = [room(1), room(GROUP_WORDS), room(2)];
    this.spare = allocateBeside(codes, Uint8Array, (targets[0]?.column.length ?? 0) + CODES_AT_ONCE);
    this.kernels = mayUseKernels
      ? kernelsFor(codes, words, this.addresses, this.groups, this.table, this.spare)
      : undefined;
    const [others, coded, valued]: [Target[], CodedColumn[], SlotColumn[]] = [[], [], []];
    for (const target of targets) {
      const { column, slot } = target;
      const form = mayCode ? codedFormOf(column) : undefined;
      if (!this.kernels || column instanceof StringColumn || column.buffer !== codes.buffer) others.push(target);
      else if (form) coded.push({ column, slot, form });
      else valued.push(target);
    }
    this.others = others;
    this.setCoded(coded.sort((a, b) => a.slot - b.slot));
    this.setValued(valued);
  }

  setCoded(coded: readonly CodedColumn[]): void {
    const { groups, addresses, spare } = this;
    this.coded = coded;
    this.groupCount = 0;
    let at = 0;
    coded.forEach(({ slot, form }, k) => {
      if (k === 0 || slot >= groups[at] + GROUP_SLOTS) {
        at = GROUP_WORDS * this.groupCount++;
        groups.fill(spare.byteOffset, at + 1, at + GROUP_WORDS)[at] = slot;
      }
      addresses[k] = groups[at + 1 + slot - groups[at]] = form.address;
    });
  }

  setValued(valued: readonly SlotColumn[]): void {
    this.valued = valued;
    valued.forEach(({ column, slot }, k) => {
      this.table[2 * k] = (column as Float64Array).byteOffset;
      this.table[2 * k + 1] = slot;
    });
  }
}
