import { findSolver } from '../../catalogue/solvers.js';
import { makeResult } from '../../solver/result.js';
import type { Solver } from '../../solver/solver.js';
import { solveCell, type CellInput, type CellOutcome } from '../../study/cell.js';
import type { TaskContext } from '../workers/protocol.js';

export interface Standing {
  cell: CellOutcome;
  /** For DMRG, the entropy across each bond after each sweep. */
  entropies: Float64Array[];
}

/** Milliseconds between a running solver's updates. */
const INTERVAL = 250;

/** One solver of a race. While it runs, it gives the result that it would have if it ended now. */
export async function entrant(input: CellInput, { signal, update }: TaskContext<Standing>): Promise<Standing> {
  const solver = findSolver(input.solver);
  const entropies: Float64Array[] = [];
  const watched: Solver = {
    ...solver,
    async solve(problem, run, options) {
      const timer = setInterval(() => {
        update({
          cell: { outcome: 'solved', result: makeResult(problem, solver, input.options, run, {}) },
          entropies,
        });
      }, INTERVAL);
      return solver.solve(problem, run, options).finally(() => clearInterval(timer));
    },
  };
  const cell = await solveCell(
    { ...input, solver: watched, observer: (_step, _best, along) => along && entropies.push(along) },
    signal,
  );
  return { cell, entropies };
}
