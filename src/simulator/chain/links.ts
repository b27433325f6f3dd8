import type { Angle } from '../../circuit/angle.js';
import type { Gate, GateName } from '../../circuit/gates.js';
import { NANOSECONDS } from '../defaults.js';
import { visiting, type Work } from '../../core/work.js';
import { gateTerms } from './gate-terms.js';

/** What a link does to one qubit. `table` and `frequency` are those of `GateTerms`. */
export interface Factor {
  qubit: number;
  table: Float64Array;
  angle?: Angle;
  frequency: number;
}

/** Gates that choose one of `rank` terms together: one gate, or a run of gates with the same control. */
export interface Link {
  name: GateName;
  gates: number;
  rank: number;
  factors: Factor[];
}

/** The links of gates that include no cost layer. */
export function* linking(gates: Gate[]): Work<Link[]> {
  const links: Link[] = [];
  // The last link's control and targets, while more gates may join it.
  let fan: { control: number; targets: Set<number> } | undefined;
  yield* visiting(gates as (Gate & { name: GateName })[], NANOSECONDS.gate, ({ name, qubits, angle }) => {
    const { rank, frequency, tables, controlled } = gateTerms(name);
    const factors = qubits.map((qubit, k) => ({
      qubit,
      table: tables[k],
      angle: k === qubits.length - 1 ? angle : undefined,
      frequency,
    }));
    if (controlled && fan?.control === qubits[0] && !fan.targets.has(qubits[1])) {
      fan.targets.add(qubits[1]);
      links.at(-1)!.factors.push(factors[1]);
      links.at(-1)!.gates++;
    } else {
      links.push({ name, gates: 1, rank, factors });
      fan = controlled ? { control: qubits[0], targets: new Set([qubits[1]]) } : undefined;
    }
  });
  return links;
}

/** The first and the last site that a link touches. */
export function spanOf({ factors }: Link, siteOf: Map<number, number>): [first: number, last: number] {
  let [first, last] = [Infinity, -Infinity];
  for (const { qubit } of factors) {
    first = Math.min(first, siteOf.get(qubit)!);
    last = Math.max(last, siteOf.get(qubit)!);
  }
  return [first, last];
}

export const sitesOf = (order: number[]): Map<number, number> => new Map(order.map((qubit, site) => [qubit, site]));
