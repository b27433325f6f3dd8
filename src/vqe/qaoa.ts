import { z } from 'zod';
import { InputError } from '../core/errors.js';
import { qubitCount, toQubo, type Problem } from '../problems/problem.js';
import { MOST_QUBITS } from '../simulator/statevector.js';
import { declineReason, runSolver } from '../solver/run-solver.js';
import type { Run } from '../solver/run.js';
import type { Solver } from '../solver/solver.js';
import { hasBudget, NEEDS_BUDGET, subspaceStates } from './circuits/choice.js';
import { MIXERS, qaoaAnsatz, warmMixer, type Mixer } from './circuits/mixers.js';
import { checkTraining, controlsKey, trainingKeys, type TrainingOptions } from './options.js';
import { declinesAnyCircuit, declinesCircuit } from './declines.js';
import { VQE_PRESETS } from './vqe.js';
import { solveWhole, type WholeCircuit } from './whole-circuit.js';

const schema = z
  .strictObject({
    mixer: z
      .enum(['x', 'budget'])
      .optional()
      .describe('transverse field, or moves that keep the budget (default where the feasible states are few)'),
    angles: z
      .enum(['trained', 'linear-ramp'])
      .optional()
      .describe(
        'linear-ramp measures the starting angles without training; the default where no vector holds the state',
      ),
    rampHeight: z
      .number()
      .positive()
      .default(0.75)
      .describe('the cost angles rise to this, and the mixer angles fall from it'),
    warmStart: z
      .string()
      .optional()
      .describe("a solver, such as relaxation: the circuit starts near that solver's answer"),
    warmStartDoubt: z
      .number()
      .positive()
      .max(0.5)
      .optional()
      .describe('the chance that each qubit starts against that answer; default 2 / qubits, and at most 0.25'),
    ...trainingKeys,
    controls: controlsKey,
  })
  .superRefine((options, context) => {
    checkTraining(options, context);
    if (options.warmStart === undefined || options.mixer !== 'budget') return;
    context.addIssue({
      code: 'custom',
      path: ['mixer'],
      message: 'a warm start has a mixer of its own',
      params: { fix: 'Leave it out' },
    });
  });

type Options = z.infer<typeof schema>;

const TRAINED = { iterations: 25, restarts: 2, shots: 64, alpha: 0.2, learningRate: 0.1 };
const UNTRAINED = { ...TRAINED, iterations: 1, restarts: 1, shots: 1024 };
/** Cost layers join nearly every qubit, so past the size of a vector the state is truncated unless told otherwise. */
const BOND_DIMENSION = 4;

/** The circuit and its training. `warm` is the mixer of a warm start. */
function design(problem: Problem, options: Options, warm?: Mixer): [WholeCircuit, TrainingOptions] {
  const fewStates = subspaceStates(problem) < Infinity;
  const { mixer = fewStates && options.warmStart === undefined ? 'budget' : 'x' } = options;
  const isSmall = qubitCount(problem) <= MOST_QUBITS || (mixer === 'budget' && fewStates);
  const asksForTraining = [options.optimiser, options.iterations].some(Boolean) || options.train === 'device';
  const untrained = (options.angles ?? (isSmall || asksForTraining ? 'trained' : 'linear-ramp')) === 'linear-ramp';
  const whole: WholeCircuit = {
    ansatz: qaoaAnsatz(warm ?? MIXERS[mixer], options.rampHeight),
    depth: options.depth ?? (isSmall ? 3 : 1),
    keepsBudget: mixer === 'budget',
    presets: { ...VQE_PRESETS, fixed: untrained ? UNTRAINED : TRAINED },
    controls: options.controls ? ['unentangled', ...(warm ? (['withoutCostLayer'] as const) : [])] : [],
    untrained,
  };
  const { anneal = false, bondDimension = isSmall ? undefined : BOND_DIMENSION } = options;
  return [whole, { ...options, anneal: anneal && !untrained, bondDimension, ...(untrained && { restarts: 1 }) }];
}

/** Runs the solver of a warm start in at most half of the time. Its answer shapes the circuit, and is never offered. */
async function warmStart(
  problem: Problem,
  run: Run,
  solver: Solver,
  doubt = Math.min(0.25, 2 / qubitCount(problem)),
): Promise<{ mixer: Mixer; objective: number | null }> {
  const cutoff = Math.min(1e9, Math.max(1e-6, run.secondsLeft / 2));
  const result = await runSolver(solver, problem, { seed: run.seed, threads: run.threads, signal: run.signal, cutoff });
  const answer = result.bits ?? result.holdings?.flat();
  if (!answer)
    throw new InputError({ path: 'warmStart', cause: `${solver.name} gave no answer`, fix: 'Choose another solver' });
  const mixer = warmMixer(toQubo(problem).bitsOf(Int32Array.from(answer)), doubt);
  return { mixer, objective: result.status === 'infeasible' ? null : result.objective };
}

/** `find` looks up the solver of a warm start by name, since the catalogue imports this file. */
export function qaoa(find: (name: string) => Solver): Solver<Options> {
  return {
    name: 'qaoa',
    summary:
      'Alternates cost and mixer layers on the whole trajectory, and answers with its best shot; simulated by default',
    options: schema,
    traits: {
      row: 'default',
      simulatesQuantum: true,
      usesCloud: ({ backend }) => backend !== undefined,
      onSubproblems: { options: { controls: false }, fewBits: true },
    },
    declines(problem, options) {
      const reason = declinesAnyCircuit(problem, options);
      if (reason) return reason;
      if (options.mixer === 'budget' && !hasBudget(problem)) return NEEDS_BUDGET;
      const unstarted = options.warmStart !== undefined && declineReason(find(options.warmStart), problem);
      return unstarted
        ? `its warm start declines: ${unstarted}`
        : declinesCircuit(problem, ...design(problem, options));
    },
    async solve(problem, run, options) {
      if (options.warmStart === undefined) return solveWhole(problem, run, ...design(problem, options));
      const { mixer, objective } = await warmStart(problem, run, find(options.warmStart), options.warmStartDoubt);
      const { notes, details } = await solveWhole(problem, run, ...design(problem, options, mixer));
      return {
        notes: [
          `Warm start: the circuit begins near the answer of ${options.warmStart}, and its shots may repeat it.`,
          ...notes!,
        ],
        details: { ...details, warmStart: options.warmStart, warmStartObjective: objective },
      };
    },
  };
}
