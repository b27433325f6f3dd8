import { Angle } from './angle.js';
import type { Ansatz, AnsatzContext } from './ansatz.js';
import { Circuit, MOST_GATES } from './circuit.js';
import type { Gate } from './gates.js';

export interface GateCounts {
  gates: number;
  costLayers: number;
}

const ANY_ANGLE = Angle.constant(0);

class TooManyGates extends Error {}

/** A circuit that neither checks nor keeps its gates. */
class Counter extends Circuit {
  readonly counts: GateCounts = { gates: 0, costLayers: 0 };

  override parameter(): Angle {
    return ANY_ANGLE;
  }

  override add(name: Gate['name']): this {
    if (name === 'cost') this.counts.costLayers++;
    if (++this.counts.gates > MOST_GATES) throw new TooManyGates();
    return this;
  }
}

/** Counts an ansatz's gates, in a small part of the time that building them takes. It stops at one past a circuit's limit. */
export function countGates(ansatz: Ansatz, context: AnsatzContext): GateCounts {
  const counter = new Counter(context.qubits);
  try {
    ansatz(counter, context);
  } catch (error) {
    if (!(error instanceof TooManyGates)) throw error;
  }
  return counter.counts;
}
