import type { Circuit } from '../../circuit/circuit.js';
import { actionMatrix, GATES } from '../../circuit/gates.js';
import { isDiagonal } from '../../circuit/matrix.js';
import type { Random } from '../../core/random.js';
import { START } from '../defaults.js';

/** A random angle near ±π/2, where a rotation splits its amplitude evenly, so that the first shots vary widely. */
export function quarterTurn(random: Random): number {
  return (2 * random.below(2) - 1) * (Math.PI / 2 + START.quarterTurnWidth * (random.uniform() - 0.5));
}

/** Random angles. A parameter's own start is used as it is at first, and with noise added in later restarts. */
export function scatteredStart({ parameters }: Circuit, restart: number, random: Random): Float64Array {
  return Float64Array.from(parameters, ({ start }) =>
    start === undefined ? quarterTurn(random) : start + (restart > 1 ? START.restartNoise * random.normal() : 0),
  );
}

const EXCHANGES = ['xy', 'givens', 'carry', 'cgivens'];

/**
 * Angles near the state in which an anneal begins, where all bit strings are alike: the first rotation of each qubit
 * makes a quarter turn and later ones none. Gates that exchange units all make one, to spread the state over the budget.
 */
export function evenStart({ qubits, gates, parameters }: Circuit, random: Random): Float64Array {
  const zeros = new Float64Array(parameters.length);
  const angles = parameters.map(({ start }) => start);
  const turned = new Uint8Array(qubits);
  for (const { name, qubits: own, angle } of gates) {
    if (name === 'cost' || isDiagonal(actionMatrix(GATES[name].actions[0], 1))) continue;
    const isFirst = own.length === 1 && !turned[own[0]];
    if (own.length === 1 && name !== 'x') turned[own[0]] = 1;
    const [k, slope] = angle?.derivatives(zeros)[0] ?? [];
    if (k === undefined || !slope || !Number.isFinite(slope)) continue;
    if (EXCHANGES.includes(name)) angles[k] ??= quarterTurn(random) / slope;
    else if (isFirst) angles[k] ??= (Math.PI / 2 - angle!.value(zeros)) / slope;
  }
  return Float64Array.from(angles, (angle = 0) => angle + START.evenNoise * random.normal());
}
