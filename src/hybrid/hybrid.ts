import { z } from 'zod';
import { billText, totalOf, type Bill } from '../circuit/device/bill.js';
import { isPaid } from '../circuit/device/simulated.js';
import { range } from '../core/arrays.js';
import type { Random } from '../core/random.js';
import { declinesQubo, qubitCount } from '../problems/problem.js';
import { clamp } from '../qubo/clamp.js';
import { periodBits, type Encoding } from '../qubo/encode.js';
import { energy, flatQubo, type Qubo } from '../qubo/qubo.js';
import { SparseBuilder } from '../qubo/sparse.js';
import { CapReached, DryRun } from '../solver/cloud.js';
import { countsOfRun } from '../solver/counts.js';
import { encoderInTime, NO_QUBO_YET } from '../solver/encode-in-time.js';
import { idleIfBare } from '../solver/idle-settings.js';
import { declineReason, runSolver } from '../solver/run-solver.js';
import type { Result } from '../solver/result.js';
import { defineSolver, type Declared, type Solver } from '../solver/solver.js';
import { BITS, CYCLE, FEW_BITS, INNER_SOLVER, ROUNDS } from './defaults.js';
import { dryRunOfRounds } from './dry-run.js';
import { SPLITS } from './splits.js';

const options = z.strictObject({
  solver: z.string().default(INNER_SOLVER).describe('what solves each sub-problem: any solver that takes a QUBO'),
  options: z.record(z.string(), z.unknown()).optional().describe("that solver's options, as JSON"),
  backend: z.string().optional().describe('passed on to that solver'),
  bits: z
    .int()
    .min(1)
    .optional()
    .describe(
      `most bits in a sub-problem; default ${BITS}, or ${FEW_BITS} for a circuit or a solver that declines so many`,
    ),
  split: z
    .enum(['all', 'time', 'asset', 'impact'])
    .default('all')
    .describe('by time window, asset group or energy impact; a bare QUBO has only the last'),
  rounds: z
    .int()
    .min(1)
    .optional()
    .describe('passes over all the bits; by default until they bring nothing, or to the time limit'),
  penalty: z.number().positive().default(1).describe('as a multiple of the derived one'),
});

type Options = z.infer<typeof options>;

/** What `hybrid` adds to a result. */
export type HybridDetails = {
  rounds: number;
  subproblems: number;
  largestSubproblem: number;
  penalties: Encoding['penalties'];
};

const emptyQubo = (size: number): { kind: 'qubo'; qubo: ReturnType<typeof flatQubo> } => ({
  kind: 'qubo',
  qubo: flatQubo(0, new Float64Array(size), new SparseBuilder().build(size)),
});

/**
 * The decomposition solver. `find` looks up the sub-problems' solver by name, since the catalogue imports this file.
 */
