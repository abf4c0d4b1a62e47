import { Dice } from '../support/dice.js';
import { opening, randomCases } from './data.js';
import { State } from './state.js';
import { Transformations } from './transformations.js';

/** A valid program and its data. The names of its files start with `stem`. */
export function randomProgram(seed, isLarge = false) {
  const dice = new Dice(seed);
  const stem = `p${seed}`;
  const cases = randomCases(dice, isLarge);
  return { seed, stem, cases, lines: new ProgramWriter(dice, stem, cases.length).program() };
}

class ProgramWriter {
  constructor(dice, stem, caseCount) {
    Object.assign(this, { dice, stem, caseCount, state: new State(dice) });
    this.state.allowsOrder = dice.chance(0.5);
  }

  program() {
    const { dice } = this;
    const start = ['SET MXWARNS=1000000 MXERRS=1000000 MXLOOPS=3 SEED=7.', ...opening(dice, this.stem)];
    const passes = dice.several(1, 4, () => this.pass()).flat();
    // LIST keeps its pass in one thread, so it reads what an earlier pass has saved.
    const file = `'${this.stem}-last.sav'`;
    const isApart = !this.state.allowsOrder && dice.chance(0.7);
    const saving = isApart ? [...this.plain(), `SAVE OUTFILE=${file}.`, `GET FILE=${file}.`] : [];
    return [...start, ...passes, ...saving, ...this.list(dice.chance(0.6))];
  }

  transformations(most) {
    const writer = new Transformations(this.dice, this.state);
    return this.dice.several(0, most, () => writer.any()).flat();
  }

  pass() {
    const { dice, state } = this;
    const lines = [...this.transformations(6), ...(dice.chance(0.3) ? this.caseSetting() : [])];
    const isTemporary = dice.chance(0.15);
    if (isTemporary) {
      state.permanent = new Map(state.variables);
      Object.assign(state, { scratch: [], vectors: [] });
      lines.push('TEMPORARY.', ...this.transformations(3));
    }
    const end = dice.weighted(
      [state.allowsOrder && 5, () => this.list(false)],
      [3, () => this.statistics()],
      [2, () => ['EXECUTE.']],
      [1, () => this.firstCases()],
      [!isTemporary && 2, () => this.sort()],
      [!isTemporary && 2, () => this.aggregate()],
      [!isTemporary && 2, () => this.merge()],
      [!isTemporary && 1.5, () => this.rearrange()],
      [!isTemporary && 1, () => this.derive()],
      [!isTemporary && 1, () => this.sideBySide()],
    );
    state.endPass();
    return [...lines, ...end];
  }

  caseSetting() {
    const { dice, state } = this;
    const filter = () => {
      const name = state.create(state.newName('f'));
      state.mayBeFiltered = true;
      return [`COMPUTE ${name} = MOD(id, 4) * ${dice.pick(state.numerics)}.`, `FILTER BY ${name}.`];
    };
    state.hasSettings = true;
    return dice.weighted(
      [2, () => ['WEIGHT BY w.']],
      [2, filter],
      [2, () => ['FILTER OFF.', ...this.sorted('g'), `SPLIT FILE ${dice.pick(['LAYERED', 'SEPARATE'])} BY g.`]],
      [1, () => [dice.pick(['WEIGHT OFF.', 'FILTER OFF.', 'SPLIT FILE OFF.'])]],
    );
  }

  /** PSPP's operations drop filtered cases, and its merges keep these settings in ways of their own. */
  plain() {
    const { hasSettings } = this.state;
    Object.assign(this.state, { hasSettings: false, mayBeFiltered: false });
    return hasSettings ? ['FILTER OFF.', 'WEIGHT OFF.', 'SPLIT FILE OFF.'] : [];
  }

  sorted(keys) {
    this.state.endPass();
    return [`SORT CASES BY ${keys}.`];
  }

  list(showsAll) {
    const { dice, state, caseCount } = this;
    const names = showsAll ? state.names : dice.some(state.names, 1, 5);
    const cases = caseCount > 100 ? ` /CASES=FROM 1 TO 9999 BY ${dice.between(41, 47)}` : '';
    return [`LIST /VARIABLES=${showsAll ? 'ALL' : names.join(' ')}${cases}.`];
  }

  statistics() {
    const { dice, state } = this;
    const names = state.range()?.text ?? dice.pick(state.numerics);
    // PSPP describes even a group whose cases are all filtered out.
    if (state.mayBeFiltered) return [`FREQUENCIES ${dice.pick(['g', 'w'])} /STATISTICS=MEAN SUM.`];
    // PSPP takes extremes from cases without weight too.
    return [`DESCRIPTIVES ${names} /STATISTICS=MEAN SUM${state.hasSettings ? '' : ' MIN MAX'}.`];
  }

  firstCases() {
    const { dice, state } = this;
    return state.allowsOrder ? [`N OF CASES ${dice.between(1, 30)}.`, ...this.list(false)] : ['EXECUTE.'];
  }

  sort() {
    const { dice, state } = this;
    const keys = dice.some(state.names, 1, 3).map((name) => `${name} (${dice.pick(['A', 'A', 'D'])})`);
    const lines = [...this.plain(), ...this.sorted(keys.join(' '))];
    if (dice.chance(0.5)) return lines;
    return [...lines, ...this.transformations(1), ...this.sorted(keys.slice(0, dice.between(1, 3)).join(' '))];
  }

