import { z } from 'zod';
import { InputError } from '../core/errors.js';
import { qubitCount, toQubo, type Problem } from '../problems/problem.js';
import { MOST_QUBITS } from '../simulator/statevector.js';
import { declineReason, runSolver } from '../solver/run-solver.js';
import type { Run } from '../solver/run.js';
import { defineSolver, type Declared, type Solver } from '../solver/solver.js';
import type { DeclaredAnsatz } from './circuits/ansatze.js';
import { cannotKeepBudget, subspaceStates } from './circuits/choice.js';
import { MIXERS, qaoaAnsatz, warmMixer, type Mixer } from './circuits/mixers.js';
import { declinesAnyCircuit, declinesCircuit } from './declines.js';
import {
  QAOA_BOND_DIMENSION,
  QAOA_DEPTH,
  RAMP_HEIGHT,
  TRAINED_QAOA,
  UNTRAINED_QAOA,
  VQE,
  WARM_DOUBT,
  WARM_START_SHARE,
} from './defaults.js';
import { checkTraining, controlsKey, fromGoodStart, repairKey, startAnglesKey, trainingKeys } from './options.js';
import type { QaoaDetails } from './results/details.js';
import { cannotRepair } from './results/repair.js';
import { stopEarly } from './training/work-runner.js';
import { solveWhole, withoutShots, type WholeCircuit } from './whole-circuit.js';
import { CIRCUIT_TRAITS } from './traits.js';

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
      .default(RAMP_HEIGHT)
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
      .describe(
        `the chance that each qubit starts against that answer; default ${WARM_DOUBT.flips} / qubits, and at most ${WARM_DOUBT.most}`,
      ),
    startAngles: startAnglesKey,
    ...trainingKeys,
    repair: repairKey,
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

type QaoaCircuit = WholeCircuit & { ansatz: DeclaredAnsatz };

/** The circuit and its training. `warm` is the mixer of a warm start. */
function design(problem: Problem, given: Options, warm?: Mixer): [QaoaCircuit, Options] {
  const options = given.startAngles ? fromGoodStart(given) : given;
  const fewStates = subspaceStates(problem) < Infinity;
  const { mixer = fewStates && options.warmStart === undefined ? 'budget' : 'x' } = options;
  const { keepsBudget = false } = MIXERS[mixer];
  const isSmall = qubitCount(problem) <= MOST_QUBITS || (keepsBudget && fewStates);
  const asksForTraining = [options.optimiser, options.iterations].some(Boolean) || options.train === 'device';
  const untrained = (options.angles ?? (isSmall || asksForTraining ? 'trained' : 'linear-ramp')) === 'linear-ramp';
  const whole: QaoaCircuit = {
    ansatz: qaoaAnsatz(warm ?? MIXERS[mixer], options.rampHeight),
    depth: options.depth ?? (isSmall ? QAOA_DEPTH.small : QAOA_DEPTH.wide),
    keepsBudget,
    presets: { ...VQE, fixed: untrained ? UNTRAINED_QAOA : TRAINED_QAOA },
    controls: options.controls ? ['unentangled', ...(warm ? (['withoutCostLayer'] as const) : [])] : [],
    untrained,
  };
  const { anneal = false, bondDimension = isSmall ? undefined : QAOA_BOND_DIMENSION } = options;
  return [whole, { ...options, anneal: anneal && !untrained, bondDimension, ...(untrained && { restarts: 1 }) }];
}

/**
 * Runs the solver of a warm start in a share of the time. Its answer shapes the circuit, and is never offered. Undefined if
 * it was stopped before it had one.
 */
async function warmStart(
  problem: Problem,
  run: Run,
  solver: Solver,
  doubt = Math.min(WARM_DOUBT.most, WARM_DOUBT.flips / qubitCount(problem)),
): Promise<{ mixer: Mixer; objective: number | null } | undefined> {
  const { stops } = run.share(WARM_START_SHARE);
  const result = await runSolver(solver, problem, { seed: run.seed, threads: run.threads, ...stops });
  const answer = result.bits ?? result.holdings?.flat();
  if (!answer && result.stopped !== 'done') return undefined;
  if (!answer)
    throw new InputError({ path: 'warmStart', cause: `${solver.name} gave no answer`, fix: 'Choose another solver' });
  const mixer = warmMixer(toQubo(problem).bitsOf(Int32Array.from(answer)), doubt);
  return { mixer, objective: result.status === 'infeasible' ? null : result.objective };
}

/** `find` looks up the solver of a warm start by name, since the catalogue imports this file. */
export function qaoa(find: (name: string) => Solver): Declared<'qaoa', typeof schema, QaoaDetails> {
  return defineSolver({
    name: 'qaoa',
    summary:
      'Alternates cost and mixer layers on the whole trajectory, and answers with its best shot; simulated by default',
    options: schema,
    traits: {
      row: 'default',

      fileOptions: ['backend'],
      ...CIRCUIT_TRAITS,
      onSubproblems: { options: { controls: false }, fewBits: true },
    },
    declines(problem, options) {
      const reason = declinesAnyCircuit(problem, options) ?? (options.repair ? cannotRepair(problem) : undefined);
      if (reason) return reason;
      if (options.mixer && MIXERS[options.mixer].keepsBudget && cannotKeepBudget(problem))
        return cannotKeepBudget(problem);
      const unstarted = options.warmStart !== undefined && declineReason(find(options.warmStart), problem);
      return unstarted
        ? `its warm start declines: ${unstarted}`
        : declinesCircuit(problem, ...design(problem, options));
    },
    async solve(problem, run, options) {
      if (options.warmStart === undefined) {
        const outcome = await solveWhole(problem, run, ...design(problem, options));
        return { ...outcome, idle: { ...outcome.idle, warmStartDoubt: 'there is no warmStart' } };
      }
      const warm = await warmStart(problem, run, find(options.warmStart), options.warmStartDoubt);
      if (!warm) {
        stopEarly(run);
        return withoutShots(problem);
      }
      const { mixer, objective } = warm;
      const { notes, details, ...outcome } = await solveWhole(problem, run, ...design(problem, options, mixer));
      return {
        ...outcome,
        notes: [
          `Warm start: the circuit begins near the answer of ${options.warmStart}, and its shots may repeat it.`,
          ...notes!,
        ],
        details: { ...details, warmStart: options.warmStart, warmStartObjective: objective },
      };
    },
  });
}
