import type { Probe } from '../circuit/device/backend.js';
import type { Shots } from '../circuit/shots.js';

/** What a device gave for one circuit. */
export interface CircuitCounts {
  /** Counted from 1. */
  job: number;
  /** The circuit's angles; or, for a calibration of the readout, the bit that every qubit was set to. */
  angles?: number[];
  calibration?: 0 | 1;
  /** How often each outcome came. A key is a hexadecimal number such as `0x1f`, whose bit q is qubit q. */
  readonly counts: Record<string, number>;
}

export interface CountsSettings {
  /** Called with the counts of each circuit that ran on a `backend`, real or simulated. */
  onCounts?: (circuit: CircuitCounts) => void;
}

/** The counts are written out only when read, and until then take one bit for each qubit and shot. */
export const countsOf = (job: number, probe: Probe, shots: Shots): CircuitCounts => ({
  job,
  ...(typeof probe === 'number' ? { calibration: probe } : { angles: [...probe] }),
  get counts() {
    const counts = new Map<string, number>();
    for (const key of shots.states().map((state) => `0x${state.toString(16)}`))
      counts.set(key, (counts.get(key) ?? 0) + 1);
    return Object.fromEntries(counts);
  },
});
