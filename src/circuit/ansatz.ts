import type { Circuit } from './circuit.js';

/** What an ansatz may know of the problem. */
export interface AnsatzContext {
  qubits: number;
  /** The number of layers asked for. */
  depth: number;
  /**
   * For each period in the circuit: the qubits of each asset, lowest weight first, and those weights in units.
   * Empty unless the problem's only limit is a fixed budget.
   */
  periods: { assets: { qubits: number[]; weights: number[] }[] }[];
  /** Qubits that, flipped from |0…0⟩, make a portfolio that meets the budget. Empty when `periods` is. */
  feasible: number[];
  /** The qubits of each asset through time: by period, and within it lowest weight first. Empty for a bare QUBO. */
  assets: number[][];
  /**
   * The qubits in runs. A device has a coupler between every two neighbours of a run, so gates along the runs need no swaps.
   * Without a device there is one run.
   */
  readonly lines: number[][];
  /** The terms of the QUBO, penalties included, as `fromQubo` takes them. Each coupling `[i, j, value]` has i < j. */
  readonly qubo: { linear: number[]; quadratic: [i: number, j: number, value: number][]; offset: number };
}

/** Adds gates to an empty circuit of `context.qubits` qubits. */
export type Ansatz = (circuit: Circuit, context: AnsatzContext) => void;
