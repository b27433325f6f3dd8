import { range } from '../../core/arrays.js';
import type { Place } from '../../core/errors.js';
import { grouped, suggest } from '../../core/wording.js';
import { Angle } from '../angle.js';
import { BOUNDS, refuse } from './bounds.js';
import { evaluate, type Value } from './evaluate.js';
import type { Expression, Reference } from './expression.js';
import type { Operand, Selection } from './statements.js';

interface Register {
  holds: 'qubits' | 'bits';
  size: number;
  /** The number, across all registers, of the member at an index. */
  member(index: number): number;
}

type Binding = Value | Angle[] | Register;

/** Negative indices count from the end. */
function position(index: number, size: number, name: string, at: Place): number {
  if (index >= -size && index < size) return index < 0 ? index + size : index;
  return refuse(
    at,
    `${name}[${index}] is out of range, as ${name} has size ${size}`,
    'Count from 0; a range includes its end',
  );
}

/** The names in force at one point of a running file, and the values of expressions there. */
export class Scope {
  private readonly bindings = new Map<string, Binding>();
  private readonly work: { steps: number };

  constructor(private readonly outer?: Scope) {
    this.work = outer?.work ?? { steps: 0 };
  }

  /** Counts work against one budget for the whole file. */
  spend(steps: number, at: Place): void {
    this.work.steps += steps;
    if (this.work.steps <= BOUNDS.steps) return;
    refuse(at, `the file takes more than ${grouped(BOUNDS.steps)} steps to unroll`, 'Use shorter loops or fewer gates');
  }

  declare(name: string, binding: Binding, at: Place): void {
    if (this.bindings.has(name)) refuse(at, `"${name}" is declared twice`, 'Rename one of them');
    this.bindings.set(name, binding);
  }

  value(expression: Expression, whole = false): Value {
    const values = new Map([...expression.references].map(([symbol, reference]) => [symbol, this.read(reference)]));
    const value = evaluate(expression, values, whole);
    this.spend(expression.tokens + (value instanceof Angle ? value.text.length >> 4 : 0), expression.at);
    return value;
  }

  integer(expression: Expression): number {
    const value = this.value(expression, true);
    if (typeof value === 'number' && Number.isSafeInteger(value)) return value;
    const found = value instanceof Angle ? 'it depends on an input' : `it is ${value}`;
    return refuse(expression.at, `this must be a whole number, but ${found}`, 'Correct the expression');
  }

  /** The values of a loop variable. */
  integers(selection: Selection, at: Place): number[] {
    if (Array.isArray(selection)) return selection.map((member) => this.integer(member));
    const { first, step, last } = selection;
    if (!first || !last) refuse(at, 'this range lacks an end', 'Write [first:last] or [first:step:last]');
    return this.steps(this.integer(first), step ? this.integer(step) : 1, this.integer(last), at);
  }

  /** The numbers, across all registers, of the qubits or bits that an operand picks. */
  members({ name, selection = {} }: Operand, holds: Register['holds'], at: Place): number[] {
    const register = this.find(name, at);
    if (typeof register === 'number' || !('holds' in register) || register.holds !== holds) {
      refuse(at, `"${name}" is not a register of ${holds}`, 'Correct the name');
    }
    const place = (index: number): number => position(index, register.size, name, at);
    if (Array.isArray(selection)) return this.integers(selection, at).map(place).map(register.member);
    const step = selection.step ? this.integer(selection.step) : 1;
    const [first, last] = [selection.first, selection.last].map((end, k) =>
      place(end ? this.integer(end) : k === Number(step < 0) ? 0 : -1),
    );
    return this.steps(first, step, last, at).map(register.member);
  }

  /** Whether a name is that of a register of bits. */
  holdsBits(name: string): boolean {
    return Object(this.lookUp(name)).holds === 'bits';
  }

  private steps(first: number, step: number, last: number, at: Place): number[] {
    if (step === 0) refuse(at, 'this range has a step of 0', 'Write [first:last] or [first:step:last]');
    const count = Math.max(0, Math.floor((last - first) / step) + 1);
    this.spend(count, at);
    return range(count).map((k) => first + k * step);
  }

  private read({ name, index, at }: Reference): Value {
    const binding = this.find(name, at);
    if (Array.isArray(binding)) {
      if (!index) refuse(at, `"${name}" is an array`, `Pick one element, as in ${name}[0]`);
      return binding[position(this.integer(index), binding.length, name, at)];
    }
    if (typeof binding !== 'number' && 'holds' in binding) {
      refuse(at, `"${name}" is a register, not a number`, 'Correct the name');
    }
    if (index) refuse(at, `"${name}" is not an array`, 'Remove the index');
    return binding;
  }

  private find(name: string, at: Place): Binding {
    return this.lookUp(name) ?? refuse(at, `"${name}" is not declared`, suggest(name, this.names()));
  }

  private lookUp(name: string): Binding | undefined {
    return this.bindings.get(name) ?? this.outer?.lookUp(name);
  }

  /** Up to 200 names from each scope, from which an error can suggest one. */
  private names(): string[] {
    return [...this.bindings.keys()].slice(0, 200).concat(this.outer?.names() ?? []);
  }
}
