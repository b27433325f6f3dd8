// The driver of the charge-conserving form. With X_n the sum of a step up and a step down of asset n, it is
//
//   −Σ_n X_n − Σ_{n<m} X_n X_m   in each period,
//
// projected on the feasible portfolios. The chain holds no others, so the MPO need not know which moves keep the limits.

import { range } from '../core/arrays.js';
import { DONE, START, type DriverEntry } from '../tensor/mpo.js';
import type { Place } from './charges.js';

/** One asset has moved, and a second may follow. */
const MOVED = 2;
/** The move is complete, and the slack sites still to come must follow it. Only inequalities need this channel. */
const SETTLING = 3;

/** The driver's MPO at each place of a period. */
export function driverEntries(places: Place[]): DriverEntry[][] {
  const lastAsset = places.findLastIndex(({ asset }) => asset !== undefined);
  const lastSlack = places.findLastIndex(({ asset }) => asset === undefined);
  const firstAsset = places.findIndex(({ asset }) => asset !== undefined);
  return places.map(({ asset, steps, reach = 0 }, i) => {
    const pairs = (distances: number[]): [bra: number, ket: number][] =>
      steps.flatMap((_, ket) => distances.filter((d) => steps[ket + d]).map((d): [number, number] => [ket + d, ket]));
    const place = (left: number, right: number, operator: [number, number][], driven = false): DriverEntry[] =>
      operator.map(([bra, ket]) => ({ left, right, bra, ket, driven }));
    // A slack site takes whatever level the move leaves for it.
    const passing = pairs(range(2 * reach + 1).map((d) => d - reach));
    const complete = i < lastSlack ? SETTLING : DONE;
    const carried = [
      ...(i > firstAsset && i < lastAsset ? place(MOVED, MOVED, passing) : []),
      ...(i > firstAsset && i <= lastSlack ? place(SETTLING, complete, passing) : []),
    ];
    if (asset === undefined) return carried;
    const step = pairs([-1, 1]);
    return [
      ...carried,
      ...(i < lastAsset ? place(START, MOVED, step) : []),
      ...(i > firstAsset ? place(MOVED, complete, step, true) : []),
      ...place(START, complete, step, true),
    ];
  });
}
