import type { Ansatz, AnsatzContext } from '../../circuit/ansatz.js';
import type { Circuit } from '../../circuit/circuit.js';
import { range } from '../../core/arrays.js';
import { DEPTHS, type Depths } from '../defaults.js';
import { prepareDicke } from './dicke.js';

/** What the solvers need to know of an ansatz without building it. They never ask for its name. */
export interface AnsatzTraits {
  /** It starts within a fixed budget and never leaves it. The problem must have one, as its only limit. */
  keepsBudget?: boolean;
  /** No holding may have more than one bit. */
  needsSingleBits?: boolean;
  /** Its function gives only the first gates. The rest are chosen by simulation, which also trains them. */
  grows?: boolean;
  /** Its gates follow a device's lines, so its angles suit only the device that they were trained for. */
  followsDevice?: boolean;
  /** The qubits that its layers join into one part: all, those of a period, or those of an asset through time. */
  joins: 'all' | 'period' | 'asset';
  /** Each layer multiplies the bond dimension of a wide part by at least this, in any order of its qubits. */
  bondGrowth: number;
  /** Its default numbers of layers. */
  depths: Depths;
}

export type DeclaredAnsatz = Ansatz & { traits: AnsatzTraits };

export const declared = (ansatz: Ansatz, traits: AnsatzTraits): DeclaredAnsatz => Object.assign(ansatz, { traits });

/** A cut crosses a ladder of CNOTs at least once, and a ring at least twice. */
const LADDER: AnsatzTraits = { joins: 'all', bondGrowth: 2, depths: DEPTHS.usual };
const RING: AnsatzTraits = { ...LADDER, bondGrowth: 4 };
const EXCHANGES: AnsatzTraits = { keepsBudget: true, joins: 'period', bondGrowth: 4, depths: DEPTHS.exchanges };

/** `depth` times a layer of rotations and an entangler, then a last layer of rotations. */
function layered(
  rotate: (circuit: Circuit, qubit: number) => unknown,
  entangle: (circuit: Circuit, layer: number, context: AnsatzContext) => unknown,
): Ansatz {
  return (circuit, context) => {
    const { qubits, depth } = context;
    for (let layer = 0; layer <= depth; layer++) {
      range(qubits).forEach((qubit) => rotate(circuit, qubit));
      if (layer < depth) entangle(circuit, layer, context);
    }
  };
}

const turn = (circuit: Circuit, qubit: number): Circuit => circuit.ry(qubit, circuit.parameter());

const ladder = (circuit: Circuit, qubits: number[]): void =>
  qubits.slice(1).forEach((qubit, k) => circuit.cx(qubits[k], qubit));

const wholeLadder = (circuit: Circuit): void => ladder(circuit, range(circuit.qubits));

/** A ring of CNOTs whose range grows with each layer. */
function ring(circuit: Circuit, layer: number): void {
  const { qubits } = circuit;
  if (qubits > 1) range(qubits).forEach((qubit) => circuit.cx(qubit, (qubit + 1 + (layer % (qubits - 1))) % qubits));
}

/**
 * One round of moves that keep each period's total: [from, to] for two qubits of one weight, and [from, to, to] where a
 * weight splits into two. Each asset passes units to the one `distance` further round the ring.
 */
export function budgetMoves({ periods }: AnsatzContext, layer: number): number[][] {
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

/** `start` is that of every parameter. */
function addMoves(circuit: Circuit, context: AnsatzContext, start?: number): void {
  for (let layer = 0; layer < context.depth; layer++) {
    for (const move of budgetMoves(context, layer))
      circuit.add(move.length === 2 ? 'givens' : 'carry', move, circuit.parameter({ start }));
  }
}

const budgetPreserving: Ansatz = (circuit, context) => {
  context.feasible.forEach(circuit.x);
  addMoves(circuit, context);
};

/** The moves start at no angle, so training begins where every plan that meets the budget is as likely as any other. */
const dicke: Ansatz = (circuit, context) => {
  const ones = new Set(context.feasible);
  for (const { assets } of context.periods) {
    const qubits = assets.flatMap((asset) => asset.qubits);
    prepareDicke(circuit, qubits, qubits.filter((qubit) => ones.has(qubit)).length);
  }
  addMoves(circuit, context, 0);
};

/**
 * Real-amplitudes in another order: each qubit is turned again before it controls the next. One layer can then give
 * each bit any chance for each value of the bit before it. Real-amplitudes cannot, and may lock a run of qubits in an
 * even mix of two bit strings.
 */
const staircase: Ansatz = (circuit, { qubits, depth }) => {
  range(qubits).forEach((qubit) => turn(circuit, qubit));
  for (let layer = 0; layer < depth; layer++)
    for (let qubit = 1; qubit < qubits; qubit++) turn(circuit.cx(qubit - 1, qubit), qubit);
};

/**
 * Rotations between layers of CZ along a device's lines. The CZs commute, so a layer has a two-qubit depth of 2 at any width.
 * Only the last rotations start turned: the qubits begin independent, and training decides how far to entangle them.
 */
const alongLines: Ansatz = (circuit, { qubits, depth, lines }) => {
  for (let layer = 0; layer <= depth; layer++) {
    const start = layer < depth ? 0 : Math.PI / 2;
    range(qubits).forEach((qubit) => circuit.ry(qubit, circuit.parameter({ start })));
    for (const first of layer < depth ? [1, 2] : [])
      for (const line of lines) for (let k = first; k < line.length; k += 2) circuit.cz(line[k - 1], line[k]);
  }
};

export const ANSATZE: Record<string, DeclaredAnsatz> = {
  'real-amplitudes': declared(layered(turn, wholeLadder), LADDER),
  'efficient-su2': declared(
    layered((circuit, qubit) => turn(circuit, qubit).rz(qubit, circuit.parameter()), wholeLadder),
    LADDER,
  ),
  'strongly-entangling': declared(
    layered(
      (circuit, qubit) =>
        circuit.rz(qubit, circuit.parameter()).ry(qubit, circuit.parameter()).rz(qubit, circuit.parameter()),
      ring,
    ),
    RING,
  ),
  staircase: declared(staircase, { ...LADDER, depths: DEPTHS.staircase }),
  lines: declared(alongLines, { ...LADDER, depths: DEPTHS.lines, followsDevice: true }),
  cyclic: declared(
    layered(turn, (circuit) => ring(circuit, 0)),
    RING,
  ),
  'through-time': declared(
    layered(turn, (circuit, _layer, { assets }) => assets.forEach((qubits) => ladder(circuit, qubits))),
    { ...LADDER, joins: 'asset' },
  ),
  'budget-preserving': declared(budgetPreserving, EXCHANGES),
  dicke: declared(dicke, { ...EXCHANGES, needsSingleBits: true }),
  adapt: declared(
    (circuit) => range(circuit.qubits).forEach((qubit) => circuit.ry(qubit, circuit.parameter({ start: Math.PI / 2 }))),
    { ...LADDER, bondGrowth: 1, grows: true },
  ),
};
