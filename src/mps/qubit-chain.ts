import { range } from '../core/arrays.js';
import { toQubo, type Problem } from '../problems/problem.js';
import { portfolioUnit, quboUnit } from '../qubo/energy-unit.js';
import { registerBits, type Qubo } from '../qubo/qubo.js';
import { forEachPair } from '../qubo/sparse.js';
import type { Chain } from '../tensor/chain.js';
import { buildMpo, type Carrier, type Operator, type Part, type Placed } from '../tensor/mpo.js';

const ONE: Operator = [[1, 1, 1]];
const FLIP: Operator = [
  [0, 1, 1],
  [1, 0, 1],
];

/**
 * The qubit form: one site for each bit of the QUBO, with the transverse field −Σ X as the driver and the penalties as
 * the ramped part. One channel carries a whole register's running value, so blocks need far fewer channels than bits.
 */
export function qubitChain(problem: Problem): Chain {
  const { qubo, decode } = toQubo(problem);
  const unit = problem.kind === 'qubo' ? quboUnit(qubo) : portfolioUnit(problem);
  const { weight, register } = qubo;
  const bitsOf = registerBits(qubo);
  const onSite = range(qubo.size).map((i): Placed => [i, FLIP, -1, 'driver']);
  const ofBit = range(qubo.size).map((i): Carrier => ({ shift: 0, opens: [[i, ONE]], closes: [] }));
  const ofRegister = bitsOf.map((bits): Carrier => ({
    shift: 0,
    opens: bits.map((i) => [i, [[1, 1, weight[i]]]]),
    closes: [],
  }));

  const place = ({ linear, pairs, squares, blocks }: Qubo, factor: number, part: Part): void => {
    const close = (r: number, s: number, value: number): void =>
      bitsOf[s].forEach((j) => ofRegister[r].closes.push([j, ONE, factor * value * weight[j], part]));
    linear.forEach((own, i) => onSite.push([i, ONE, factor * (own + squares[register[i]] * weight[i] ** 2), part]));
    forEachPair(pairs, (i, j, value) => ofBit[i].closes.push([j, ONE, factor * value, part]));
    squares.forEach((value, r) => close(r, r, 2 * value));
    forEachPair(blocks, (r, s, value) => {
      if (bitsOf[r][0] < bitsOf[s].at(-1)!) close(r, s, value);
      if (bitsOf[s][0] < bitsOf[r].at(-1)!) close(s, r, value);
    });
  };
  const unpenalised = toQubo(problem, { penaltyScale: 0 }).qubo;
  place(unpenalised, 1 / unit, 'fixed');
  if (unpenalised !== qubo) {
    place(qubo, 1 / unit, 'ramped');
    place(unpenalised, -1 / unit, 'ramped');
    onSite.push([
      0,
      [
        [0, 0, 1],
        [1, 1, 1],
      ],
      (qubo.offset - unpenalised.offset) / unit,
      'ramped',
    ]);
  }
  return {
    charged: false,
    sites: range(qubo.size).map(() => ({ levels: 2, drop: 0, sectors: 1 })),
    mpo: buildMpo({ levels: range(qubo.size).map(() => 2), onSite, carriers: [...ofRegister, ...ofBit] }),
    constant: unpenalised.offset,
    unit,
    decode,
  };
}
