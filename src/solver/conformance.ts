import { messageOf } from '../core/errors.js';
import { answerLength, judge, type Problem } from '../problems/problem.js';
import { busyProblems, smallCases, type Case } from './conformance-cases.js';
import type { Result } from './result.js';
import { declineReason, runSolver, type SolveSettings } from './run-solver.js';
import type { Solver } from './solver.js';

/** One case of the conformance suite, and how the solver fared. */
export interface Check {
  name: string;
  outcome: 'passed' | 'failed' | 'declined';
  /** Why it failed or was declined. */
  reason?: string;
}

function ok(holds: boolean, otherwise: string): void {
  if (!holds) throw new Error(otherwise);
}

/** The best feasible objective, over every answer within the bounds. */
function optimumOf(problem: Problem): number {
  const answer = new Int32Array(answerLength(problem));
  const search = (i: number): number => {
    if (i === answer.length) {
      const { objective, excess } = judge(problem, answer);
      return excess === 0 ? objective : Infinity;
    }
    const [least, most] =
      problem.kind === 'qubo' ? [0, 1] : [problem.lower, problem.upper].map((bounds) => bounds[i % bounds.length]);
    let best = Infinity;
    for (answer[i] = least; answer[i] <= most; answer[i]++) best = Math.min(best, search(i + 1));
    return best;
  };
  return search(0);
}

function checkAnswer({ problem, easy }: Case, { status, objective, bound: shown, claimedBound }: Result): void {
  const optimum = optimumOf(problem);
  const ceiling = optimum + 1e-9 * Math.abs(optimum);
  ok(status !== 'infeasible', 'it gave no feasible answer');
  const bound = claimedBound ?? shown;
  ok(bound === null || bound <= ceiling, `its bound ${bound} is above the optimum ${optimum}`);
  if (easy || status === 'optimal') ok(objective! <= ceiling, `it gave ${objective}, but the optimum is ${optimum}`);
}

/** A stopped solver says why and still has an answer, unless it had a proof before it could notice. */
function checkStopped(result: Result, reason: string): void {
  if (result.status !== 'optimal' && result.claimedBound !== result.objective)
    ok(result.stopped === reason, `it went on past "${reason}"`);
  ok(result.objective !== null, 'it gave no answer when stopped');
}

/** Runs the conformance suite on a solver: small cases against enumeration, then seeds, time limits and aborts. */
export async function checkSolver(solver: Solver, options: Record<string, unknown> = {}): Promise<Check[]> {
  const checks: Check[] = [];
  const check = async (
    name: string,
    problem: Problem,
    test: (run: (settings?: SolveSettings) => Promise<Result>) => Promise<void>,
  ): Promise<void> => {
    try {
      const reason = declineReason(solver, problem, options);
      const run = async (settings?: SolveSettings): Promise<Result> => {
        const result = await runSolver(solver, problem, { options, ...settings });
        ok(result.fault === undefined, `${result.fault}`);
        return result;
      };
      if (reason === undefined) await test(run);
      checks.push(reason === undefined ? { name, outcome: 'passed' } : { name, outcome: 'declined', reason });
    } catch (error) {
      checks.push({ name, outcome: 'failed', reason: messageOf(error) });
    }
  };

  for (const small of smallCases())
    await check(small.name, small.problem, async (run) => checkAnswer(small, await run()));

  const problems = busyProblems();
  const busy = problems.find((problem) => declineReason(solver, problem, options) === undefined) ?? problems[0];
  await check('same seed, same answer at any thread count', busy, async (run) => {
    const history = ({ holdings, trace }: Result): string =>
      JSON.stringify([holdings, trace.map(({ objective }) => objective)]);
    ok(history(await run({ seed: 7, threads: 2 })) === history(await run({ seed: 7 })), 'two runs differ');
  });
  await check('time limit', busy, async (run) => checkStopped(await run({ timeLimit: 1e-6 }), 'time limit'));
  await check('abort before the start', busy, async (run) =>
    checkStopped(await run({ signal: AbortSignal.abort() }), 'aborted'),
  );
  await check('abort on the way', busy, async (run) => {
    const controller = new AbortController();
    const { steps } = await run({ signal: controller.signal, observer: () => controller.abort() });
    ok(steps.length <= 2, `it took ${steps.length - 1} more steps after the abort`);
  });
  return checks;
}
