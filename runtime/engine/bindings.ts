import type { Column, StringColumn } from '../data/column.ts';
import { type Dictionary, requireType } from '../data/dictionary.ts';
import { foldName, type Variable, type VariableType } from '../data/variable.ts';
import { resolveVariables, type VariableList } from '../data/variable-list.ts';
import { JobError } from '../messages/message.ts';
import type { Bytes } from '../text/bytes.ts';
import { type Encoding, encode } from '../text/encoding.ts';
import {
  type History,
  NumericLag,
  NumericList,
  NumericVariable,
  NumericVector,
  StringLag,
  StringList,
  StringVariable,
  StringVector,
} from './bound-variables.ts';
import type { Context } from './context.ts';
import type { Block, Stage } from './stage.ts';
import { Totals } from './totals.ts';

/** Binds to the data by name, and returns the code to run on each batch. */
export type Transformation = (data: Bindings) => Block;

/** How a block of transformations gets at the data. Each method checks what the compiled code assumes. */
export class Bindings {
  /** For settings and messages. Its settings are final only once the stage is sealed. */
  context: Context;

  constructor(
    readonly dictionary: Dictionary,
    private readonly stage: Stage,
    place: string,
  ) {
    this.context = stage.context.at(place);
  }

  get encoding(): Encoding {
    return this.dictionary.encoding;
  }

  /** The most cases that a batch can hold. */
  get capacity(): number {
    return this.stage.frame.capacity;
  }

  /** Credits the bindings that follow, and their messages, to another line of the syntax. */
  at(place: string): this {
    this.context = this.stage.context.at(place);
    return this;
  }

  numeric(name: string): NumericVariable {
    return this.bindNumeric(this.dictionary.get(name, 'numeric'));
  }

  /** A numeric variable that is created if the data lacks it. */
  target(name: string): NumericVariable {
    if (!this.dictionary.find(name)) this.dictionary.create(name, 0);
    return this.numeric(name);
  }

  string(name: string): StringVariable {
    return this.bindString(this.dictionary.get(name, 'string'));
  }

  numerics(list: VariableList): NumericList {
    return new NumericList(this.resolve(list, 'numeric').map((variable) => this.bindNumeric(variable)));
  }

  /** Room for a number for each case of a batch. */
  spareColumn(): Float64Array {
    return this.stage.frame.allocate(Float64Array);
  }

  totals(list: VariableList): Totals {
    const members = this.resolve(list, 'numeric').map((variable) => this.bindNumberOrCodes(variable));
    return new Totals(members, this.capacity);
  }

  /** A column of the optimiser's own, which lasts as long as the stage. */
  hidden(name: string): NumericVariable {
    const variable = this.stage.hiddenVariable(name);
    return new NumericVariable(variable, this.stage.frame.column(variable) as Float64Array);
  }

  strings(list: VariableList): StringList {
    return new StringList(this.resolve(list, 'string').map((variable) => this.bindString(variable)));
  }

  numericVector(name: string): NumericVector {
    const members = this.vectorMembers(name, 'numeric').map((variable) => this.bindNumeric(variable));
    return new NumericVector(name, members, this.context);
  }

  stringVector(name: string): StringVector {
    const members = this.vectorMembers(name, 'string').map((variable) => this.bindString(variable));
    return new StringVector(name, members, this.context);
  }

  numericLag(name: string, distance: number): NumericLag {
    return this.watch(new NumericLag(this.numeric(name), distance));
  }

  stringLag(name: string, distance: number): StringLag {
    return this.watch(new StringLag(this.string(name), distance));
  }

  /** $CASENUM. */
  caseNumbers(): (i: number) => number {
    const { stage } = this;
    stage.usesCaseNumbers = true;
    return (i) => stage.caseNumberOffset + i;
  }

  /** A function that drops a case. The block must then do nothing more with that case. */
  selection(): (i: number) => void {
    const { dropped } = this.stage;
    this.stage.blockSelects = true;
    return (i) => {
      dropped[i] = 1;
    };
  }

  /** The context for code that draws random numbers or writes, and so must see whole cases one by one. */
  orderedContext(): Context {
    this.stage.isOrdered = true;
    this.stage.hasEffects = true;
    return this.context;
  }

  /** A string literal in the data's encoding. */
  text(literal: string): Bytes {
    return encode(literal, this.encoding);
  }

  /** Calls back after the last case, unless the pass fails. */
  onFinish(callback: () => void): void {
    this.stage.finishers.push(callback);
  }

  bind(variable: Variable): NumericVariable | StringVariable {
    return variable.width === 0 ? this.bindNumeric(variable) : this.bindString(variable);
  }

  /** A variable's values as they are stored, whatever its type. */
  bindColumn(variable: Variable): Column {
    return variable.width === 0 ? this.bindNumeric(variable).values : this.bindString(variable).column;
  }

  bindNumeric(variable: Variable): NumericVariable {
    return this.keepCurrent(new NumericVariable(variable, this.stage.frame.column(variable) as Float64Array));
  }

  /** For a block that looks at the column's coded form first. */
  bindOrCodes(variable: Variable): NumericVariable | StringVariable {
    return variable.width === 0 ? this.bindNumberOrCodes(variable) : this.bindString(variable);
  }

  private bindNumberOrCodes(variable: Variable): NumericVariable {
    return this.keepCurrent(new NumericVariable(variable, this.stage.frame.columnOrCodes(variable) as Float64Array));
  }

  bindString(variable: Variable): StringVariable {
    return this.keepCurrent(new StringVariable(variable, this.stage.frame.column(variable) as StringColumn));
  }

  private keepCurrent<Bound extends NumericVariable | StringVariable>(bound: Bound): Bound {
    const { id } = bound.variable;
    this.stage.sealers.push((dictionary) => bound.adopt(dictionary.has(id) ? dictionary.byId(id) : bound.variable));
    return bound;
  }

  private resolve(list: VariableList, type: VariableType): Variable[] {
    return resolveVariables(this.dictionary, list, { type, duplicates: true });
  }

  private vectorMembers(name: string, type: VariableType): Variable[] {
    const vector = this.dictionary.vectors.get(foldName(name));
    if (!vector) throw new JobError(`there is no vector \`${name}\``);
    const members = vector.variableIds.map((id) => this.dictionary.byId(id));
    for (const member of members) requireType(member, type);
    return members;
  }

  private watch<Lag extends History>(lag: Lag): Lag {
    this.stage.isOrdered = true;
    this.stage.caseWatchers.push((i) => lag.record(i));
    return lag;
  }
}
