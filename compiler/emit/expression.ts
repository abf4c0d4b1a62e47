import type { VariableList } from '../../runtime/data/variable-list.ts';
import { isAscii, trimSpaces } from '../../runtime/text/bytes.ts';
import { call, type RuntimeName } from '../ir/call.ts';
import type {
  Argument,
  ArgumentList,
  Comparison,
  Expression,
  FunctionCall,
  Operation,
  Operator,
} from '../ir/expression.ts';
import { OPERATOR_FUNCTIONS } from '../ir/expression.ts';
import { Usage } from '../ir/footprint.ts';
import type { BlockBindings } from './block-bindings.ts';
import { numberText, quote } from './literals.ts';
import type { LoopLocals } from './loop-locals.ts';

/** JavaScript, and how tightly its outermost operator binds. */
interface Code {
  readonly text: string;
  readonly precedence: number;
}

const PRECEDENCE = {
  '||': 1,
  '&&': 2,
  '===': 3,
  '!==': 3,
  '<': 4,
  '<=': 4,
  '>': 4,
  '>=': 4,
  '+': 5,
  '-': 5,
  '*': 6,
  '/': 6,
};
const UNARY = 7;
const ATOM = 8;

type JavaScriptOperator = keyof typeof PRECEDENCE;

const OPPOSITES: Readonly<Record<Comparison, Comparison>> = {
  '=': '<>',
  '<>': '=',
  '<': '>=',
  '<=': '>',
  '>': '<=',
  '>=': '<',
};

const atom = (text: string): Code => ({ text, precedence: ATOM });

function atLeast(precedence: number, code: Code): string {
  return code.precedence >= precedence ? code.text : `(${code.text})`;
}

function binary(left: Code, operator: JavaScriptOperator, right: Code): Code {
  const precedence = PRECEDENCE[operator];
  const isAssociative = operator === '&&' || operator === '||';
  const text = `${atLeast(precedence, left)} ${operator} ${atLeast(isAssociative ? precedence : precedence + 1, right)}`;
  return { text, precedence };
}

function isComparison(operator: Operator): operator is Comparison {
  return operator in OPPOSITES;
}

function isNonzeroLiteral(node: Expression): boolean {
  return node.kind === 'number' && Math.abs(node.value) > 0;
}

/** The functions that `Totals` has methods for. */
const TOTALS: Readonly<Partial<Record<RuntimeName, string>>> = {
  sumOf: 'sum',
  meanOf: 'mean',
  nvalid: 'nvalid',
  nmiss: 'nmiss',
};

function plainVariables({ items }: ArgumentList): VariableList | undefined {
  const variables = items.flatMap((item): VariableList => {
    if (item.kind === 'range') return [{ from: item.from, to: item.to }];
    return item.kind === 'variable' && !item.isRaw ? [item.name] : [];
  });
  return variables.length === items.length ? variables : undefined;
}

export function isNeverMissing(node: Expression): boolean {
  if (node.kind === 'number') return !Number.isNaN(node.value);
  if (node.kind === 'call' && node.implementation.isNeverMissing) return true;
  if (node.kind === 'operation') return node.type === 'boolean' && node.operands.every(isNeverMissing);
  return node.type === 'string' || node.kind === 'case-number';
}

/** Writes expressions for the case at index `i`. */
export class ExpressionWriter {
  /** Set inside a loop. */
  locals: LoopLocals | undefined;

  constructor(private readonly bindings: BlockBindings) {}

  /** A string, or a number in which NaN is missing. */
  value(node: Expression): string {
    return this.code(node).text;
  }

  /** A JavaScript condition that holds when the boolean is `wanted`. Neither holds when it is missing. */
  condition(node: Expression, wanted = true): string {
    return this.test(node, wanted).text;
  }

  /** The same, ready to stand beside `&&`. */
  conjunct(node: Expression, wanted = true): string {
    return atLeast(PRECEDENCE['&&'], this.test(node, wanted));
  }

  private code(node: Expression): Code {
    const { bindings } = this;
    switch (node.kind) {
      case 'number':
        return { text: numberText(node.value), precedence: node.value < 0 ? UNARY : ATOM };
      case 'string':
        return this.text(node.value);
      case 'variable': {
        const access = node.type === 'string' ? 'get(i)' : node.isRaw ? 'values[i]' : 'valid(i)';
        const local = node.isRaw ? undefined : this.locals?.of(node);
        return atom(local ?? `${bindings.variable(node)}.${access}`);
      }
      case 'element': {
        const method = node.type === 'string' ? 'get' : node.isRaw ? 'value' : 'valid';
        return atom(`${bindings.vector(node)}.${method}(${this.value(node.index)}, i)`);
      }
      case 'lag':
        return atom(`${bindings.lag(node)}.${node.type === 'string' ? 'get' : 'valid'}()`);
      case 'case-number':
        return atom(`${bindings.shared('caseNumber', 'caseNumbers()')}(i)`);
      case 'operation':
        return this.operation(node);
      case 'call':
        return this.functionCall(node);
      case 'helper':
        return atom(`${bindings.helper(node.call)}(${['i', ...node.args.map((arg) => this.value(arg))].join(', ')})`);
    }
  }

