// One run of `vqe` with the chosen ansatz, beside the optimum and its controls, and then the diagnostics of `ansatze`.
import { solve } from '../../catalogue/solve.js';
import type { BasisState } from '../../circuit/basis.js';
import { drawSvg } from '../../circuit/draw-svg.js';
import { changing, InputError } from '../../core/errors.js';
import { Random } from '../../core/random.js';
import { validate } from '../../core/validate.js';
import { finish } from '../../core/work.js';
import { given, without } from '../../flags/flag.js';
import { formFlags, runFlags, solverFlags } from '../../flags/running.js';
import { parseSettings } from '../../flags/settings.js';
import type { Problem } from '../../problems/problem.js';
import { withQuboForm } from '../../problems/qubo-form.js';
import { sliceChart, varianceChart } from '../../report/charts/ansatze.js';
import { convergenceCharts } from '../../report/charts/convergence.js';
import { shotsChart, type ShotCounts } from '../../report/charts/shots.js';
import { cellText, gap, significant } from '../../report/document.js';
import { resultDocument } from '../../report/documents/result.js';
import { circuitLines } from '../../report/sections/circuits.js';
import { diagnosticTables } from '../../report/sections/diagnostics.js';
import { relativeGap } from '../../solver/proof.js';
import type { Result } from '../../solver/result.js';
import { declineReason, runSettingsSchema } from '../../solver/run-solver.js';
import type { Step } from '../../solver/run.js';
import { REFERENCE_SECONDS } from '../../study/ansatze/defaults.js';
import { ansatzDiagnosis, type Diagnostics } from '../../study/ansatze/diagnostics.js';
import { bestOf } from '../../study/ansatze/study.js';
import { tryAnsatz, type Trial } from '../../study/ansatze/trial.js';
import { Tally } from '../../vqe/results/tally.js';
import { noisySampler } from '../../vqe/training/sampler.js';
import { vqe } from '../../vqe/vqe.js';
import type { WholeCircuit } from '../../vqe/whole-circuit.js';
import {
  chosenAnsatz,
  chosenDevice,
  CIRCUIT_FLAGS,
  PREPARE_FLAGS,
  preparedProblem,
  SOLVE_FLAGS,
  type CircuitRequest,
} from './circuit.js';
import { viewTask } from './command.js';
import {
  chartCards,
  download,
  folded,
  HINDSIGHT,
  jsonFile,
  problemFile,
  SIMULATED,
  tableCards,
  withIds,
  type Card,
  type Download,
  type Findings,
} from './sheet.js';
import { triedRow } from './tried.js';

/** Shots of the trained circuit, and as many uniform ones, behind the histogram. */
const SHOTS = 1000;

/** Milliseconds between updates of the page. */
const INTERVAL = 300;

/** A circuit with more gates than this is not offered as one picture. */
const MOST_DRAWN = 20_000;

const LABELS = [HINDSIGHT, SIMULATED];

const UNREPEATABLE =
  'The code draws on Math.random(). The drawing and the results are of one circuit, but the commands would build another.';

function outcomeLine({ status, objective }: Result, best: Result): string {
  if (status === 'infeasible')
    return 'No shot met the budget. Try more iterations, or a circuit that preserves the budget.';
  const [found, known] = [objective, best.objective].map((value) => cellText(significant(6)(value)));
  const distance = cellText(gap(relativeGap(objective!, best.objective!)));
  const reference = best.status === 'optimal' ? 'the proven optimum' : 'the best known value, which is not proven,';
  return `The best shot has objective ${found}, and ${reference} is ${known}: a gap of ${distance}.`;
}

/** An anneal's loss changes as it goes, so its curve is not read as a descent. */
function curveCards(result: Result, isAnnealed?: boolean): Card[] {
  const caption =
    isAnnealed === undefined
      ? 'VQE tunes the circuit’s angles by this loss. In an anneal it may rise, as the penalties are raised.'
      : isAnnealed
        ? 'An anneal: it starts with a field that spreads the state out and with weak penalties, and ends with the true problem. The loss changes on the way, so the curve may rise. Judge by the trained state.'
        : 'VQE tunes the circuit’s angles to lower this loss. CVaR is the mean of the state’s lowest energies.';
  return chartCards(convergenceCharts(result)).map((card) => ({ ...card, caption }));
}

/** Looks at the trained circuit while its engine is open, and keeps its shots and its picture. */
function inspection(
  problem: Problem,
  seed: number,
): { counts: ShotCounts; pictures: Download[]; inspect: WholeCircuit['inspect'] } {
  const [counts, pictures]: [ShotCounts, Download[]] = [{}, []];
  const inspect: WholeCircuit['inspect'] = ({ simulation, target }, parameters, uniform) => {
    const shots: BasisState[] = [];
    finish(finish(noisySampler(simulation, target))(parameters, SHOTS, new Random(seed, 3), shots));
    const feasibleOf = (states: BasisState[]): ShotCounts[string] => new Tally(problem, target).add(states).feasible;
    Object.assign(counts, { circuit: feasibleOf(shots), uniform: feasibleOf(finish(uniform.drawing(SHOTS))) });
    const { circuit } = simulation;
    if (circuit.gates.length <= MOST_DRAWN)
      pictures.push(
        download('Circuit as SVG', 'circuit.svg', drawSvg(circuit, { qubits: Infinity, columns: Infinity })),
      );
  };
  return { counts, pictures, inspect };
}

