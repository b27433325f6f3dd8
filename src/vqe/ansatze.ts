import type { Ansatz, AnsatzContext } from '../circuit/ansatz.js';
import type { Circuit } from '../circuit/circuit.js';
import { range } from '../core/arrays.js';

/** `depth` times a layer of rotations and an entangler, then a last layer of rotations. */
function layered(
  rotate: (circuit: Circuit, qubit: number) => unknown,
  entangle: (circuit: Circuit, layer: number) => unknown,
): Ansatz {
  return (circuit, { qubits, depth }) => {
    for (let layer = 0; layer <= depth; layer++) {
      range(qubits).forEach((qubit) => rotate(circuit, qubit));
      if (layer < depth) entangle(circuit, layer);
    }
  };
}

const ladder = (circuit: Circuit): void => range(circuit.qubits - 1).forEach((qubit) => circuit.cx(qubit, qubit + 1));

/** A ring of CNOTs whose range grows with each layer. */
function ring(circuit: Circuit, layer: number): void {
  const { qubits } = circuit;
  if (qubits > 1) range(qubits).forEach((qubit) => circuit.cx(qubit, (qubit + 1 + (layer % (qubits - 1))) % qubits));
}

/**
 * One round of moves that keep each period's total: [from, to] for two qubits of one weight, and [from, to, to] where a
 * weight splits into two. Each asset passes units to the one `distance` further round the ring.
 */
function budgetMoves({ periods }: AnsatzContext, layer: number): number[][] {
  return periods.flatMap(({ assets }) => {
    const distance = 1 + (layer % Math.max(1, assets.length >> 1));
    const pairs = assets.length === 2 ? [layer % 2] : assets.length > 2 ? range(assets.length) : [];
    return pairs.flatMap((n) => {
      const [giver, taker] = [assets[n], assets[(n + distance) % assets.length]];
      return giver.weights.flatMap((weight, k) => {
        const same = taker.weights.indexOf(weight);
        const kept = giver.weights.findLastIndex((part) => taker.weights.includes(weight - part));
        return [
          ...(kept < 0
            ? []
            : [
                [
                  giver.qubits[k],
                  giver.qubits[kept],
                  taker.qubits[taker.weights.indexOf(weight - giver.weights[kept])],
                ],
              ]),
          ...(same < 0 ? [] : [[giver.qubits[k], taker.qubits[same]]]),
        ];
      });
    });
  });
}

const budgetPreserving: Ansatz = (circuit, context) => {
  context.feasible.forEach(circuit.x);
  for (const move of range(context.depth).flatMap((layer) => budgetMoves(context, layer))) {
    circuit.add(move.length === 2 ? 'givens' : 'carry', move, circuit.parameter());
  }
};

export const ANSATZE: Record<string, Ansatz> = {
  'real-amplitudes': layered((circuit, qubit) => circuit.ry(qubit, circuit.parameter()), ladder),
  'efficient-su2': layered(
    (circuit, qubit) => circuit.ry(qubit, circuit.parameter()).rz(qubit, circuit.parameter()),
    ladder,
  ),
  'strongly-entangling': layered(
    (circuit, qubit) =>
      circuit.rz(qubit, circuit.parameter()).ry(qubit, circuit.parameter()).rz(qubit, circuit.parameter()),
    ring,
  ),
  'budget-preserving': budgetPreserving,
};

/** `depth` rounds of the cost layer and a mixer. Their angles start on a linear ramp, as in a coarse anneal. */
function qaoa(
  start: Ansatz,
  mix: (circuit: Circuit, context: AnsatzContext, beta: ReturnType<Circuit['parameter']>, layer: number) => void,
): Ansatz {
  return (circuit, context) => {
    start(circuit, context);
    for (let layer = 0; layer < context.depth; layer++) {
      const progress = (layer + 0.5) / context.depth;
      circuit.cost(circuit.parameter({ start: 0.75 * progress }));
      mix(circuit, context, circuit.parameter({ start: 0.75 * (1 - progress) }).times(-2), layer);
    }
  };
}

export const MIXERS: Record<'x' | 'budget', Ansatz> = {
  x: qaoa(
    (circuit) => range(circuit.qubits).forEach(circuit.h),
    (circuit, _context, beta) => range(circuit.qubits).forEach((qubit) => circuit.rx(qubit, beta)),
  ),
  budget: qaoa(
    (circuit, context) => {
      context.feasible.forEach(circuit.x);
      for (const move of budgetMoves(context, 0))
        circuit.add(move.length === 2 ? 'givens' : 'carry', move, Math.PI / 2);
    },
    (circuit, context, beta, layer) => {
      for (const [from, first, second] of budgetMoves(context, layer)) {
        // Between S gates, a carry rotates about X as an XY gate does.
        if (second === undefined) circuit.xy(from, first, beta);
        else circuit.sdg(from).carry(from, first, second, beta).s(from);
      }
    },
  ),
};
