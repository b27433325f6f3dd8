import type { Probe } from '../circuit/device/backend.js';
import type { Shots } from '../circuit/shots.js';

/** What a device gave for one circuit. */
export interface CircuitCounts {
  /** Where there are several runs, as in a backtest or `hybrid`: which of them this is. */
  run?: string;
  /** Counted from 1 in each run. */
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

/** The `onCounts` for one run of several, which says in each circuit's counts what run it is. */
export const countsOfRun = ({ onCounts }: CountsSettings, run: string): CountsSettings => ({
  onCounts:
    onCounts && ((circuit) => onCounts(Object.assign(circuit, { run: [run, circuit.run].filter(Boolean).join(', ') }))),
});
