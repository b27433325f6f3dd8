// Readout correction. Each bit is taken to be misread on its own, so two circuits calibrate all of them.
import type { Shots } from '../../circuit/shots.js';
import { mean, range } from '../../core/arrays.js';
import { ON_COUNTS } from '../defaults.js';

/** A bit whose true mean is m is read with the mean floor + contrast · m. */
export interface Readout {
  floor: number[];
  contrast: number[];
}

export const perfectReadout = (qubits: number): Readout => ({
  floor: range(qubits).map(() => 0),
  contrast: range(qubits).map(() => 1),
});

/** From the shots of all qubits in 0, and in 1. */
export function calibratedReadout([zeros, ones]: Shots[], qubits: number): Readout {
  const floor = range(qubits).map((qubit) => zeros.shareOfOnes(qubit));
  return { floor, contrast: floor.map((low, q) => Math.max(ON_COUNTS.leastContrast, ones.shareOfOnes(q) - low)) };
}

/** The mean chance that a bit is misread. */
export const meanReadoutError = ({ contrast }: Readout): number => (1 - mean(contrast)) / 2;