  private text(value: string): Code {
    return atom(isAscii(value) ? quote(value) : this.bindings.shared('text', `text(${quote(value)})`));
  }

  private operation(node: Operation): Code {
    const { operator, operands } = node;
    const [left, right] = operands;
    if (operator === 'negate') return { text: `-${atLeast(ATOM, this.code(left))}`, precedence: UNARY };
    if (left.type === 'string') return { text: `${this.condition(node)} ? 1 : 0`, precedence: 0 };
    // Only a zero makes SPSS's product or quotient differ from JavaScript's.
    const isPlain =
      (operator === '*' && operands.some(isNonzeroLiteral)) || (operator === '/' && isNonzeroLiteral(right));
    if (operator === '+' || operator === '-' || isPlain)
      return binary(this.code(left), operator as '+', this.code(right));
    return this.apply(
      OPERATOR_FUNCTIONS[operator],
      operands.map((operand) => this.value(operand)),
    );
  }

  private test(node: Expression, wanted: boolean): Code {
    if (node.kind === 'number') return atom(`${node.value === Number(wanted)}`);
    if (node.kind === 'operation') {
      const { operator, operands } = node;
      const [left, right] = operands;
      if (operator === 'not') return this.test(left, !wanted);
      if (isComparison(operator)) return this.comparison(wanted ? operator : OPPOSITES[operator], left, right);
      // SPSS evaluates both sides, so the second may be skipped only if nothing can tell.
      const { effects } = new Usage().addExpression(right);
      if (!effects.has('message') && !effects.has('random')) {
        return binary(this.test(left, wanted), (operator === 'and') === wanted ? '&&' : '||', this.test(right, wanted));
      }
    }
    return binary(this.code(node), '===', atom(wanted ? '1' : '0'));
  }

  private comparison(operator: Comparison, left: Expression, right: Expression): Code {
    const spelling = operator === '=' ? '===' : operator === '<>' ? '!==' : operator;
    if (left.type === 'string') {
      if (left.kind === 'variable' && right.kind === 'string' && (operator === '=' || operator === '<>')) {
        const test = `${this.bindings.variable(left)}.equals(i, ${this.text(trimSpaces(right.value)).text})`;
        return operator === '=' ? atom(test) : { text: `!${test}`, precedence: UNARY };
      }
      return binary(this.apply('compareBytes', [this.value(left), this.value(right)]), spelling, atom('0'));
    }
    // JavaScript's `!==` holds for NaN, and TypeScript objects to comparing two literals or a literal NaN. It would also
    // narrow a local's type to the number that it equals.
    const isOdd =
      left.kind === 'number' || (right.kind === 'number' && Number.isNaN(right.value)) || left.type === 'boolean';
    if (operator === '<>' || (operator === '=' && (isOdd || this.locals))) {
      return binary(this.apply(OPERATOR_FUNCTIONS[operator], [this.value(left), this.value(right)]), '===', atom('1'));
    }
    return binary(this.code(left), spelling, this.code(right));
  }

  private functionCall({ implementation, args }: FunctionCall): Code {
    const { runtime, needsContext, needsEncoding, effects = [] } = implementation;
    const { bindings } = this;
    const [list, ...rest] = args;
    const variables = list?.kind === 'list' ? plainVariables(list) : undefined;
    if (variables && bindings.mayAddTotals && runtime in TOTALS && new Usage().addExpression(list).hasVariableList) {
      return atom(
        `${bindings.list(variables, 'totals')}.${TOTALS[runtime]}(${['i', ...rest.map((arg) => this.argument(arg))].join(', ')})`,
      );
    }
    const leading: string[] = [];
    if (needsContext) leading.push(bindings.context(effects.includes('random') || effects.includes('print')));
    if (needsEncoding) leading.push(bindings.shared('encoding', 'encoding'));
    return this.apply(runtime, [...leading, ...args.map((arg) => this.argument(arg))]);
  }

  private argument(arg: Argument): string {
    if (arg.kind === 'format') return this.bindings.constant(arg.format, call('parseFormat', arg.format));
    return arg.kind === 'list' ? this.list(arg) : this.value(arg);
  }

  private list(list: ArgumentList): string {
    const { items, type } = list;
    const row = (variables: VariableList): string =>
      `${this.bindings.list(variables, type === 'string' ? 'strings' : 'numerics')}.${type === 'string' ? 'get' : 'valid'}(i)`;
    const variables = plainVariables(list);
    if (variables && (type === 'number' || items.length > 8)) return row(variables);
    const parts = items.map((item) =>
      item.kind === 'range' ? `...${row([{ from: item.from, to: item.to }])}` : this.value(item),
    );
    return `[${parts.join(', ')}]`;
  }

  private apply(name: RuntimeName, args: readonly string[]): Code {
    return atom(`${this.bindings.use(name)}(${args.join(', ')})`);
  }
}
