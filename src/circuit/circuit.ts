import { InputError } from '../core/errors.js';
import { Angle } from './angle.js';
import { GATES, takesAngle, type Gate, type GateName } from './gates.js';

/** An angle in radians: fixed, or made from `circuit.parameter()`. */
type AngleInput = Angle | number;

interface Parameter {
  name: string;
  /** Where training starts; drawn at random if absent. */
  start?: number;
}

export const MOST_GATES = 200_000;

/** A parameterised circuit on |0…0⟩. Qubit q is bit q of a basis state's index. Gate methods chain. */
export class Circuit {
  readonly gates: Gate[] = [];
  readonly parameters: Parameter[] = [];

  private readonly names = new Set<string>();

  constructor(readonly qubits: number) {}

  /** A new trainable parameter. Use it in several gates to share it, and `.times(k)` or `.plus(c)` to scale it. */
  parameter({ name, start }: Partial<Parameter> = {}): Angle {
    const index = this.parameters.length;
    // Padded, so that the order of the names is the order of the parameters.
    const label = name ?? `p${String(index).padStart(4, '0')}`;
    if (!/^[\p{L}_][\p{L}\d_]*$/u.test(label) || this.names.has(label)) {
      throw new InputError({
        cause: `"${label}" cannot name a parameter`,
        fix: 'Use a new name made of letters, digits and _',
      });
    }
    this.names.add(label);
    this.parameters.push({ name: label, start });
    return new Angle(
      (parameters) => parameters[index],
      () => [[index, 1]],
      label,
    );
  }

  /** Adds a gate by its name. */
  add(name: GateName | 'cost', qubits: number[], angle?: AngleInput): this {
    const refuse = (cause: string, fix: string): never => {
      throw new InputError({ cause: `${name} ${cause}`, fix });
    };
    if (name !== 'cost' && !Object.hasOwn(GATES, name))
      refuse('is not a gate', `Choose from ${Object.keys(GATES).join(', ')}`);
    const [count, hasAngle] = name === 'cost' ? [0, true] : [GATES[name].qubits, takesAngle(name)];
    if (qubits.length !== count) refuse(`takes ${count} qubits, not ${qubits.length}`, 'Correct the call');
    for (const qubit of qubits) {
      if (Number.isInteger(qubit) && qubit >= 0 && qubit < this.qubits) continue;
      refuse(
        `has ${typeof qubit === 'object' ? 'an angle' : qubit} for a qubit`,
        `Give qubits from 0 to ${this.qubits - 1}, and the angle last`,
      );
    }
    if (new Set(qubits).size < count) refuse(`has a qubit twice, in ${qubits.join(', ')}`, 'Give different qubits');
    if (hasAngle && !(angle instanceof Angle) && !Number.isFinite(angle))
      refuse(`has ${angle} for its angle`, 'Give a number, or circuit.parameter()');
    if (this.gates.length === MOST_GATES) refuse(`is over the limit of ${MOST_GATES} gates`, 'Use a shallower circuit');
    this.gates.push({
      name,
      qubits,
      ...(hasAngle && { angle: typeof angle === 'number' ? Angle.constant(angle) : angle }),
    });
    return this;
  }

  private one(name: GateName): (qubit: number) => this {
    return (qubit) => this.add(name, [qubit]);
  }

  private oneWithAngle(name: GateName): (qubit: number, angle: AngleInput) => this {
    return (qubit, angle) => this.add(name, [qubit], angle);
  }

  private two(name: GateName): (first: number, second: number) => this {
    return (first, second) => this.add(name, [first, second]);
  }

  private twoWithAngle(name: GateName): (first: number, second: number, angle: AngleInput) => this {
    return (first, second, angle) => this.add(name, [first, second], angle);
  }

  /** Hadamard. */
  readonly h = this.one('h');
  /** Pauli X, which flips the bit. */
  readonly x = this.one('x');
  /** Pauli Y. */
  readonly y = this.one('y');
  /** Pauli Z. */
  readonly z = this.one('z');
  /** diag(1, i). */
  readonly s = this.one('s');
  /** diag(1, −i). */
  readonly sdg = this.one('sdg');
  /** diag(1, e^(iπ/4)). */
  readonly t = this.one('t');
  /** diag(1, e^(−iπ/4)). */
  readonly tdg = this.one('tdg');
  /** The square root of X. */
  readonly sx = this.one('sx');
  /** exp(−i · angle · X / 2). */
  readonly rx = this.oneWithAngle('rx');
  /** exp(−i · angle · Y / 2). */
  readonly ry = this.oneWithAngle('ry');
  /** exp(−i · angle · Z / 2). */
  readonly rz = this.oneWithAngle('rz');
  /** diag(1, e^(i · angle)). */
  readonly p = this.oneWithAngle('p');
  /** X on `second`, if `first` is 1. */
  readonly cx = this.two('cx');
  /** Y on `second`, if `first` is 1. */
  readonly cy = this.two('cy');
  /** Z on `second`, if `first` is 1. */
  readonly cz = this.two('cz');
  /** Exchanges two qubits. */
  readonly swap = this.two('swap');
  /** `rx` on `second`, if `first` is 1. */
  readonly crx = this.twoWithAngle('crx');
  /** `ry` on `second`, if `first` is 1. */
  readonly cry = this.twoWithAngle('cry');
  /** `rz` on `second`, if `first` is 1. */
  readonly crz = this.twoWithAngle('crz');
  /** A phase of e^(i · angle), if both qubits are 1. */
  readonly cp = this.twoWithAngle('cp');
  /** exp(−i · angle · XX / 2). */
  readonly rxx = this.twoWithAngle('rxx');
  /** exp(−i · angle · YY / 2). */
  readonly ryy = this.twoWithAngle('ryy');
  /** exp(−i · angle · ZZ / 2). */
  readonly rzz = this.twoWithAngle('rzz');
  /** exp(−i · angle · (XX + YY) / 4), which keeps the number of 1s. */
  readonly xy = this.twoWithAngle('xy');
  /** A real rotation that moves a 1 from `first` to `second`, with amplitude sin(angle/2). */
  readonly givens = this.twoWithAngle('givens');

  /** Turns a 1 on `from` into 1s on both `first` and `second`, with amplitude sin(angle/2). */
  carry(from: number, first: number, second: number, angle: AngleInput): this {
    return this.add('carry', [from, first, second], angle);
  }

  /** The cost-phase layer of QAOA, exp(−i · angle · E), where E is the problem's energy, scaled. */
  cost(angle: AngleInput): this {
    return this.add('cost', [], angle);
  }
}

/** A circuit with the qubits and parameters of another, and these gates. */
export function withGates({ qubits, parameters }: Circuit, gates: Gate[]): Circuit {
  const circuit = new Circuit(qubits);
  for (const parameter of parameters) circuit.parameters.push(parameter);
  for (const gate of gates) circuit.gates.push(gate);
  return circuit;
}

export const hasCostLayer = ({ gates }: Circuit): boolean => gates.some(({ name }) => name === 'cost');
