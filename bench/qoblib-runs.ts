// Runs of `auto` on the rows of QOBLIB's portfolio benchmark.
import { writeSolution, solutionSpec } from '../dist/formats/qoblib-solution.js';
import { readProblem, solve, type Result } from '../dist/index.js';
import { QOBLIB_ROWS, qoblibInstance } from './data.js';

export type Row = (typeof QOBLIB_ROWS)[number];

export const THREADS = 2;

const paths = new Map<string, Promise<string>>();

export async function rowProblem({ instance, risk }: Row) {
  if (!paths.has(instance)) paths.set(instance, qoblibInstance(instance));
  return readProblem(await paths.get(instance)!, { risk: Number(risk) });
}

/** `isEnough` may end the run before its limit, given the best value so far and the seconds. */
export async function solveRow(
  row: Row,
  settings: { timeLimit: number; seed?: number },
  isEnough?: (best: number, seconds: number) => boolean,
): Promise<{ result: Result; solution: string }> {
  const [problem, controller] = [await rowProblem(row), new AbortController()];
  const result = await solve(problem, {
    ...{ ...settings, threads: THREADS, bound: false, signal: controller.signal },
    observer: ({ seconds }, best) => best !== null && isEnough?.(best, seconds) && controller.abort(),
  });
  const spec = { ...solutionSpec(problem), data: { source: row.instance, synthetic: false, hindsight: true } };
  return { result, solution: writeSolution(spec, result.holdings!, result.objective!) };
}

/** When a run first had a plan worth `value` or less; Infinity if it never did. */
export const secondsTo = ({ trace }: Result, value: number): number =>
  trace.find(({ objective }) => objective <= value)?.seconds ?? Infinity;
