import { InputError } from '../../core/errors.js';

/** Two qubits that a native gate joins, in its direction, with that gate's average infidelity and its time. */
export interface Coupler {
  from: number;
  to: number;
  error: number;
  seconds: number;
}

/** The calibration of one physical qubit. Times are in seconds. */
export interface QubitFigures {
  /** The chances that a 0 is read as 1, and that a 1 is read as 0. */
  misread: [ofZero: number, ofOne: number];
  t1: number;
  t2: number;
  /** The average infidelity of one `sx` or `x`, and its time. An `rz` is exact and takes none. */
  pulseError: number;
  pulseSeconds: number;
  readoutSeconds: number;
}

/** A device whose native gates are rz, sx, x and one entangler. `ecr` works only in a coupler's own direction. */
export interface Device {
  name: string;
  entangler: 'cz' | 'ecr';
  /** Those that work. */
  couplers: Coupler[];
  qubits: QubitFigures[];
  /** The seconds for which it rests between shots. */
  restSeconds: number;
}

/** IBM's usual rest between shots, for a device that does not state its own. */
export const USUAL_REST_SECONDS = 250e-6;

export const tooSmall = (qubits: number): InputError =>
  new InputError({
    cause: `the device has no ${qubits} connected working qubits`,
    fix: 'Choose a larger device, a smaller problem, or vqe-constrained, which needs only the qubits of one period',
  });
