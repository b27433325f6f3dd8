import type { Job } from '../../core/host.js';
import { counted } from '../../core/wording.js';
import type { Problem } from '../../problems/problem.js';
import { CannotSimulate } from '../../simulator/engine.js';
import { DryRun, dryRunsOf } from '../../solver/cloud.js';
import { withBound, type Bound } from '../../solver/proof.js';
import type { Result } from '../../solver/result.js';
import { declineReason, runSolver, type SolveSettings } from '../../solver/run-solver.js';
import { withOptimumShare } from '../../solver/samples.js';
import type { VqeDetails } from '../../vqe/results/details.js';
import { solveVqe, vqe } from '../../vqe/vqe.js';
import type { WholeCircuit } from '../../vqe/whole-circuit.js';

/** The best answer that is known to a problem, with its objective as it is minimised. */
export interface Best {
  objective: number;
  /** Both are absent unless it is proven optimal. */
  answer?: Int32Array;
  bound?: Bound;
}

export type Trial = Result<VqeDetails>;

/** One run of `vqe` beside the optimum, whose chance in the trained state is then exact. */
export async function tryAnsatz(
  problem: Problem,
  { answer: optimum, bound }: Best,
  settings: SolveSettings,
  inspect?: WholeCircuit['inspect'],
): Promise<Trial> {
  const knowing: typeof vqe = {
    ...vqe,
    solve: (own, run, options) => solveVqe(own, run, options, { optimum, inspect }),
  };
  return withOptimumShare(withBound(await runSolver(knowing, problem, settings), bound)) as Trial;
}

export interface TrialInput {
  problem: Problem;
  best: Best;
  settings: SolveSettings;
}

/** A trial, or why there is none. */
export const ansatzTrial: Job<TrialInput, Trial | string> = {
  name: 'ansatz trial',
  async run({ problem, best, settings }, signal) {
    const reason = declineReason(vqe, problem, settings.options);
    if (reason) return reason;
    try {
      const trial = await tryAnsatz(problem, best, { ...settings, signal });
      if (signal?.aborted) return 'interrupted';
      if (!trial.details.sampling) return 'it was stopped before its first shot';
      return { ...trial, steps: [], details: { ...trial.details, samples: [] } };
    } catch (error) {
      // A user's own ansatz is known to be too large only once it is built.
      if (error instanceof CannotSimulate) return error.fault.cause;
      throw error;
    }
  },
};

/** Throws the dry run of these trials, each with so many seeds, if they would send jobs. */
export async function billTrials(trials: TrialInput[], seeds: number, signal?: AbortSignal): Promise<void> {
  const parts = await dryRunsOf(trials, async (trial) => ansatzTrial.run(trial, signal));
  if (parts.length === 0) return;
  throw DryRun.ofSeveral(
    parts.map((part) => [part, seeds]),
    counted(parts.length * seeds, 'training'),
  );
}
