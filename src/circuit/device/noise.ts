// What a device does to a native circuit. A gate's calibrated error already covers the relaxation during it, and a
// readout's that during the measurement. So relaxation is added only while a qubit waits.
import { largestMagnitude } from '../../core/arrays.js';
import { depolarised, fidelityOf, type NoisyCircuit, type NoisyStep } from '../noisy-circuit.js';
import { matrixOf, Turn } from '../turn.js';
import type { Coupler, Device, QubitFigures } from './device.js';
import { nativeGates } from './native-qasm.js';
import type { NativeCircuit } from './transpile.js';

/** The pulses of a turn, when its trained angles are none of the few that would need fewer. */
function pulsesOf(turn: Turn): number {
  let angle = 0.4;
  return nativeGates(turn.matrix(() => (angle += 0.37))).filter((gate) => !gate.startsWith('rz')).length;
}

/** The Pauli twirl of amplitude and phase damping. */
function relaxation(qubit: number, { t1, t2 }: QubitFigures, seconds: number): NoisyStep {
  const flip = -Math.expm1(-seconds / t1) / 4;
  return { kind: 'error', qubits: [qubit], chances: [flip, flip, Math.max(0, -Math.expm1(-seconds / t2) / 2 - flip)] };
}

const fixed = (qubit: number, ...names: ('s' | 'sx' | 'h' | 'x')[]): NoisyStep => ({
  kind: 'turn',
  qubits: [qubit],
  turn: names.reduce((turn, name) => turn.add(matrixOf(name)), new Turn()),
});

/** An average infidelity r on d levels is a Pauli error with the chance r (d + 1) / d. */
function entangling({ entangler }: Device, { from, to, error }: Coupler): NoisyStep[] {
  const core: NoisyStep[] = [
    { kind: 'cz', qubits: [from, to] },
    { kind: 'pair error', qubits: [from, to], chance: Math.min(15 / 16, (5 / 4) * error) },
  ];
  return entangler === 'cz'
    ? core
    : [fixed(from, 's'), fixed(to, 'sx', 'h'), ...core, fixed(from, 'x'), fixed(to, 'h')];
}

/** A native circuit with its errors, and the seconds from its first gate to the end of its measurement. */
export function withDeviceNoise({ device, steps, measured }: NativeCircuit): NoisyCircuit & { seconds: number } {
  // Every gate runs as late as it can, as IBM schedules them. So time is counted back from the measurement, and a qubit
  // does not decay before its first gate.
  const [lead, backwards] = [new Float64Array(device.qubits.length), [] as NoisyStep[][]];
  for (const step of steps.toReversed()) {
    if ('turn' in step) {
      const [{ qubit, turn }, pulses] = [step, pulsesOf(step.turn)];
      const { pulseError, pulseSeconds } = device.qubits[qubit];
      lead[qubit] += pulses * pulseSeconds;
      const chance = (3 / 4) * (1 - Math.max(0, 1 - 2 * pulseError) ** pulses);
      backwards.push([{ kind: 'turn', qubits: [qubit], turn }, ...(chance > 0 ? [depolarised(qubit, chance)] : [])]);
      continue;
    }
    const end = Math.max(lead[step.from], lead[step.to]);
    const waits = [step.from, step.to]
      .filter((qubit) => lead[qubit] < end)
      .map((qubit) => relaxation(qubit, device.qubits[qubit], end - lead[qubit]));
    lead[step.from] = lead[step.to] = end + step.seconds;
    backwards.push([...entangling(device, step), ...waits]);
  }
  return {
    steps: backwards.reverse().flat(),
    measured: measured.map((qubit) => ({ qubit, misread: device.qubits[qubit].misread })),
    seconds: largestMagnitude(lead) + largestMagnitude(measured.map((qubit) => device.qubits[qubit].readoutSeconds)),
  };
}

/** What a device will do to a circuit. */
export interface NativeFigures {
  /** Its native two-qubit gates after routing, and the most of them that run one after another. */
  twoQubitGates: number;
  depth: number;
  /** The seconds of one shot, from its first gate to the end of its measurement. */
  duration: number;
  /** The chance that a shot has no error of any kind, by the calibration. */
  fidelity: number;
}

export function nativeFigures(native: NativeCircuit): NativeFigures {
  const [{ twoQubitGates, depth }, noisy] = [native, withDeviceNoise(native)];
  return { twoQubitGates, depth, duration: noisy.seconds, fidelity: fidelityOf(noisy) };
}

export const figuresText = ({ twoQubitGates, depth, duration, fidelity }: NativeFigures): string =>
  `${twoQubitGates} native two-qubit gates at depth ${depth}, ${Number((1e6 * duration).toPrecision(3))} µs a shot, estimated fidelity ${Number(fidelity.toPrecision(2))}`;

/**
 * A wide, shallow circuit has an error in most shots, and yet nearly all their bits are right. So the output counts as
 * noise only if hardly a shot is clean, or if most are not and a shot has this many errors for each qubit.
 */
const MOSTLY_NOISE = { fidelity: 0.01, errorsPerQubit: 0.1 };

export function noiseWarnings(name: string, { fidelity }: NativeFigures, qubits: number): string[] {
  const isDense = fidelity < 0.5 && -Math.log(fidelity) > MOSTLY_NOISE.errorsPerQubit * qubits;
  if (!isDense && fidelity >= MOSTLY_NOISE.fidelity) return [];
  return [
    `On ${name} the output of this circuit would be mostly noise: its estimated fidelity is ${Number(fidelity.toPrecision(2))}. Choose a shallower ansatz, such as lines, or fewer qubits.`,
  ];
}
