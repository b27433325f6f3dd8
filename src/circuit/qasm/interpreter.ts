import { range } from '../../core/arrays.js';
import { withPlace, type Place } from '../../core/errors.js';
import { checkLimit, LIMITS } from '../../core/size-limits.js';
import { counted, nearest } from '../../core/wording.js';
import { Angle } from '../angle.js';
import { Circuit, problemQubits, resize } from '../circuit.js';
import { decompose } from '../decompose.js';
import { GATES, type GateName } from '../gates.js';
import { ANCILLAS, BOUNDS, checkNesting, refuse } from './bounds.js';
import { BRAKET, BRAKET_XY, TKET } from './dialects.js';
import type { Value } from './evaluate.js';
import { LIBRARY, nativeGate, type LibraryGate } from './library.js';
import { PhysicalQubits } from './physical-qubits.js';
import { Scope } from './scope.js';
import type { Operand, Statement } from './statements.js';

const CONSTANTS = { pi: Math.PI, π: Math.PI, tau: 2 * Math.PI, τ: 2 * Math.PI, euler: Math.E, ℇ: Math.E };

/** Entering a defined gate costs about as much as this many tokens of an expression. */
const STEPS_PER_EXPANSION = 12;

/** Gates with names of up to this many letters are told apart by single letters, as `rzx` and `rzz` are. */
const SHORT_NAME = 5;

interface Frame {
  circuit: Circuit;
  scope: Scope;
  nesting: number;
}

/** The names that a file may use without defining them. Without `qubits`, the circuit is as wide as the file makes it. */
export interface Sizes {
  qubits?: number;
  depth?: number;
}

const asAngle = (value: Value): Angle => (value instanceof Angle ? value : Angle.constant(value));

const gateListText = ({ gates }: Circuit): string =>
  gates.map(({ name, qubits, angle }) => [name, qubits, angle?.text]).join();

/** OpenQASM's broadcast: a gate on registers is applied to their k-th qubits for each k. A single qubit is repeated. */
function broadcast(operands: number[][], at: Place): number[][] {
  const sizes = [...new Set(operands.map(({ length }) => length))].filter((size) => size !== 1);
  if (sizes.length > 1) refuse(at, `the registers have sizes ${sizes.join(' and ')}`, 'Give registers of one size');
  return range(sizes[0] ?? 1).map((k) => operands.map((qubits) => qubits[qubits.length === 1 ? 0 : k]));
}

/** One run of a file's statements, which adds their gates to a circuit. */
export class Interpreter {
  private readonly globals: Scope;
  private readonly defined = new Map<string, Statement<'gate'> | LibraryGate>();
  private readonly used = new Set<number>();
  private readonly measured = new Set<number>();
  private readonly physical: PhysicalQubits;
  private readonly declared = { qubits: 0, bits: 0 };

  constructor(
    private readonly circuit: Circuit,
    private readonly sizes: Sizes,
    private readonly isBraket: boolean,
  ) {
    // The predefined names lie outside the file's own scope, so that the file may declare them again.
    const given = new Scope();
    const { qubits, depth } = sizes;
    for (const [name, value] of Object.entries({ qubits, depth, ...CONSTANTS }))
      if (value !== undefined) given.declare(name, value, {});
    this.globals = new Scope(given);
    this.physical = new PhysicalQubits(circuit, qubits === undefined);
  }

  run(statements: Statement[], start: Place): void {
    const { circuit } = this;
    const frame = { circuit, scope: this.globals, nesting: 0 };
    for (const statement of statements) {
      // Once too many qubits are declared, only declarations run, so that the error can give the full count.
      const counts = statement.kind === 'qubits' || statement.kind === 'constant';
      if (this.declared.qubits <= circuit.qubits || counts) this.execute(statement, frame);
    }
    if (this.physical.at && this.declared.qubits > 0)
      refuse(this.physical.at, 'the file has both declared and physical qubits', 'Use only one of the two kinds');
    if (this.physical.at) return this.physical.renumber();
    if (this.declared.qubits === circuit.qubits) return;
    refuse(
      statements.findLast(({ kind }) => kind === 'qubits')?.at ?? start,
      `the file has ${counted(this.declared.qubits, 'qubit')}, but the problem needs ${circuit.qubits}`,
      `Declare "qubit[qubits] q;" to fit every size, and any others after it as "qubit[2] ${ANCILLAS};"`,
    );
  }

