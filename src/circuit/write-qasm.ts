import { checkKeys } from '../core/arguments.js';
import { range } from '../core/arrays.js';
import type { Ising } from '../qubo/ising.js';
import type { Angle } from './angle.js';
import { checkAngles, Circuit, problemQubits } from './circuit.js';
import { decompose } from './decompose.js';
import type { Gate } from './gates.js';
import { ANCILLAS } from './qasm/bounds.js';

interface QasmOptions {
  /** Values to write in place of `input` declarations. */
  parameters?: ArrayLike<number>;
  /** The energy of the cost layers, needed if there are any. */
  cost?: Ising;
  /** Whether to end by measuring every qubit. */
  measure?: boolean;
}

const STANDARD_GATES = `p x y z h s sdg t tdg sx rx ry rz cx cy cz cp crx cry crz ch swap ccx cswap cu CX phase cphase
  id u1 u2 u3 U gphase`.split(/\s+/);

/** OpenQASM's keywords, constants and functions, and our two registers. */
const RESERVED =
  `OPENQASM include defcalgrammar def cal defcal gate extern box let break continue if else end return for
  while in switch case default nop pragma input output const readonly mutable qreg qubit creg bool bit int uint float
  angle complex array void duration stretch inv pow ctrl negctrl dim durationof delay reset measure barrier true false
  im pi π tau τ euler ℇ arccos arcsin arctan ceiling cos exp floor log mod popcount rotl rotr sin sqrt tan real imag
  sizeof q c`.split(/\s+/);

/** A name in an angle's text that is neither a function nor the exponent of a number. */
const VARIABLE = /(?<![\p{L}\d_.])[\p{L}_][\p{L}\d_]*(?![\p{L}\d_(])/gu;

function statement(
  { name, qubits, angle }: Gate,
  qubit: (q: number) => string,
  show: (angle: Angle) => string,
): string {
  return `${name}${angle ? `(${show(angle)})` : ''} ${qubits.map(qubit).join(', ')};`;
}

function definition({ name, qubits }: Gate, cost?: Ising): string[] {
  const alone = new Circuit(qubits.length);
  const formal = { name, qubits: range(qubits.length), angle: alone.parameter({ name: 'theta' }) };
  alone.gates.push(formal);
  const write = (gate: Gate): string =>
    statement(
      gate,
      (q) => `q${q}`,
      ({ text }) => text,
    );
  return [
    `gate ${write(formal).slice(0, -1)} {`,
    ...decompose(alone, cost).gates.map((gate) => `  ${write(gate)}`),
    '}',
  ];
}

/** Each parameter's name in the file, with underscores added where it would clash with a gate or a reserved word. */
function inputNames(circuit: Circuit, gates: Iterable<string>): Map<string, string> {
  const barred = new Set([...STANDARD_GATES, ...RESERVED, ...gates]);
  const taken = new Set([...barred, ...circuit.parameters.map(({ name }) => name)]);
  return new Map(
    circuit.parameters.map(({ name }) => {
      let free = name;
      while (barred.has(name) && taken.has(free)) free += '_';
      return [name, free];
    }),
  );
}

/** The circuit as an OpenQASM 3 program, equal to it up to a global phase. */
export function toQasm(circuit: Circuit, options: QasmOptions = {}): string {
  const { parameters, cost, measure = false } = checkKeys(options, ['parameters', 'cost', 'measure'], 'toQasm').known;
  if (parameters) checkAngles(circuit, parameters, 'parameters');
  const [own, { ancillas }] = [problemQubits(circuit), circuit];
  const gates = circuit.gates.map((gate) => (gate.name === 'cost' ? { ...gate, qubits: range(own) } : gate));
  const undefinedGates = new Map(
    gates.filter(({ name }) => !STANDARD_GATES.includes(name)).map((gate) => [gate.name, gate]),
  );
  const names = inputNames(circuit, [...undefinedGates.keys(), ...(ancillas > 0 ? [ANCILLAS] : [])]);
  const show = (angle: Angle): string =>
    parameters ? String(angle.value(parameters)) : angle.text.replace(VARIABLE, (name) => names.get(name) ?? name);
  return [
    'OPENQASM 3.0;',
    'include "stdgates.inc";',
    ...[...undefinedGates.values()].flatMap((gate) => definition(gate, cost)),
    ...(parameters ? [] : [...names.values()].map((name) => `input float[64] ${name};`)),
    `qubit[${own}] q;`,
    ...(ancillas > 0 ? [`qubit[${ancillas}] ${ANCILLAS};`] : []),
    ...gates.map((gate) => statement(gate, (q) => (q < own ? `q[${q}]` : `${ANCILLAS}[${q - own}]`), show)),
    ...(measure ? [`bit[${own}] c;`, 'c = measure q;'] : []),
    '',
  ].join('\n');
}