export function hybrid(find: (name: string) => Solver): Declared<'hybrid', typeof options, HybridDetails> {
  const inner = ({
    solver: name,
    options: given,
    backend,
    bits,
  }: Options): { solver: Solver; options: Record<string, unknown>; size: number } => {
    const solver = find(name);
    const { options: lighter, fewBits } = solver.traits?.onSubproblems ?? {};
    const own = { ...lighter, ...given, ...(backend && { backend }) };
    const takesMany = !fewBits && declineReason(solver, emptyQubo(BITS), own) === undefined;
    return { solver, options: own, size: bits ?? (takesMany ? BITS : FEW_BITS) };
  };
  return defineSolver({
    name: 'hybrid',
    summary:
      'Splits the QUBO into small sub-problems for another solver, recombines and repeats. Local unless that solver is a cloud',
    options,
    traits: {
      row: 'default',
      usesQubo: () => true,
      fileOptions: ['backend'],
      usesCloud: ({ backend }) => isPaid(backend),
      inner: { solver: ({ solver = INNER_SOLVER }) => String(solver), optionsKey: 'options' },
    },
    declines(problem, settings) {
      if (declinesQubo(problem)) return declinesQubo(problem);
      if (problem.kind === 'qubo' && ['time', 'asset'].includes(settings.split))
        return 'a bare QUBO has no periods or assets to split by';
      const { solver, options: own, size } = inner(settings);
      const reason = declineReason(solver, emptyQubo(Math.min(size, qubitCount(problem))), own);
      return reason && `${solver.name} declines its sub-problems: ${reason}`;
    },
    async solve(problem, run, settings) {
      const { solver, options: own, size } = inner(settings);
      const encoding = await encoderInTime(problem, run)(settings.penalty);
      if (!encoding)
        return { notes: [NO_QUBO_YET], details: { rounds: 0, subproblems: 0, largestSubproblem: 0, penalties: [] } };
      const { qubo, decode, penalties } = encoding;
      const periods = problem.kind === 'qubo' ? [] : periodBits(problem, qubo);
      const byDefault = settings.rounds === undefined && run.timeLimit === undefined;
      const rounds = qubo.size <= size ? 1 : byDefault ? ROUNDS : (settings.rounds ?? Infinity);
      const bits = new Uint8Array(qubo.size);
      const [notes, bills] = [new Set<string>(), [] as Bill[]];
      let [round, improved, subproblems, largest] = [0, 0, 0, 0];

      const splitOf = (number: number, random: Random): number[][] => {
        if (qubo.size <= size) return [range(qubo.size)];
        const chosen = settings.split === 'all' ? CYCLE[number % CYCLE.length] : settings.split;
        return SPLITS[problem.kind === 'qubo' ? 'impact' : chosen]({ qubo, periods, bits, size, random });
      };
      const solvePart = (part: Qubo, seed: number): Promise<Result> =>
        runSolver(
          solver,
          { kind: 'qubo', qubo: part },
          { options: own, seed, ...run.stops, cloud: run.cloud, ...countsOfRun(run, `sub-problem ${subproblems + 1}`) },
        );
      const improve = async (free: number[]): Promise<void> => {
        const part = clamp(qubo, bits, free);
        const result = await solvePart(part, run.random.word());
        [subproblems, largest] = [subproblems + 1, Math.max(largest, free.length)];
        result.notes.forEach((note) => notes.add(note.replace(/: \d+ jobs?, last .*/, '.')));
        if (result.details.device) bills.push(result.details.device as Bill);
        const gain = result.bits
          ? energy(
              part,
              free.map((bit) => bits[bit]),
            ) - result.objective!
          : -1;
        if (gain >= 0) free.forEach((bit, k) => (bits[bit] = result.bits![k]));
        if (gain > 1e-12 * Math.abs(result.objective!)) improved = round + 1;
      };

      try {
        for (; round < rounds && run.stopped === 'done' && !(byDefault && round - improved >= CYCLE.length); round++) {
          for (const free of splitOf(round, run.random)) {
            await improve(free);
            if (await run.shouldStop()) break;
          }
          run.offer(decode(bits));
          run.report({ round: round + 1, energy: energy(qubo, bits) });
        }
      } catch (error) {
        if (error instanceof DryRun)
          throw await dryRunOfRounds({ rounds, maySettle: byDefault, seed: run.seed }, splitOf, (free, seed) =>
            solvePart(clamp(qubo, bits, free), seed),
          );
        if (!(error instanceof CapReached) || subproblems === 0) throw error;
        run.offer(decode(bits));
        notes.add(`It stopped at the cap on paid jobs, after ${subproblems}.`);
      }
      const local = !solver.traits?.usesCloud?.(own);
      const label = `${local ? 'Local decomposition, with no cloud service' : 'Decomposition'}: sub-problems solved by ${solver.name}.`;
      return {
        idle: idleIfBare(problem, 'penalty'),
        notes: [
          label,
          ...(bills.length > 0 ? [`The bill of all sub-problems is ${billText(totalOf(bills))}.`] : []),
          ...notes,
        ],
        details: { rounds: round, subproblems, largestSubproblem: largest, penalties },
      };
    },
  });
}