  private execute(statement: Statement, frame: Frame): void {
    const { at } = statement;
    const { scope } = frame;
    scope.spend(1, at);
    switch (statement.kind) {
      case 'qubits':
      case 'bits': {
        const { kind: holds, name } = statement;
        const size = this.size(statement);
        const first = this.declared[holds];
        this.declared[holds] += size;
        if (holds === 'qubits') this.widen(statement, first, size);
        return scope.declare(name, { holds, size, member: (index) => first + index }, at);
      }
      case 'alias': {
        const holds = scope.holdsBits(statement.parts[0].name) ? 'bits' : 'qubits';
        const members = statement.parts.flatMap((part) =>
          holds === 'bits' ? scope.members(part, holds, at) : this.qubitsOf(part, scope, at),
        );
        return scope.declare(statement.name, { holds, size: members.length, member: (index) => members[index] }, at);
      }
      case 'input':
        return this.input(statement);
      case 'constant': {
        const { name, whole, value } = statement;
        return scope.declare(name, whole ? scope.integer(value) : scope.value(value), at);
      }
      case 'gate':
        if (this.defined.has(statement.name)) refuse(at, `gate "${statement.name}" is defined twice`, 'Remove one');
        this.defined.set(statement.name, this.asNative(statement) ?? statement);
        return;
      case 'for':
        for (const value of scope.integers(statement.selection, at)) {
          const inner = new Scope(scope);
          inner.declare(statement.name, value, at);
          this.block(statement.body, { ...frame, scope: inner }, at);
        }
        return;
      case 'call':
        return this.call(statement, frame);
      case 'barrier':
      case 'reset': {
        // A device's idle qubits may be named here, and are no part of the circuit.
        const operands = statement.operands.filter(
          ({ physical }) => physical === undefined || this.physical.has(physical),
        );
        for (const qubit of operands.flatMap((operand) => this.qubitsOf(operand, scope, at))) {
          if (statement.kind === 'barrier' || !this.used.has(qubit)) continue;
          refuse(at, 'a reset after a gate is not supported', 'Reset qubits only at the start');
        }
        return;
      }
      case 'measure': {
        const bits = statement.bits ? scope.members(statement.bits, 'bits', at) : [];
        for (const [k, qubit] of this.qubitsOf(statement.qubits, scope, at).entries()) {
          this.measured.add(qubit);
          if (k < bits.length) this.physical.measure(qubit, bits[k]);
        }
      }
    }
  }

  /** Makes room for a register, if it holds ancillas or the circuit has no width of its own. */
  private widen({ name, at }: Statement<'qubits' | 'bits'>, first: number, size: number): void {
    const areAncillas = name === ANCILLAS && first > 0 && first === this.circuit.qubits;
    if (!areAncillas && this.sizes.qubits !== undefined) return;
    checkLimit(first + size, LIMITS.variables, 'qubits', 'Declare fewer', at);
    resize(this.circuit, first + size, areAncillas ? size : 0);
  }

  private qubitsOf(operand: Operand, scope: Scope, at: Place): number[] {
    const { physical } = operand;
    return physical === undefined ? scope.members(operand, 'qubits', at) : [this.physical.qubit(physical, at)];
  }

  private block(body: Statement[], frame: Frame, at: Place): void {
    const inner = { ...frame, nesting: frame.nesting + 1 };
    checkNesting(inner.nesting, at);
    for (const statement of body) this.execute(statement, inner);
  }

  private size({ name, size, at }: Statement<'qubits' | 'bits' | 'input'>): number {
    const count = size ? this.globals.integer(size) : 1;
    return count >= 0 ? count : refuse(at, `"${name}" has size ${count}`, 'Give a positive size');
  }

  private input(statement: Statement<'input'>): void {
    const { name, whole, size, at } = statement;
    if (whole) {
      const given = !size && (name === 'qubits' || name === 'depth') ? this.sizes[name] : undefined;
      if (given !== undefined) return this.globals.declare(name, given, at);
      refuse(at, `the whole-number input "${name}" cannot be trained`, 'Make it a const, or an input float[64]');
    }
    const count = this.size(statement);
    checkLimit(this.circuit.parameters.length + count, BOUNDS.parameters, 'inputs', 'Use fewer', at);
    // Padded, so that the order of the names is the order of the elements.
    const label = (k: number): string => (size ? `${name}_${String(k).padStart(String(count - 1).length, '0')}` : name);
    const angles = withErrorsAt(at, () => range(count).map((k) => this.circuit.parameter({ name: label(k) })));
    this.globals.declare(name, size ? angles : angles[0], at);
  }

