// What jobs cost on an IBM device.
import { sum } from '../../core/arrays.js';
import { counted, grouped } from '../../core/wording.js';
import type { Device } from './device.js';

/** The most seconds of device time that IBM allows one job. */
export const MOST_SECONDS = 10_800;

/** Seconds to load a job, to reset and measure the qubits in each shot, and for each layer of two-qubit gates. */
const LOADING = 2;
const RESET_AND_MEASURE = 100e-6;
const LAYER = 1e-6;

export interface Bill {
  jobs: number;
  circuits: number;
  shots: number;
  /** The device time that the jobs should take, and the sum of the caps that are sent with them. */
  seconds: number;
  mostSeconds: number;
}

/**
 * The bill of some equal jobs. `depths` has each circuit's layers of two-qubit gates. A job that reaches its cap is
 * cancelled and still charged, so the cap is twice the time of the shots, and 10 s more.
 */
export function billOf({ restSeconds }: Device, depths: number[], shots: number, jobs = 1): Bill {
  const running = shots * sum(depths.map((depth) => restSeconds + RESET_AND_MEASURE + LAYER * depth));
  return {
    jobs,
    circuits: jobs * depths.length,
    shots: jobs * depths.length * shots,
    seconds: jobs * Math.ceil(LOADING + running),
    mostSeconds: jobs * Math.min(MOST_SECONDS, Math.ceil(10 + 2 * running)),
  };
}

const eachFigure = (figure: (key: keyof Bill) => number): Bill => ({
  jobs: figure('jobs'),
  circuits: figure('circuits'),
  shots: figure('shots'),
  seconds: figure('seconds'),
  mostSeconds: figure('mostSeconds'),
});

export const totalOf = (bills: Bill[]): Bill => eachFigure((key) => sum(bills.map((bill) => bill[key])));

export const timesOver = (bill: Bill, times: number): Bill => eachFigure((key) => times * bill[key]);

/** A service that takes whole problems, as D-Wave's does, has no circuits or shots to name. */
export function billText({ jobs, circuits, shots, seconds }: Omit<Bill, 'mostSeconds'>): string {
  const counts = [
    counted(jobs, 'job'),
    ...(circuits > 0 ? [counted(circuits, 'circuit'), counted(shots, 'shot')] : []),
  ];
  return `${counts.join(', ')} and about ${grouped(seconds)} s of device time`;
}
