import { range } from '../core/arrays.js';
import { toQubo, type Problem } from '../problems/problem.js';
import { portfolioUnit, quboUnit } from '../qubo/energy-unit.js';
import { registerBits, type Qubo } from '../qubo/qubo.js';
import { forEachPair } from '../qubo/sparse.js';
import { freeSite } from '../tensor/chain.js';
import { buildMpo, DONE, START, type Carrier, type Placed } from '../tensor/mpo.js';
import type { ProblemChain } from './problem-chain.js';

/** A bit's own value, and the identity. */
const [BIT, IDENTITY] = [
  [0, 1],
  [1, 1],
];

const QUBIT = freeSite(
  2,
  [0, 1].map((ket) => ({ left: START, right: DONE, bra: 1 - ket, ket, driven: true })),
);

/**
 * The qubit form: one site for each bit of the QUBO, with the transverse field −Σ X as the driver and the penalties as
 * the ramped part. One channel carries a whole register's running value, so blocks need far fewer channels than bits.
 */
export function qubitChain(problem: Problem): ProblemChain {
  const { qubo, decode } = toQubo(problem);
  const unit = problem.kind === 'qubo' ? quboUnit(qubo) : portfolioUnit(problem);
  const { weight, register } = qubo;
  const bitsOf = registerBits(qubo);
  const onSite: Placed[] = [];
  const ofBit = range(qubo.size).map((i): Carrier => ({ opens: [[i, BIT, 1]], closes: [] }));
  const ofRegister = bitsOf.map((bits): Carrier => ({ opens: bits.map((i) => [i, BIT, weight[i]]), closes: [] }));

  const place = ({ linear, pairs, squares, blocks }: Qubo, factor: number, ramped: boolean): void => {
    const close = (r: number, s: number, value: number): void =>
      bitsOf[s].forEach((j) => ofRegister[r].closes.push([j, BIT, factor * value * weight[j], ramped]));
    linear.forEach((own, i) => onSite.push([i, BIT, factor * (own + squares[register[i]] * weight[i] ** 2), ramped]));
    forEachPair(pairs, (i, j, value) => ofBit[i].closes.push([j, BIT, factor * value, ramped]));
    squares.forEach((value, r) => close(r, r, 2 * value));
    forEachPair(blocks, (r, s, value) => {
      if (bitsOf[r][0] < bitsOf[s].at(-1)!) close(r, s, value);
      if (bitsOf[s][0] < bitsOf[r].at(-1)!) close(s, r, value);
    });
  };
  const unpenalised = toQubo(problem, { penaltyScale: 0 }).qubo;
  place(unpenalised, 1 / unit, false);
  if (unpenalised !== qubo) {
    place(qubo, 1 / unit, true);
    place(unpenalised, -1 / unit, true);
    onSite.push([0, IDENTITY, (qubo.offset - unpenalised.offset) / unit, true]);
  }
  return {
    sites: range(qubo.size).map(() => QUBIT),
    objective: buildMpo(qubo.size, onSite, [...ofRegister, ...ofBit]),
    constant: unpenalised.offset,
    unit,
    decode,
  };
}