  /**
   * The built-in gate of this name, if the file defines it exactly as `toQasm` does. It simulates faster than its
   * parts.
   */
  private asNative(definition: Statement<'gate'>): LibraryGate | undefined {
    if (!Object.hasOwn(GATES, definition.name)) return undefined;
    const native = nativeGate(definition.name as GateName);
    if (native.angles !== definition.angles.length || native.qubits !== definition.qubits.length) return undefined;
    const [theirs, ours] = [new Circuit(native.qubits), new Circuit(native.qubits)];
    const [qubits, angles] = [range(native.qubits), [ours.parameter({ name: 'theta' })]];
    this.expand(definition, qubits, angles, { circuit: theirs, scope: this.globals, nesting: 0 });
    native.add(ours, qubits, angles);
    return gateListText(theirs) === gateListText(decompose(ours)) ? native : undefined;
  }

  private expand(definition: Statement<'gate'>, qubits: number[], angles: Value[], frame: Frame): void {
    const { at } = definition;
    const scope = new Scope(this.globals);
    scope.spend(STEPS_PER_EXPANSION, at);
    definition.angles.forEach((name, k) => scope.declare(name, angles[k], at));
    definition.qubits.forEach((name, k) =>
      scope.declare(name, { holds: 'qubits', size: 1, member: () => qubits[k] }, at),
    );
    this.block(definition.body, { ...frame, scope }, at);
  }

  private call(statement: Statement<'call'>, frame: Frame): void {
    const { name, at } = statement;
    const { circuit, scope } = frame;
    const isCost = name === 'cost' && !this.defined.has(name);
    const gate = isCost ? this.costLayer() : (this.defined.get(name) ?? this.undefinedGate(name));
    if (!gate) refuse(at, `"${name}" is not a known gate`, this.hintFor(name));
    const angles = statement.angles.map((angle) => scope.value(angle));
    const operands = statement.operands.map((operand) => this.qubitsOf(operand, scope, at));
    // PennyLane names the qubits of a global phase.
    if (gate === LIBRARY.get('gphase')) operands.length = 0;
    const takes =
      'body' in gate
        ? { angle: gate.angles.length, qubit: gate.qubits.length }
        : { angle: gate.angles, qubit: gate.qubits };
    for (const qubits of isCost ? [operands.flat()] : broadcast(operands, at)) {
      scope.spend(qubits.length + angles.length, at);
      for (const [noun, given] of [
        ['angle', angles.length],
        ['qubit', qubits.length],
      ] as const) {
        if (given !== takes[noun])
          refuse(at, `${name} takes ${counted(takes[noun], noun)}, not ${given}`, 'Correct the call');
      }
      if (new Set(qubits).size < qubits.length) refuse(at, `${name} has a qubit twice`, 'Give different qubits');
      if (circuit === this.circuit) this.use(qubits, at);
      if ('body' in gate) this.expand(gate, qubits, angles, frame);
      else withErrorsAt(at, () => gate.add(circuit, qubits, angles.map(asAngle)));
    }
  }

  private undefinedGate(name: string): LibraryGate | undefined {
    return name === 'xy' && this.isBraket ? BRAKET_XY : (LIBRARY.get(name) ?? BRAKET.get(name) ?? TKET.get(name));
  }

  /** A standard name with one letter changed is another gate, so only the file's own gates can be misspelt. */
  private hintFor(name: string): string {
    const meant = LIBRARY.has(name.toLowerCase()) || BRAKET.has(name.toLowerCase()) ? name.toLowerCase() : undefined;
    const own = nearest(
      name,
      [...this.defined.keys()].slice(0, 200).filter(({ length }) => length > SHORT_NAME),
    );
    return (meant ?? own)
      ? `Write "${meant ?? own}" if that is what you meant`
      : `Define it first, as in "gate ${name} a, b { … }", from gates such as rx, ry, rz and cx`;
  }

  private costLayer(): LibraryGate {
    return { angles: 1, qubits: problemQubits(this.circuit), add: (circuit, _qubits, [angle]) => circuit.cost(angle) };
  }

  private use(qubits: number[], at: Place): void {
    for (const qubit of qubits) {
      if (this.measured.has(qubit)) refuse(at, 'a gate follows a measurement of its qubit', 'Measure only at the end');
      this.used.add(qubit);
    }
  }
}

/** Gives a place to the errors of the circuit builder, which knows of no file. */
function withErrorsAt<Result>(at: Place, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw withPlace(error, at);
  }
}