  /** The clauses of AGGREGATE, and the widths of the variables that they make. */
  summaries() {
    const { dice, state } = this;
    const made = new Map();
    const clauses = dice.several(1, 4, () => {
      const name = state.newName('a');
      const source = dice.pick(state.names);
      const width = state.variables.get(source);
      const kept = dice.pick(['MIN', 'MAX', 'FIRST', 'LAST']);
      const call = dice.weighted(
        [3, () => `${kept}(${source})`],
        [1, () => dice.pick(['N', 'NU'])],
        [2, () => `${dice.pick(['N', 'NU', 'NMISS', 'NUMISS'])}(${source})`],
        [width === 0 && 2, () => `SUM(${source})`],
        [width === 0 && 1, () => dice.pick([`FGT(${source}, 2)`, `FIN(${source}, 1, 3)`])],
      );
      made.set(name, call.startsWith(kept) ? width : 0);
      return `/${name} = ${call}`;
    });
    return { made, clauses: clauses.join(' ') };
  }

  aggregate() {
    const { dice, state, stem } = this;
    const keys = dice.chance(0.7) ? 'g' : dice.some(state.names, 1, 2).join(' ');
    const start = [...this.plain(), ...(dice.chance(0.3) ? ['WEIGHT BY g.'] : [])];
    // PSPP adds variables to each run of equal keys, so it needs them sorted.
    if (dice.chance(0.5)) {
      const sorting = this.sorted(keys);
      const { made, clauses } = this.summaries();
      for (const [name, width] of made) state.create(name, width);
      return [...start, ...sorting, `AGGREGATE OUTFILE=* MODE=ADDVARIABLES /BREAK=${keys} ${clauses}.`, 'WEIGHT OFF.'];
    }
    const file = `'${stem}-${state.newName('table')}.sav'`;
    const { made, clauses } = this.summaries();
    for (const [name, width] of made) state.create(name, width);
    return [
      ...start,
      `AGGREGATE OUTFILE=${file} /BREAK=${keys} ${clauses}.`,
      'WEIGHT OFF.',
      ...this.sorted(keys),
      `MATCH FILES /FILE=* /TABLE=${file} /BY ${keys}.`,
    ];
  }

  /** Combines the data with a changed copy of itself. */
  merge() {
    const { dice, state, stem } = this;
    const command = dice.pick(['MATCH FILES', 'ADD FILES', 'UPDATE']);
    const key = command === 'UPDATE' || dice.chance(0.5) ? 'id' : 'g';
    const isDataset = dice.chance(0.3);
    const name = state.newName('copy');
    const file = isDataset ? name : `'${stem}-${name}.sav'`;
    const lines = [...this.plain(), ...this.sorted(key), isDataset ? `DATASET COPY ${name}.` : `SAVE OUTFILE=${file}.`];
    lines.push(...this.transformations(2), `SELECT IF MOD(id, 5) <> ${dice.between(0, 4)}.`);
    const flag = (keyword) => (dice.chance(0.4) ? ` /${keyword}=${state.create(state.newName('m'))}` : '');
    const isKeyed = command === 'UPDATE' || dice.chance(0.7);
    const files = `/FILE=*${flag('IN')} /FILE=${file}${flag('IN')}`;
    const ends = isKeyed && command !== 'UPDATE' ? flag('FIRST') + flag('LAST') : '';
    return [
      ...lines,
      `${command} ${files}${isKeyed ? ` /BY ${key}` : ''}${ends}.`,
      ...(isDataset ? ['EXECUTE.', `DATASET CLOSE ${name}.`] : []),
    ];
  }

  /** Procedures that add a variable. */
  derive() {
    const { dice, state } = this;
    // PSPP mixes up its variables if scratch variables have just been discarded, or if a sort comes next.
    const lines = [...this.plain(), 'EXECUTE.'];
    const source = dice.pick(state.numerics);
    const name = state.create(state.newName('d'));
    const command = dice.chance(0.5)
      ? `RANK ${source} /RANK INTO ${name} /PRINT=NO`
      : `AUTORECODE ${source} /INTO ${name}`;
    return [...lines, `${command}.`, `FORMATS ${name} (F8.2).`, 'EXECUTE.'];
  }

  /** Joins a renamed variable that was written before the latest transformations. */
  sideBySide() {
    const { dice, state, stem } = this;
    const file = `'${stem}-${state.newName('side')}.sav'`;
    const source = dice.pick(state.names);
    const lines = [...this.plain(), `XSAVE OUTFILE=${file} /KEEP=${source}.`, ...this.transformations(2), 'EXECUTE.'];
    const name = state.create(state.newName('z'), state.variables.get(source));
    return [...lines, `MATCH FILES /FILE=* /FILE=${file} /RENAME=(${source} = ${name}).`];
  }

  rearrange() {
    const { dice, state, stem } = this;
    const name = dice.pick(state.names.slice(3).filter((each) => !/^q/.test(each)));
    const lines = [...this.plain(), 'EXECUTE.'];
    if (!name) return lines;
    const file = `'${stem}-${state.newName('saved')}.sav'`;
    if (dice.chance(0.4)) {
      const renamed = state.newName('z');
      state.variables = new Map([...state.variables].map(([old, width]) => [old === name ? renamed : old, width]));
      return [...lines, `RENAME VARIABLES (${name} = ${renamed}).`];
    }
    state.variables.delete(name);
    if (dice.chance(0.3)) return [...lines, `MATCH FILES /FILE=* /DROP=${name}.`];
    return [...lines, `SAVE OUTFILE=${file} /DROP=${name}.`, `GET FILE=${file}.`];
  }
}
