import { type Column, copyCase, StringColumn } from '../data/column.ts';
import { Dictionary } from '../data/dictionary.ts';
import type { Variable } from '../data/variable.ts';
import { Compactor } from './compactor.ts';
import type { Context } from './context.ts';
import type { Frame } from './frame.ts';

/** Transforms the cases from `first` up to `end` of the current batch. */
export type Block = (first: number, end: number) => void;

/** Each stage numbers its hidden variables apart from every other's, and far above the dictionary's. */
const FIRST_HIDDEN_ID = 2 ** 40;
const HIDDEN_IDS_PER_POSITION = 2 ** 20;

interface PlacedBlock {
  run: Block;
  /** The ids that it sets, if that is all that it does. */
  readonly targets?: readonly number[];
  readonly position: number;
  readonly selects: boolean;
  /** Made once the whole pass is bound. */
  compactor?: Compactor;
}

/**
 * The transformations between one procedure and the next.
 *
 * SPSS takes each case through all of them before it starts on the next case. Where nothing can tell the difference,
 * a stage instead takes the whole batch through each block in turn, which is much faster.
 */
export class Stage {
  /** Set by bindings that make the order of work visible, such as LAG, random numbers and PRINT. */
  isOrdered = false;
  /** Whether it draws random numbers or writes. */
  hasEffects = false;
  usesCaseNumbers = false;
  /** Add a case's index in the batch to get its $CASENUM. */
  caseNumberOffset = 1;
  /** Nonzero for the cases of the batch that a block has deselected. */
  readonly dropped: Uint8Array;
  /** Whether the block being bound can drop cases. */
  blockSelects = false;
  /** Called when the stage is sealed, with the dictionary as it stands then. */
  readonly sealers: ((dictionary: Dictionary) => void)[] = [];
  /** Called for each case that survives an ordered stage. */
  readonly caseWatchers: ((index: number) => void)[] = [];
  /** Called after the last case, to finish what the transformations write. */
  readonly finishers: (() => void)[] = [];

  private readonly blocks: PlacedBlock[] = [];
  private readonly survivors: Int32Array;
  private readonly carried: Column[] = [];
  private readonly carriedStarts: Column[] = [];
  private readonly firstPosition: number;
  private hiddenDictionary: Dictionary | undefined;
  private lastPosition = 0;
  private lastCompactor: Compactor | undefined;
  private casesSeen = 0;
  private casesPassed = 0;
  private caseLimit = Infinity;

  constructor(
    readonly frame: Frame,
    readonly context: Context,
    /** Variables with this id or a higher one are created by the stage. */
    private readonly firstOwnId: number,
    /** After TEMPORARY, $CASENUM counts the cases that are deselected too. */
    private readonly isTemporary = false,
  ) {
    this.dropped = new Uint8Array(frame.capacity);
    this.survivors = frame.allocate(Int32Array);
    this.firstPosition = frame.position;
  }

  /** Whether the cases come out as they went in. */
  get isIdle(): boolean {
    return this.blocks.length === 0 && this.carried.length === 0 && this.caseLimit === Infinity;
  }

  get keepsEveryCase(): boolean {
    return this.caseLimit === Infinity && this.blocks.every(({ selects }) => !selects);
  }

  /** The ids of the variables that its transformations read or set. */
  get boundIds(): number[] {
    return this.blocks.flatMap(({ position }) => this.frame.boundAt(position));
  }

  /** Whether each case comes out the same whatever cases came before it, and in whichever thread. */
  get isIndependent(): boolean {
    return !this.isOrdered && !this.usesCaseNumbers && this.caseLimit === Infinity && this.finishers.length === 0;
  }

  /** Whether N OF CASES lets no more cases through. */
  get isExhausted(): boolean {
    return this.casesPassed >= this.caseLimit;
  }

  /** How many more cases N OF CASES lets through. */
  get room(): number {
    return this.caseLimit - this.casesPassed;
  }

  /** The blocks that can be left out, by position. LAG looks back at what later blocks set, so order rules that out. */
  get optionalBlocks(): [position: number, targets: readonly number[]][] {
    return this.blocks.flatMap(({ position, targets }) => (targets && !this.isOrdered ? [[position, targets]] : []));
  }

