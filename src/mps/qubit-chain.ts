import { range } from '../core/arrays.js';
import { toQubo, type Problem } from '../problems/problem.js';
import { portfolioUnit, quboUnit } from '../qubo/energy-unit.js';
import { energy } from '../qubo/qubo.js';
import { freeSite } from '../tensor/chain.js';
import { DONE, START } from '../tensor/mpo.js';
import { quboMpo } from '../tensor/qubo-mpo.js';
import type { ProblemChain } from './problem-chain.js';

const QUBIT = freeSite(
  2,
  [0, 1].map((ket) => ({ left: START, right: DONE, bra: 1 - ket, ket, driven: true })),
);

/**
 * The qubit form: one site for each bit of the QUBO, with the transverse field −Σ X as the driver and the penalties as
 * the ramped part.
 */
export function qubitChain(problem: Problem): ProblemChain {
  const { qubo, decode } = toQubo(problem);
  const unit = problem.kind === 'qubo' ? quboUnit(qubo) : portfolioUnit(problem);
  const unpenalised = toQubo(problem, { penaltyScale: 0 }).qubo;
  return {
    sites: range(qubo.size).map(() => QUBIT),
    objective: quboMpo(unpenalised, qubo, unit),
    constant: unpenalised.offset,
    unit,
    decode,
    energy: (bits) => energy(qubo, bits),
  };
}
