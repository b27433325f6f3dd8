import { sum } from '../../../core/arrays.js';

/** The most seconds of device time that IBM allows one job. */
export const MOST_SECONDS = 10_800;

/** Seconds to load a job, to reset and measure the qubits in each shot, and for each layer of two-qubit gates. */
const LOADING = 2;
const RESET_AND_MEASURE = 100e-6;
const LAYER = 1e-6;

/**
 * The device seconds that a job should take, and the cap that is sent with it. The device rests for `repDelay` seconds
 * between shots. `depths` has each circuit's layers of two-qubit gates. A job that reaches its cap is cancelled and
 * still charged, so the cap is twice the time of the shots, and 10 s more.
 */
export function deviceTime(repDelay: number, depths: number[], shots: number): { estimate: number; cap: number } {
  const running = shots * sum(depths.map((depth) => repDelay + RESET_AND_MEASURE + LAYER * depth));
  return { estimate: Math.ceil(LOADING + running), cap: Math.min(MOST_SECONDS, Math.ceil(10 + 2 * running)) };
}