  skipBlocks(positions: ReadonlySet<number>): void {
    for (const block of this.blocks) if (positions.has(block.position)) block.run = () => {};
  }

  hiddenVariable(name: string): Variable {
    return this.hidden.find(name) ?? this.hidden.create(name, 0);
  }

  private get hidden(): Dictionary {
    this.hiddenDictionary ??= Object.assign(new Dictionary(), {
      nextId: FIRST_HIDDEN_ID + HIDDEN_IDS_PER_POSITION * this.firstPosition,
    });
    return this.hiddenDictionary;
  }

  add(run: Block, targets?: readonly number[]): void {
    this.blocks.push({ run, targets, position: this.frame.advance(), selects: this.blockSelects });
    this.blockSelects = false;
  }

  /**
   * Fixes what the transformations see. As in SPSS, missing values and settings count as they stand when the data is
   * read, so `COMPUTE y = x. MISSING VALUES x (9). LIST.` makes y missing where x is 9.
   */
  seal(dictionary: Dictionary): void {
    for (const id of dictionary.leftIds) {
      const variable = dictionary.byId(id);
      if (id >= this.firstOwnId && !this.frame.arrivesFilled(variable) && !dictionary.localIds.has(id))
        this.carry(variable);
    }
    for (const seal of this.sealers) seal(dictionary);
    this.lastPosition = this.frame.advance();
    this.caseLimit = dictionary.caseLimit ?? Infinity;
    const selects = this.blocks.some((block) => block.selects);
    this.isOrdered ||= (selects && this.usesCaseNumbers) || (this.caseLimit < Infinity && this.blocks.length > 0);
  }

  /** Transforms a batch, and returns how many of its cases are left. */
  run(count: number): number {
    const left = this.isOrdered ? this.runByCase(count) : this.runByBlock(count);
    this.casesSeen += count;
    this.casesPassed += left;
    return left;
  }

  private carry(variable: Variable): void {
    this.isOrdered = true;
    this.carried.push(this.frame.column(variable));
    this.carriedStarts.push(variable.width === 0 ? new Float64Array(1) : new StringColumn(variable.width, 1));
  }

  private runByBlock(cases: number): number {
    let count = Math.min(cases, this.caseLimit - this.casesPassed);
    this.caseNumberOffset = this.casesSeen + 1;
    for (const block of this.blocks) {
      if (count === 0) return 0;
      this.frame.initialize(block.position, count);
      block.run(0, count);
      if (!block.selects) continue;
      block.compactor ??= this.compactorAt(block.position);
      count = block.compactor.run(count);
    }
    this.frame.initialize(this.lastPosition, count);
    return count;
  }

  private runByCase(count: number): number {
    const { blocks, carried, carriedStarts, caseWatchers, dropped } = this;
    for (let position = this.firstPosition; position <= this.lastPosition; position++) {
      this.frame.initialize(position, count, false);
    }
    const room = this.caseLimit - this.casesPassed;
    let kept = 0;
    let i = 0;
    for (; i < count && kept < room; i++) {
      for (let k = 0; k < carried.length; k++) copyCase(carriedStarts[k], 0, carried[k], i);
      this.caseNumberOffset = this.isTemporary ? this.casesSeen + 1 : this.casesPassed + kept + 1 - i;
      for (let k = 0; k < blocks.length && dropped[i] === 0; k++) blocks[k].run(i, i + 1);
      for (let k = 0; k < carried.length; k++) copyCase(carried[k], i, carriedStarts[k], 0);
      if (dropped[i] !== 0) continue;
      for (let k = 0; k < caseWatchers.length; k++) caseWatchers[k](i);
      kept++;
    }
    if (kept === i) return kept;
    this.lastCompactor ??= this.compactorAt(this.lastPosition);
    return this.lastCompactor.run(i);
  }

  private compactorAt(position: number): Compactor {
    return new Compactor(this.frame, position, this.dropped, this.survivors);
  }
}
