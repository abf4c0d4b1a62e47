import { CodedForm } from '../data/coded-form.ts';
import { type Column, clearCases, copyCases, gatherCases, StringColumn } from '../data/column.ts';
import type { Variable } from '../data/variable.ts';
import type { ArrayType, Workspace } from '../kernels/workspace.ts';

interface Slot {
  readonly column: Column;
  readonly form: CodedForm | undefined;
  /** The positions of the first and last users of the column. Columns that come with the cases start at -1. */
  readonly first: number;
  last: number;
  /** False if its first user needs values. */
  startsCoded: boolean;
}

/**
 * The columns through which a pass moves its batches. A column exists only if something binds it, which is how a pass
 * knows what to decode. The arrays never change, so bound code can hold on to them.
 *
 * Users (a block of transformations, a procedure) bind in the order in which they will run, each at one position.
 */
export class Frame {
  /** The columns that arrive filled, by variable id. */
  readonly inputs = new Map<number, Column>();
  private readonly slots = new Map<number, Slot>();
  private readonly newColumns: Slot[][] = [[]];
  /** What the user at each position needs as values. */
  private readonly expanded: CodedForm[][] = [[]];
  /** The ids that the user at each position has bound. */
  private readonly bound: number[][] = [[]];
  private readonly copies: (readonly [from: Column, to: Column])[] = [];

  constructor(
    readonly capacity: number,
    readonly arrivesFilled: (variable: Variable) => boolean,
    private readonly workspace?: Workspace,
    private readonly parent?: Frame,
  ) {}

  get columnCount(): number {
    return this.slots.size;
  }

  get position(): number {
    return this.newColumns.length - 1;
  }

  /** A frame with its own copy of the variables older than `firstOwnId`, for changes that this one must not see. */
  branch(firstOwnId: number): Frame {
    return new Frame(this.capacity, (variable) => variable.id < firstOwnId, this.workspace, this);
  }

  /** An array with a place for each case of a batch, where the kernels can reach it. */
  allocate<View>(type: ArrayType<View>): View {
    return this.workspace?.allocate(type, this.capacity) ?? new type(this.capacity);
  }

  column(variable: Variable): Column {
    const column = this.columnOrCodes(variable);
    const slot = this.slots.get(variable.id) as Slot;
    if (slot.first === this.position) slot.startsCoded = false;
    else if (slot.form) this.expanded[this.position].push(slot.form);
    return column;
  }

  /** For a user that looks at the column's coded form first. */
  columnOrCodes(variable: Variable): Column {
    const slot = this.slots.get(variable.id) ?? this.addSlot(variable);
    this.bound[this.position].push(variable.id);
    slot.last = this.position;
    return slot.column;
  }

  boundAt(position: number): readonly number[] {
    return this.bound[position];
  }

  /** Ends the current user's bindings, and returns its position. */
  advance(): number {
    this.bound.push([]);
    this.expanded.push([]);
    return this.newColumns.push([]) - 2;
  }

  /**
   * Takes out the users that set only columns that no later user has bound, and says which. `optional` has the ids
   * that each such user sets, by its position. Inputs that only they needed are then not read.
   */
  dropUnused(optional: ReadonlyMap<number, readonly number[]>): Set<number> {
    const dropped = new Set<number>();
    const needed = new Set<number>();
    for (let position = this.position; position >= 0 && optional.size > 0; position--) {
      if (optional.get(position)?.every((id) => !needed.has(id))) dropped.add(position);
      else for (const id of this.bound[position]) needed.add(id);
    }
    for (const position of dropped) this.expanded[position] = [];
    for (const [id, slot] of dropped.size > 0 ? this.slots : []) {
      if (needed.has(id)) continue;
      this.inputs.delete(id);
      this.slots.delete(id);
      if (slot.first >= 0) this.newColumns[slot.first] = this.newColumns[slot.first].filter((other) => other !== slot);
    }
    return dropped;
  }

  /**
   * Readies a batch for the user at `position`. The variables that it is the first to need start as missing or blank.
   * They do so as values if the users do not take their turns one after another.
   */
  initialize(position: number, count: number, isInTurn = true): void {
    const slots = this.newColumns[position];
    const expanded = this.expanded[position];
    for (let k = 0; k < slots.length; k++) {
      const { column, form, startsCoded } = slots[k];
      if (form && startsCoded && isInTurn) form.clear(count);
      else {
        form?.expand(0);
        clearCases(column, 0, count);
      }
    }
    for (let k = 0; k < expanded.length; k++) expanded[k].expand();
  }

  /** The columns that must follow suit when the user at `position` drops cases. */
  liveAfter(position: number): Column[] {
    return [...this.slots.values()]
      .filter((slot) => slot.first <= position && slot.last > position)
      .map((slot) => slot.column);
  }

  /** Fills a branch with its parent's cases, or with those at `indexes`. */
  load(count: number, indexes?: Int32Array): void {
    for (const [from, to] of this.copies) {
      if (indexes) gatherCases(from, indexes, count, to);
      else copyCases(from, 0, to, 0, count);
    }
  }

  private addSlot(variable: Variable): Slot {
    const filled = this.arrivesFilled(variable);
    const column =
      variable.width === 0
        ? this.allocate(Float64Array)
        : new StringColumn(variable.width, this.capacity, this.workspace);
    const form = column instanceof StringColumn || this.parent ? undefined : CodedForm.create(column);
    const slot = { column, form, first: filled ? -1 : this.position, last: this.position, startsCoded: true };
    if (filled) {
      this.inputs.set(variable.id, column);
      if (this.parent) this.copies.push([this.parent.column(variable), column]);
    } else {
      this.newColumns[this.position].push(slot);
    }
    this.slots.set(variable.id, slot);
    return slot;
  }
}
