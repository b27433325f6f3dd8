import { InputError } from '../core/errors.js';
import { shown } from '../core/validate.js';
import { counted } from '../core/wording.js';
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

/** `list.forEach(circuit.x)` passes the place and the list too, which are no fault. */
const isFromForEach = (extras: unknown[]): boolean =>
  extras.length === 2 && typeof extras[1] === 'object' && Symbol.iterator in Object(extras[1]);

/** A parameterised circuit on |0…0⟩. Qubit q is bit q of a basis state's index. Gate methods chain. */
export class Circuit {
  readonly gates: Gate[] = [];
  readonly parameters: Parameter[] = [];

  private readonly names = new Set<string>();

  /** How many of the qubits are ancillas. They are the last ones. */
  readonly ancillas: number = 0;

  constructor(readonly qubits: number) {
    if (!Number.isInteger(qubits) || qubits < 0)
      throw new InputError({ cause: `a circuit cannot have ${shown(qubits)} qubits`, fix: 'Write new Circuit(8)' });
  }

  /** Adds a qubit in |0⟩ that is no bit of the problem, and gives its number. A solver ignores what it measures there. */
  ancilla(): number {
    return resize(this, this.qubits + 1, this.ancillas + 1).qubits - 1;
  }

  /** A new trainable parameter. Use it in several gates to share it, and `.times(k)` or `.plus(c)` to scale it. */
  parameter(options: Partial<Parameter> = {}): Angle {
    const { name, start } = Object(options);
    const isNumber = typeof options === 'number';
    if (isNumber || (start !== undefined && !Number.isFinite(start)))
      throw new InputError({
        cause: isNumber ? `parameter was given the number ${options}` : `a parameter has ${shown(start)} for its start`,
        fix: 'Write it as in parameter({ start: 0.5 })',
      });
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

  /** Adds a gate by its name. One that takes no angle ignores it, so that one call can serve any gate. */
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
        `has ${(qubit as unknown) instanceof Angle ? 'an angle' : shown(qubit)} for a qubit`,
        `Give qubits from 0 to ${this.qubits - 1}, and the angle last`,
      );
    }
    if (new Set(qubits).size < count) refuse(`has a qubit twice, in ${qubits.join(', ')}`, 'Give different qubits');
    if (hasAngle && !(angle instanceof Angle) && !Number.isFinite(angle))
      refuse(`has ${shown(angle)} for its angle`, 'Give a number, or circuit.parameter()');
    if (this.gates.length === MOST_GATES) refuse(`is over the limit of ${MOST_GATES} gates`, 'Use a shallower circuit');
    this.gates.push({
      name,
      qubits,
      ...(hasAngle && { angle: typeof angle === 'number' ? Angle.constant(angle) : angle }),
    });
    return this;
  }

  /** Adds a gate from the arguments of its method: its qubits, and then its angle if it has one. */
  private call(name: GateName | 'cost', given: unknown[]): this {
    const [count, angles] = name === 'cost' ? [0, 1] : [GATES[name].qubits, Number(takesAngle(name))];
    const extras = given.slice(count + angles);
    if (extras.some((extra) => extra !== undefined) && !isFromForEach(extras)) {
      const taken = [count > 0 && counted(count, 'qubit'), angles ? 'an angle' : 'no angle'].filter(Boolean);
      throw new InputError({
        cause: `${name} takes ${taken.join(' and ')}, but was given ${given.length} arguments`,
        fix:
          !angles && extras[0] instanceof Angle
            ? 'Only a rotation, such as ry or cry, can be trained'
            : 'Remove the others',
      });
    }
    return this.add(name, given.slice(0, count) as number[], angles ? (given[count] as AngleInput) : undefined);
  }

  private one(name: GateName): (qubit: number) => this {
    return (...given) => this.call(name, given);
  }

  private oneWithAngle(name: GateName): (qubit: number, angle: AngleInput) => this {
    return (...given) => this.call(name, given);
  }

  private two(name: GateName): (first: number, second: number) => this {
    return (...given) => this.call(name, given);
  }

  private twoWithAngle(name: GateName): (first: number, second: number, angle: AngleInput) => this {
    return (...given) => this.call(name, given);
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
  carry(...given: [from: number, first: number, second: number, angle: AngleInput]): this {
    return this.call('carry', given);
  }

  /** `givens` from `first` to `second`, if `control` is 1. */
  cgivens(...given: [control: number, first: number, second: number, angle: AngleInput]): this {
    return this.call('cgivens', given);
  }

  /** The cost-phase layer of QAOA, exp(−i · angle · E), where E is the problem's energy, scaled. */
  cost(...given: [angle: AngleInput]): this {
    return this.call('cost', given);
  }
}

/** Changes a circuit's width, which its users can do only by adding ancillas. */
export const resize = (circuit: Circuit, qubits: number, ancillas: number): Circuit =>
  Object.assign(circuit, { qubits, ancillas });

/** The qubits that are no ancillas. */
export const problemQubits = ({ qubits, ancillas }: Circuit): number => qubits - ancillas;

/** Refuses anything but one finite number for each parameter. `path` names the argument. */
export function checkAngles(circuit: Circuit, angles: ArrayLike<number>, path: string): void {
  const [count, given] = [circuit.parameters.length, typeof angles === 'object' ? angles?.length : undefined];
  let wrong = 0;
  while (given === count && wrong < count && Number.isFinite(angles[wrong])) wrong++;
  if (given === count && wrong === count) return;
  throw new InputError({
    path,
    cause:
      given === count
        ? `one is not finite: number ${wrong} is ${shown(angles[wrong])}`
        : given === undefined
          ? `found ${shown(angles)}, but expected a list`
          : `there are ${given}, but the circuit has ${count}`,
    fix: 'Give one finite number for each parameter',
  });
}

/** A circuit with the qubits and parameters of another, and these gates. */
export function withGates({ qubits, ancillas, parameters }: Circuit, gates: Gate[]): Circuit {
  const circuit = resize(new Circuit(qubits), qubits, ancillas);
  for (const parameter of parameters) circuit.parameters.push(parameter);
  for (const gate of gates) circuit.gates.push(gate);
  return circuit;
}

export const hasCostLayer = ({ gates }: Circuit): boolean => gates.some(({ name }) => name === 'cost');
