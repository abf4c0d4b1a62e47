import { CompileError } from '../../diagnostics/diagnostic.ts';
import { REPORTS } from '../../expressions/functions/definition.ts';
import { firmTypeOf, type Operand, settle } from '../../expressions/operand.ts';
import { elementOf, parseExpression, parseOperand } from '../../expressions/parser.ts';
import type { Compilation } from '../../front/compilation.ts';
import { resolveTarget, undeclaredString } from '../../front/mixed-variables.ts';
import type { Assignment } from '../../ir/statement.ts';
import type { Cursor } from '../../syntax/cursor.ts';
import type { CommandDefinition } from '../command.ts';

export const compute: CommandDefinition = {
  name: 'COMPUTE',
  kind: 'transformation',
  summary: 'Sets a variable to the value of an expression.',
  compile(cursor, compilation) {
    const created: string[] = [];
    compilation.program.statement(parseAssignment(cursor, compilation, created), created);
  },
};

export const conditionalCompute: CommandDefinition = {
  name: 'IF',
  kind: 'transformation',
  summary: 'Sets a variable in the cases where a condition is true.',
  compile(cursor, compilation) {
    const { program } = compilation;
    const { origin } = program;
    const created: string[] = [];
    const condition = parseExpression(cursor, compilation, 'boolean');
    const body = [{ origin, ...parseAssignment(cursor, compilation, created) }];
    program.statement({ kind: 'if', branches: [{ origin, condition, body }] }, created);
  },
};

function parseAssignment(cursor: Cursor, compilation: Compilation, created: string[]): Assignment {
  if (cursor.is('SUBSTR') && cursor.is('(', 1) && !compilation.scope.vectors.has(cursor.peek().value))
    return parsePartAssignment(cursor, compilation);
  const target = parseTarget(cursor, compilation, created);
  cursor.expect('=');
  const value = parseOperand(cursor, compilation);
  cursor.expectEnd();
  const firmType = firmTypeOf(target) ?? firmTypeOf(value);
  if (firmTypeOf(value) === 'string' && created.length > 0) {
    if (firmType !== 'string') throw undeclaredString(created[0], target.span);
    created.pop();
  }
  const type = firmType ?? 'number';
  return {
    kind: 'assign',
    target: settle(target, type, compilation, !firmType) as Assignment['target'],
    value: settle(value, type, compilation, !firmType),
  };
}

/** `SUBSTR(name, start[, count]) = text`. */
function parsePartAssignment(cursor: Cursor, compilation: Compilation): Assignment {
  cursor.next();
  const [target, bounds] = cursor.parenthesized(() => {
    const whole = parseOperand(cursor, compilation);
    const node = settle(whole, 'string', compilation);
    if (node.kind !== 'variable' && node.kind !== 'element')
      throw new CompileError('bad-arguments', whole.span, 'only a part of a string variable can be set');
    cursor.expect(',');
    const start = parseExpression(cursor, compilation, 'number');
    return [node, cursor.accept(',') ? [start, parseExpression(cursor, compilation, 'number')] : [start]] as const;
  });
  cursor.expect('=');
  const part = parseExpression(cursor, compilation, 'string');
  cursor.expectEnd();
  const implementation = { runtime: 'withPart', ...REPORTS } as const;
  return {
    kind: 'assign',
    target,
    value: { kind: 'call', type: 'string', implementation, args: [target, part, ...bounds] },
  };
}

function parseTarget(cursor: Cursor, compilation: Compilation, created: string[]): Operand {
  const { scope } = compilation;
  const token = cursor.name('a variable name');
  if (!cursor.is('(')) {
    const symbol = resolveTarget(scope, token.text, token, created);
    const creates = created.length > 0 || symbol.trustKey !== undefined;
    return {
      node: { kind: 'variable', type: 'number', name: symbol.name, creates },
      span: token,
      symbols: [symbol],
      height: 1,
    };
  }
  const vector = scope.vectors.get(token.value);
  if (!vector) {
    const hint = 'a vector lasts only until the next procedure or EXECUTE';
    throw new CompileError('unknown-function', token, `there is no vector \`${token.text}\``, hint);
  }
  const index = cursor.parenthesized(() => parseExpression(cursor, compilation, 'number'));
  return { node: elementOf(vector, index), span: token, symbols: [vector.sample], height: 1 };
}
