import { range } from '../../core/arrays.js';
import type { TrajectoryProblem } from '../../model/trajectory.js';
import { encodeWith, type Encoding } from '../../qubo/encode.js';
import { unary } from '../../qubo/encodings/unary.js';
import { isFrictions } from './problem.js';

const PENALTY = 1e7;
const COPIES = 3;
const [CASH_BITS, COUNT_BITS] = [4, 7];

/** Whether a problem has QOBLIB's objective and limits: 3 units an asset, 16 levels of cash and at most 127 units. */
export function fitsQoblibLayout({ spec }: TrajectoryProblem): boolean {
  return (
    isFrictions(spec) &&
    spec.form === 'qoblib' &&
    spec.maxPerAsset === COPIES &&
    spec.capital - spec.minNet === 2 ** CASH_BITS - 1 &&
    spec.maxUnits < 2 ** COUNT_BITS
  );
}

/**
 * The QUBO exactly as QOBLIB ships it. Bits run by asset, copy, sign and day; then cash bit and day; then count bit and
 * day. QOBLIB pays interest on the cash slack, which differs from paying it on the holdings by rate × the violation.
 */
export function encodeAsQoblib(problem: TrajectoryProblem): Encoding {
  const { assets, periods } = problem;
  const interest = problem.terms.find(({ name }) => name === 'interest')!.linear![0];
  const copies = new Array<number>(COPIES).fill(1);
  const holdingRegisters = 2 * assets.length;
  const row = (register: number, k: number): number =>
    register < holdingRegisters
      ? 2 * (COPIES * (register >> 1) + k) + (register & 1)
      : COPIES * holdingRegisters + CASH_BITS * (register - holdingRegisters) + k;
  return encodeWith(problem, {
    encoding: unary,
    holdings: assets.map(() => ({ pivot: 0, above: COPIES, below: COPIES, up: copies, down: copies })),
    slack: [CASH_BITS, COUNT_BITS].map((bits) => range(bits).map((k) => 2 ** k)),
    penalty: (_, limit) => ({ weight: PENALTY, centre: limit === 0 ? -interest : 0 }),
    position: (t, register, k) => row(register, k) * periods.length + t,
  });
}
