import { parseStandIn } from '../../runtime/data/stand-in.ts';
import { foldName, isScratchName } from '../../runtime/data/variable.ts';
import type { VariableReference } from '../ir/expression.ts';
import { Usage } from '../ir/footprint.ts';
import { type Loop, type Origin, type Statement, someStatement } from '../ir/statement.ts';
import type { BlockBindings } from './block-bindings.ts';

/** More would not stay in the processor's registers. */
const MAX_LOCALS = 12;
const PLAIN_KINDS: readonly Statement['kind'][] = ['assign', 'if', 'loop', 'break', 'select'];

/**
 * While a LOOP runs, its variables' valid values are also in JavaScript's own variables, so that each turn need not fetch
 * and test them again. Assignments set both, so nothing is left to do when the loop ends.
 */
export class LoopLocals {
  /** To go ahead of the loop, once its code has been written. */
  readonly declarations: string[] = [];
  private readonly locals = new Map<string, string>();

  private constructor(
    private readonly bindings: BlockBindings,
    /** Folded. */
    private readonly names: ReadonlySet<string>,
  ) {}

  /** Undefined for a loop above `maxSize`, or one in which variables may change by any other means than their names. */
  static for(
    loop: Loop & { readonly origin: Origin },
    bindings: BlockBindings,
    maxSize: number,
  ): LoopLocals | undefined {
    const { reads, effects, size } = new Usage().addStatement(loop);
    if (size > maxSize) return undefined;
    let names = reads.flatMap((item) => (typeof item === 'string' ? foldName(item) : []));
    const isOpaque = (statement: Statement): boolean => {
      const target =
        statement.kind === 'assign' ? statement.target : statement.kind === 'loop' && statement.index?.variable;
      if (!target) return !PLAIN_KINDS.includes(statement.kind);
      if (target.kind === 'variable') return parseStandIn(target.name) !== undefined;
      const members = target.scratchMembers?.map(foldName);
      names = names.filter((name) => (members ? !members.includes(name) : isScratchName(name)));
      return !members && target.members.some((item) => mayBeScratch(typeof item === 'string' ? item : item.from));
    };
    if (effects.has('read-file') || someStatement([loop], isOpaque)) return undefined;
    return new LoopLocals(bindings, new Set([...new Set(names)].slice(0, MAX_LOCALS)));
  }

  /** The local that has the variable's valid value, if it gets one. */
  of(variable: VariableReference): string | undefined {
    const key = foldName(variable.name);
    if (variable.type === 'string' || variable.isHidden || !this.names.has(key)) return undefined;
    if (!this.locals.has(key)) {
      const bound = this.bindings.variable(variable);
      const local = this.bindings.names.claim(`${bound}Now`);
      this.locals.set(key, local);
      this.declarations.push(`let ${local} = ${bound}.valid(i);`);
    }
    return this.locals.get(key);
  }
}

function mayBeScratch(name: string): boolean {
  return isScratchName(name) || parseStandIn(name) !== undefined;
}
