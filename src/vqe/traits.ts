import { isPaid } from '../circuit/device/simulated.js';
import type { Traits } from '../solver/solver.js';

/** What holds for every solver that trains a circuit. */
export const CIRCUIT_TRAITS: Traits = {
  simulatesQuantum: true,
  usesQubo: () => true,
  usesCloud: ({ backend }) => isPaid(backend),
  // TensorFlow's native back end crashes if two threads load it.
  needsMainThread: ({ engine }) => engine === 'tfjs',
};
