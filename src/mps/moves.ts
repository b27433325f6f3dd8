// The driver of the charge-conserving form. With X_n the sum of the moves of asset n, it is
//
//   −Σ_n X_n − Σ_{n<m} X_n X_m   in each period,
//
// projected on the feasible portfolios. The chain holds no others, so the MPO need not know which moves keep the limits.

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
  return places.map(({ asset, steps, moves }, i) => {
    const step = moves.flatMap(([low, high]): [bra: number, ket: number][] => [
      [low, high],
      [high, low],
    ]);
    const stay = steps.map((_, s): [number, number] => [s, s]);
    const place = (left: number, right: number, operator: [number, number][], driven = false): DriverEntry[] =>
      operator.map(([bra, ket]) => ({ left, right, bra, ket, driven }));
    // A slack site takes whatever level the move leaves for it.
    const passing = asset === undefined ? [...stay, ...step] : stay;
    const complete = i < lastSlack ? SETTLING : DONE;
    const carried = [
      ...(i > firstAsset && i < lastAsset ? place(MOVED, MOVED, passing) : []),
      ...(i > firstAsset && i <= lastSlack ? place(SETTLING, complete, passing) : []),
    ];
    if (asset === undefined) return carried;
    return [
      ...carried,
      ...(i < lastAsset ? place(START, MOVED, step) : []),
      ...(i > firstAsset ? place(MOVED, complete, step, true) : []),
      ...place(START, complete, step, true),
    ];
  });
}