function withDiagnostics(trained: Findings, { options, details }: Trial, diagnostics: Diagnostics): Findings {
  const [ansatz, { document, ...report }] = [String(options.ansatz), trained.report!];
  const tablesOf = (forFile: boolean): ReturnType<typeof diagnosticTables> =>
    diagnosticTables([{ ansatz, depth: details.depth, diagnostics }], forFile);
  const charts = [...varianceChart([[ansatz, diagnostics]]), ...sliceChart('landscape', ansatz, diagnostics.slice)];
  return {
    ...trained,
    cards: [
      ...trained.cards,
      ...folded('Diagnostics: why the circuit does well or badly', [
        ...tableCards(tablesOf(false)),
        ...chartCards(charts),
      ]),
    ],
    report: {
      ...report,
      document: {
        ...document,
        tables: [...document.tables, ...tablesOf(true)],
        charts: () => [...document.charts!(), ...charts],
      },
    },
  };
}

export const train = viewTask<typeof CIRCUIT_FLAGS, CircuitRequest>(
  'solve',
  CIRCUIT_FLAGS,
  async (command, { request, signal, show }) => {
    const prepared = await preparedProblem(command);
    const { values } = command;
    await chosenDevice(values);
    const { seed = 1 } = validate(runSettingsSchema, given(values, runFlags));
    const problem = withQuboForm(prepared, given(values, formFlags));
    const named = { ...given(values, solverFlags), ...parseSettings(values.set) };
    const options = { ...named, ansatz: await chosenAnsatz(request) };
    const declined = declineReason(vqe, problem, options);
    if (declined) {
      const fix = 'Choose a smaller depth or size, or another ansatz';
      throw new InputError({
        cause: `This circuit cannot be trained, as ${declined}`,
        fix,
        remedies: changing('depth', 'size', 'ansatz'),
      });
    }
    const best = await solve(prepared, { signal, cutoff: REFERENCE_SECONDS, bound: false });
    signal.throwIfAborted();

    const steps: Step[] = [];
    let shownAt = -Infinity;
    const observer = (step: Step): void => {
      steps.push(step);
      if (performance.now() - shownAt < INTERVAL) return;
      shownAt = performance.now();
      const [progress, cards] = [
        `Start ${step.restart}, iteration ${step.iteration}`,
        curveCards({ ...best, solver: 'vqe', steps }),
      ];
      show({ labels: LABELS, progress, lacking: 'Only its curve is known.', summary: [], cards, notes: [] });
    };
    const { counts, pictures, inspect } = inspection(problem, seed);
    const trial = {
      ...(await tryAnsatz(problem, bestOf(best), { seed, signal, observer, options }, inspect)),
      options: named,
    };
    const { warnings = [], parameters, depth, loss } = trial.details;
    const document = resultDocument(problem, trial, true);
    const shots = shotsChart('Shots of the trained circuit, beside uniform ones', counts, SHOTS);
    const trained: Findings = {
      labels: LABELS,
      lacking: 'The figures are those of the circuit as far as it had been trained.',
      cautions: [...warnings, ...(request.evaluation?.isRandom ? [UNREPEATABLE] : [])],
      summary: [
        ...circuitLines(trial),
        trial.details.sampling ? outcomeLine(trial, best) : 'It was stopped before its first shot.',
      ],
      cards: [
        ...curveCards(trial, loss?.startsWith('annealed')),
        ...chartCards(shots),
        ...tableCards(withIds(document.tables, 'trained')),
        ...folded(
          'All the shots, and the plan',
          tableCards(withIds(document.tables, 'sampling', 'holdings', 'clusters')),
        ),
      ],
      notes: trial.notes,
      downloads: [
        problemFile(prepared),
        ...(request.code === undefined ? [] : [download('Ansatz file', values.ansatz!, request.code)]),
        ...pictures,
        jsonFile('Result file', 'result.json', trial),
      ],
      report: {
        name: 'result',
        json: trial,
        document: { ...document, charts: () => [...shots, ...document.charts!()] },
      },
      commands: [
        command.line('prepare', PREPARE_FLAGS, undefined, '--output', 'problem.json'),
        command.line('solve', SOLVE_FLAGS, ['problem.json', '--solver', 'vqe']),
      ],
    };
    if (signal.aborted || !parameters) return trained;

    const whole = {
      ...trained,
      lacking: 'The training was finished, but the diagnostics were not.',
      tried: triedRow(request, command.source!, trial, best.objective!),
    };
    show({ ...whole, progress: 'Diagnostics' });
    const { bondDimension, trainFixedAngles } = named as { bondDimension?: number; trainFixedAngles?: boolean };
    const diagnosis = {
      problem,
      ansatz: options.ansatz,
      depth,
      seed,
      trained: parameters,
      bondDimension,
      trainFixedAngles,
    };
    const diagnostics = await ansatzDiagnosis.run(diagnosis, signal);
    if (!diagnostics) return whole;
    const others = values.set?.flatMap((option) => (option.startsWith('depth=') ? [] : ['--set', option])) ?? [];
    const study = command.line(
      'ansatze',
      without(SOLVE_FLAGS, 'set'),
      ['problem.json'],
      '--depths',
      String(depth),
      '--seeds',
      '1',
      ...others,
    );
    return { ...withDiagnostics(whole, trial, diagnostics), commands: [...whole.commands!, study] };
  },
);
