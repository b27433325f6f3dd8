// The parser of OpenQASM statements. interpreter.ts runs what it reads.
import type { Place } from '../../core/errors.js';
import { checkNesting, refuse } from './bounds.js';
import { INCLUDES } from './dialects.js';
import { ExpressionReader, type Expression } from './expression.js';
import type { Tokens } from './tokens.js';

/** A set {a, b}, or a range first:step:last that includes both ends. One index is a set of one. */
export type Selection = Expression[] | { first?: Expression; step?: Expression; last?: Expression };

export interface Operand {
  name: string;
  selection?: Selection;
  /** The number of a physical qubit, such as $0. */
  physical?: number;
}

type Content =
  | { kind: 'qubits' | 'bits'; name: string; size?: Expression }
  | { kind: 'input'; name: string; whole: boolean; size?: Expression }
  | { kind: 'constant'; name: string; whole: boolean; value: Expression }
  | { kind: 'alias'; name: string; parts: Operand[] }
  | { kind: 'gate'; name: string; angles: string[]; qubits: string[]; body: Statement[] }
  | { kind: 'for'; name: string; selection: Selection; body: Statement[] }
  | { kind: 'call'; name: string; angles: Expression[]; operands: Operand[] }
  | { kind: 'barrier' | 'reset'; operands: Operand[] }
  | { kind: 'measure'; qubits: Operand; bits?: Operand };

export type Statement<Kind = Content['kind']> = Content & { kind: Kind; at: Place };

const NUMBER_TYPES = ['float', 'angle', 'int', 'uint'];
const MODIFIERS = ['ctrl', 'negctrl', 'inv', 'pow'];
const UNSUPPORTED = new Set(
  `if else while switch break continue return end def extern opaque box delay cal defcal defcalgrammar
   array bool complex duration stretch`.split(/\s+/),
);
const TOP_LEVEL_ONLY = ['qubits', 'bits', 'input', 'gate'];

class StatementReader {
  private readonly expressions: ExpressionReader;

  constructor(private readonly tokens: Tokens) {
    this.expressions = new ExpressionReader(tokens);
  }

  program(): Statement[] {
    if (this.tokens.accept('OPENQASM')) {
      this.expressions.version = Number(this.tokens.take('number'));
      this.tokens.expect(';');
    }
    const statements: Statement[] = [];
    while (this.tokens.peek().kind !== 'end') statements.push(...this.statement(0));
    return statements;
  }

  private statement(nesting: number): Statement[] {
    const { at, text, kind } = this.tokens.peek();
    checkNesting(nesting, at);
    if (this.tokens.accept(';')) return [];
    if (kind !== 'name') this.tokens.unexpected('a statement');
    if (UNSUPPORTED.has(text)) refuse(at, `"${text}" is not supported in an ansatz`, 'Use gates and for loops only');
    if (MODIFIERS.includes(text)) {
      refuse(at, `the modifier "${text} @" is not supported`, 'Use a named gate, such as cry or sdg, or define one');
    }
    const contents = this.contents(nesting, at);
    if (nesting > 0 && TOP_LEVEL_ONLY.includes(contents[0]?.kind)) {
      refuse(at, `"${text}" is inside a loop or gate`, 'Move it to the top level');
    }
    return contents.map((content) => ({ ...content, at }));
  }

  private contents(nesting: number, at: Place): Content[] {
    const { tokens } = this;
    if (tokens.accept('include')) return this.include(at);
    if (tokens.accept('gate')) return [this.gate(nesting)];
    if (tokens.accept('for')) return [this.loop(nesting)];
    if (tokens.accept('input')) return [this.input()];
    if (tokens.accept('let')) return [this.alias()];
    if (tokens.accept('const') || NUMBER_TYPES.includes(tokens.peek().text)) return [this.constant()];
    if (tokens.accept('qubit') || tokens.accept('qreg')) return this.register('qubits');
    if (tokens.accept('output')) tokens.expect('bit');
    else if (!tokens.accept('bit') && !tokens.accept('creg')) return [this.operation(at)];
    return this.register('bits');
  }

  private include(at: Place): Content[] {
    const name = this.tokens.take('string').slice(1, -1);
    if (!INCLUDES.includes(name)) {
      refuse(at, `"${name}" cannot be included`, 'Include only stdgates.inc, and copy other gates into this file');
    }
    this.tokens.expect(';');
    return [];
  }

  private gate(nesting: number): Content {
    const { tokens } = this;
    const name = tokens.take('name');
    const angles = tokens.accept('(') ? tokens.list(')', () => tokens.take('name')) : [];
    const qubits = tokens.list('{', () => tokens.take('name'));
    return { kind: 'gate', name, angles, qubits, body: this.block(nesting) };
  }

  private loop(nesting: number): Content {
    const { tokens } = this;
    if (NUMBER_TYPES.includes(tokens.peek().text)) this.numberType();
    const name = tokens.take('name');
    tokens.expect('in');
    const selection = tokens.accept('{') ? this.set() : this.selection();
    const body = tokens.accept('{') ? this.block(nesting) : this.statement(nesting + 1);
    return { kind: 'for', name, selection, body };
  }

