import { range } from '../core/arrays.js';
import { toQubo, type Problem } from '../problems/problem.js';
import { portfolioUnit, quboUnit } from '../qubo/energy-unit.js';
import { energy } from '../qubo/qubo.js';
import { FLIP, freeSite } from '../tensor/chain.js';
import { quboMpo, sitesOf } from '../tensor/qubo-mpo.js';
import { TensorState } from '../tensor/tensor-state.js';
import type { ProblemChain } from './problem-chain.js';

const QUBIT = freeSite(2, FLIP);

/**
 * The qubit form: one site for each bit of the QUBO, with the transverse field −Σ X as the driver and the penalties as
 * the ramped part.
 */
export function qubitChain(problem: Problem, given?: number[]): ProblemChain {
  const { qubo, decode, meanUnits } = toQubo(problem);
  const order = given ?? range(qubo.size);
  const siteOf = sitesOf(order);
  const bitsOf = (levels: Int32Array): Uint8Array => Uint8Array.from(siteOf, (site) => levels[site]);
  const unit = problem.kind === 'qubo' ? quboUnit(qubo) : portfolioUnit(problem);
  const unpenalised = toQubo(problem, { penaltyScale: 0 }).qubo;
  return {
    sites: range(qubo.size).map(() => QUBIT),
    objective: quboMpo(unpenalised, qubo, unit, siteOf),
    constant: unpenalised.offset,
    unit,
    isDriver: true,
    decode: (levels) => decode(given ? bitsOf(levels) : levels),
    qubo: { bitsOf, energy: (bits) => energy(qubo, bits) },
    opened(tensors) {
      const state = new TensorState(tensors, { order, least: order.map(() => 0) });
      return { state, means: meanUnits?.(state.marginals()) ?? state.marginals() };
    },
  };
}
