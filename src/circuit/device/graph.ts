import { range } from '../../core/arrays.js';
import type { Coupler, Device } from './device.js';

/** A device's working couplers without their directions, and its error rates. */
export class DeviceGraph {
  readonly size: number;
  readonly neighbours: number[][];
  private readonly errors: Float64Array;
  private apart: number[][] | undefined;

  constructor(
    couplers: Omit<Coupler, 'seconds'>[],
    private readonly readoutErrors: number[] = [],
  ) {
    this.size = couplers.reduce((most, { from, to }) => Math.max(most, from + 1, to + 1), 0);
    this.neighbours = range(this.size).map(() => []);
    this.errors = new Float64Array(this.size ** 2);
    for (const { from, to, error } of couplers) {
      this.errors[from * this.size + to] = this.errors[to * this.size + from] = error;
      if (this.neighbours[from].includes(to)) continue;
      this.neighbours[from].push(to);
      this.neighbours[to].push(from);
    }
  }

  gateError(a: number, b: number): number {
    return this.errors[a * this.size + b];
  }

  readoutError(qubit: number): number {
    return this.readoutErrors[qubit] ?? 0;
  }

  /** The qubits that have a working coupler. */
  get working(): number {
    return this.neighbours.filter(({ length }) => length > 0).length;
  }

  /** The qubits of the largest part that working couplers join. */
  get connected(): number {
    return Math.max(0, ...this.allDistances.map((row) => row.filter((away) => away >= 0).length));
  }

  /** The distances between every two qubits, worked out once. */
  get allDistances(): number[][] {
    return (this.apart ??= range(this.size).map((qubit) => this.distances(qubit)));
  }

  /** The number of couplers from `start` to each qubit, through those whose `blocked` is 0; −1 where there is no way. */
  distances(start: number, blocked?: Uint8Array): number[] {
    const distances = new Array<number>(this.size).fill(-1);
    distances[start] = 0;
    const queue = [start];
    for (const qubit of queue) {
      for (const next of this.neighbours[qubit]) {
        if (distances[next] >= 0 || blocked?.[next]) continue;
        distances[next] = distances[qubit] + 1;
        queue.push(next);
      }
    }
    return distances;
  }
}

const graphs = new WeakMap<Device, DeviceGraph>();

/** The same object each time, so that what is worked out for a graph can be kept. */
export function graphOf(device: Device): DeviceGraph {
  const readoutErrors = device.qubits.map(({ misread }) => (misread[0] + misread[1]) / 2);
  return graphs.get(device) ?? graphs.set(device, new DeviceGraph(device.couplers, readoutErrors)).get(device)!;
}