  /** The statements after an opening brace. */
  private block(nesting: number): Statement[] {
    const body: Statement[] = [];
    while (!this.tokens.accept('}')) {
      if (this.tokens.peek().kind === 'end') this.tokens.unexpected('"}"');
      body.push(...this.statement(nesting + 1));
    }
    return body;
  }

  private input(): Content {
    const { tokens } = this;
    const isArray = tokens.accept('array');
    if (isArray) tokens.expect('[');
    const { whole } = this.numberType();
    if (isArray) tokens.expect(',');
    const size = isArray ? this.expressionBefore(']') : undefined;
    const name = tokens.take('name');
    tokens.expect(';');
    return { kind: 'input', name, whole, size };
  }

  /** `let q = a[0:1] ++ b`. Early drafts of the language, which Qiskit followed, joined registers with `||`. */
  private alias(): Content {
    const { tokens } = this;
    const name = tokens.take('name');
    tokens.expect('=');
    const parts = [this.operand()];
    while (['+', '|'].includes(tokens.peek().text)) {
      tokens.expect(tokens.next().text);
      parts.push(this.operand());
    }
    tokens.expect(';');
    return { kind: 'alias', name, parts };
  }

  private constant(): Content {
    const { whole } = this.numberType();
    const name = this.tokens.take('name');
    this.tokens.expect('=');
    return { kind: 'constant', name, whole, value: this.expressionBefore(';') };
  }

  /**
   * A register's declaration: `qubit[4] q` or `qreg q[4]`. Bits may be assigned at once, as in `bit[4] c = measure q`.
   */
  private register(kind: 'qubits' | 'bits'): Content[] {
    const sizeBefore = this.size();
    const name = this.tokens.take('name');
    const contents: Content[] = [{ kind, name, size: sizeBefore ?? this.size() }];
    if (kind === 'bits' && this.tokens.accept('=')) return [...contents, this.measurement({ name })];
    this.tokens.expect(';');
    return contents;
  }

  private operation(at: Place): Content {
    const { tokens } = this;
    if (tokens.peek().text === 'measure') return this.measurement();
    const first = this.operand();
    const { name } = first;
    if (tokens.accept('=')) {
      if (tokens.peek().text === 'measure') return this.measurement(first);
      refuse(at, `assigning to "${name}" is not supported`, 'Declare a new const instead');
    }
    if (first.selection) tokens.unexpected('"="');
    const angles = tokens.accept('(') ? tokens.list(')', () => this.expressions.read()) : [];
    const operands = tokens.list(';', () => this.operand());
    return name === 'barrier' || name === 'reset' ? { kind: name, operands } : { kind: 'call', name, angles, operands };
  }

  private measurement(assigned?: Operand): Content {
    this.tokens.expect('measure');
    const qubits = this.operand();
    const bits = assigned ?? (this.tokens.accept('->') ? this.operand() : undefined);
    this.tokens.expect(';');
    return { kind: 'measure', qubits, bits };
  }

  private operand(): Operand {
    if (this.tokens.accept('$')) {
      if (!/^\d{1,9}$/.test(this.tokens.peek().text)) this.tokens.unexpected('the number of a physical qubit');
      const physical = Number(this.tokens.next().text);
      return { name: `$${physical}`, physical };
    }
    const name = this.tokens.take('name');
    return { name, selection: this.tokens.peek().text === '[' ? this.selection() : undefined };
  }

  private selection(): Selection {
    const { tokens } = this;
    const part = (): Expression | undefined =>
      [':', ']'].includes(tokens.peek().text) ? undefined : this.expressions.read();
    tokens.expect('[');
    let selection: Selection;
    if (tokens.accept('{')) selection = this.set();
    else {
      const first = part();
      if (tokens.accept(':')) {
        const second = part();
        selection = tokens.accept(':') ? { first, step: second, last: part() } : { first, last: second };
      } else selection = [first ?? tokens.unexpected('an index')];
    }
    tokens.expect(']');
    return selection;
  }

  private set(): Expression[] {
    return this.tokens.list('}', () => this.expressions.read());
  }

  /** Reads a type such as `float[32]`. Its width is ignored, since every number is a float64. */
  private numberType(): { whole: boolean } {
    if (!NUMBER_TYPES.includes(this.tokens.peek().text)) this.tokens.unexpected('float, angle, int or uint');
    const whole = this.tokens.next().text.endsWith('int');
    this.size();
    return { whole };
  }

  private size(): Expression | undefined {
    return this.tokens.accept('[') ? this.expressionBefore(']') : undefined;
  }

  private expressionBefore(closer: string): Expression {
    const expression = this.expressions.read();
    this.tokens.expect(closer);
    return expression;
  }
}

export function readStatements(tokens: Tokens): Statement[] {
  return new StatementReader(tokens).program();
}
