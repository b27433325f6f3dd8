import type { BasisState } from '../../circuit/basis.js';
import { InputError } from '../../core/errors.js';
import { Random } from '../../core/random.js';
import { validate } from '../../core/validate.js';
import { solverTable } from '../../report/documents/ansatz-study.js';
import { cellText, gap, significant, type Table } from '../../report/document.js';
import { resultDocument } from '../../report/documents/result.js';
import { circuitLines } from '../../report/sections/circuits.js';
import { shotsChart, type ShotCounts } from '../../report/charts/shots.js';
import { convergenceCharts } from '../../report/charts/convergence.js';
import { finish } from '../../core/work.js';
import { solve } from '../../catalogue/solve.js';
import type { Result } from '../../solver/result.js';
import { runSettingsSchema } from '../../solver/run-solver.js';
import type { Step } from '../../solver/run.js';
import { summarise } from '../../study/ansatze/figures.js';
import { findingGradientVariance } from '../../study/ansatze/measures.js';
import { bestOf } from '../../study/ansatze/study.js';
import { tryAnsatz } from '../../study/ansatze/trial.js';
import { Tally } from '../../vqe/results/tally.js';
import { noisySampler } from '../../vqe/training/sampler.js';
import { isLanguage, LANGUAGES } from '../settings/examples.js';
import { DEPTH, SEED, TRAINING } from '../settings/fields.js';
import { commandLine, flags, optionsOf, setFlags } from '../settings/options.js';
import type { TaskContext } from '../workers/protocol.js';
import { ansatzModel, ansatzProblem, chosenAnsatz, type CircuitInput } from './circuit.js';
import { loadPrices } from './prices.js';
import { chartCards, download, labelsOf, problemFile, storedReport, tableCards, type Sheet } from './sheet.js';

export interface TrainingSheet extends Sheet {
  /** The table of `ansatze`, with this run as its one row. Absent unless the run ended by itself. */
  tried?: Table;
}

/** Shots of the trained circuit, and as many uniform ones, behind the histogram. */
const SHOTS = 1000;

/** Milliseconds between updates of the page. */
const INTERVAL = 300;

function outcomeLine({ status, objective, bound, gap: distance }: Result): string {
  if (status === 'infeasible')
    return 'No shot met the budget. Try more iterations, or a circuit that preserves the budget.';
  const [found, optimum] = [objective, bound].map((value) => cellText(significant(6)(value)));
  return `The best shot has objective ${found}, and the proven optimum is ${optimum}: a gap of ${cellText(gap(distance))}.`;
}

/** One run of `vqe` with the chosen ansatz, beside the optimum and beside uniform sampling. */
export async function train(
  input: CircuitInput,
  { signal, update }: TaskContext<TrainingSheet>,
): Promise<TrainingSheet> {
  const { values } = input;
  const { prices, words } = await loadPrices(input.source);
  const problem = await ansatzProblem(input);
  const options = optionsOf([DEPTH, ...TRAINING], values);
  const { seed = 1 } = validate(runSettingsSchema, optionsOf([SEED], values));
  const labels = labelsOf({ ...prices, hindsight: true, simulated: true });
  const best = await solve(problem, { signal, bound: false });
  if (best.status !== 'optimal')
    throw new InputError({ cause: 'no optimum was proven to compare with', fix: 'Choose a smaller size' });

  const steps: Step[] = [];
  let shownAt = performance.now();
  const observer = (step: Step): void => {
    steps.push(step);
    if (performance.now() - shownAt < INTERVAL) return;
    shownAt = performance.now();
    const cards = chartCards(convergenceCharts({ ...best, solver: 'vqe', steps }));
    update({ labels, progress: `Start ${step.restart}, iteration ${step.iteration}`, summary: [], cards, notes: [] });
  };
  let counts: ShotCounts = {};
  let gradientVariance: number | null = null;
  const settings = { seed, signal, observer, options: { ...options, ansatz: await chosenAnsatz(input) } };
  const trial = await tryAnsatz(problem, bestOf(best), settings, ({ simulation, target }, parameters, uniform) => {
    const shots: BasisState[] = [];
    finish(finish(noisySampler(simulation, target))(parameters, SHOTS, new Random(seed, 3), shots));
    const feasibleOf = (states: BasisState[]): ShotCounts[string] => new Tally(problem, target).add(states).feasible;
    counts = { circuit: feasibleOf(shots), uniform: feasibleOf(finish(uniform.drawing(SHOTS))) };
    const { engine } = simulation;
    if (engine.truncated || parameters.length === 0) return;
    const random = new Random(seed, 2);
    gradientVariance =
      finish(findingGradientVariance(engine, parameters.length, random)) /
      (simulation.training.anneal ? finish(target.scaling()).scale ** 2 : 1);
  });

  const code = isLanguage(values.ansatz) && { ...LANGUAGES[values.ansatz], text: values[values.ansatz] };
  const ansatz = code ? code.file : values.ansatz;
  const result = { ...trial, options: { ansatz, ...options } };
  const document = resultDocument(problem, result, true);
  const row = () => ({
    ansatz,
    depth: trial.details.depth,
    gradientVariance,
    ...summarise([{ trial, window: 0, reference: best.objective! }]),
  });
  const shots = shotsChart('Shots of the trained circuit, beside uniform ones', counts, SHOTS);
  return {
    labels,
    summary: [...circuitLines(result), outcomeLine(result)],
    cards: [
      ...chartCards([...convergenceCharts(result), ...shots]),
      ...tableCards(document.tables.filter(({ id }) => ['trained', 'sampling'].includes(id))),
    ],
    notes: result.notes,
    tried: signal.aborted ? undefined : solverTable([row()]),
    downloads: [problemFile(problem), ...(code ? [download('Ansatz file', code.file, code.text)] : [])],
    report: storedReport('result', result, { ...document, charts: () => [...shots, ...document.charts!()] }),
    commands: [
      commandLine('prepare', words, flags({ ...ansatzModel(input), output: 'problem.json' })),
      commandLine('solve', 'problem.json', flags({ solver: 'vqe', ansatz, seed }), setFlags(options)),
    ],
  };
}
