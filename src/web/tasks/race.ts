import { mapLimited } from '../../core/map-limited.js';
import { validate } from '../../core/validate.js';
import { counted } from '../../core/wording.js';
import type { TrajectoryProblem } from '../../model/trajectory.js';
import { prepare } from '../../problems/prepare.js';
import { comparisonDocument } from '../../report/documents/comparison.js';
import { BASELINE_ROWS, checkOptions, findSolver } from '../../catalogue/solvers.js';
import { runSettingsSchema } from '../../solver/run-solver.js';
import { failure, rowLabel } from '../../study/cell.js';
import { checkedColumn } from '../../study/comparison/columns.js';
import { compare, CUTOFF } from '../../study/comparison/compare.js';
import type { Comparison } from '../../study/comparison/comparison.js';
import { withStatistics } from '../../study/comparison/statistics.js';
import type { Values } from '../settings/field.js';
import { CLUSTERS, GROUPING, RACE_MODEL, RACE_PROBLEM, RACE_RUN } from '../settings/fields.js';
import { commandLine, flags, optionsOf, setFlags, type Options } from '../settings/options.js';
import { Pool } from '../workers/pool.js';
import type { TaskContext } from '../workers/protocol.js';
import type { entrant } from './entrant.js';
import { loadPrices, type Source } from './prices.js';
import { raceSheet, type Lane } from './race-sheet.js';
import { problemFile, storedReport, type Sheet } from './sheet.js';
import { solverForms } from './solver-forms.js';

/** The grace is shorter than the page's own, so that a solver that does not stop cannot cost the others their results. */
const solvers = new Pool<{ entrant: typeof entrant }>('solver-worker.js', 100);

/** Milliseconds between updates of the page. */
const INTERVAL = 400;

/** The solvers that are ticked, with their checked options. Only what a form shows is taken, whatever a link holds. */
async function lanesOf(values: Values): Promise<Lane[]> {
  const forms = await solverForms();
  const lanes: Lane[] = [];
  for (const { name: solver } of [...new Set(values.solvers.split(','))]
    .filter((name) => name && !BASELINE_ROWS.includes(name))
    .map(findSolver)) {
    const given = optionsOf(forms.find(({ name }) => name === solver)?.fields ?? [], values);
    const options = Object.fromEntries(
      Object.entries(given).map(([key, value]) => [key.slice(solver.length + 1), value]),
    );
    await checkOptions(findSolver(solver), options);
    lanes.push({
      solver,
      options,
      state: 'waiting',
      entropies: [],
      cell: { outcome: 'declined', reason: 'stopped before it had an answer' },
    });
  }
  return lanes;
}

function modelOf(values: Values, market: Values): Options {
  const clusters =
    values.groups === 'market' ? optionsOf([CLUSTERS], market) : values.groups === 'all' && { clusters: 'all' };
  return { ...optionsOf([...RACE_PROBLEM, ...RACE_MODEL], values), ...optionsOf(GROUPING, market), ...clusters };
}

/** The comparison of the baseline alone, with a row added for each lane. */
function withLanes(problem: TrajectoryProblem, baseline: Comparison, lanes: Lane[]): Comparison {
  const [{ size, bound }] = baseline.columns;
  const all = [
    ...baseline.cells,
    ...lanes.map(({ solver, cell }) => ({ size, solver, window: 0, seed: baseline.seed, ...cell })),
  ];
  const { column, cells } = checkedColumn({ column: baseline.columns[0], problems: [problem] }, all, [{ bound }]);
  const rows = lanes.map(({ solver, options }) => ({ solver, label: rowLabel(solver, options) }));
  return withStatistics({ ...baseline, columns: [column], rows: [...baseline.rows, ...rows], cells });
}

/** What `compare` does for one size, with each solver in a worker that tells how it stands. */
export async function race(
  { source, values }: { source: Source; values: Values },
  { signal, update }: TaskContext<Sheet>,
): Promise<Sheet> {
  const { prices, words } = await loadPrices(source);
  const lanes = await lanesOf(values);
  const { size, ...model } = modelOf(values, source.values);
  const { seed = 1, timeLimit } = validate(runSettingsSchema, optionsOf(RACE_RUN, values));
  const problem = prepare(prices, { ...model, size: String(size) });
  const baseline = await compare(prices, { sizes: [String(size)], solvers: [], model, seed, timeLimit, signal });

  const show = (): void => {
    const done = lanes.filter(({ state }) => state === 'ended').length;
    update({
      ...raceSheet(withLanes(problem, baseline, lanes), lanes),
      progress: `${done} of ${counted(lanes.length, 'solver')} finished`,
    });
  };
  show();
  const timer = setInterval(show, INTERVAL);
  await mapLimited(lanes, navigator.hardwareConcurrency, async (lane) => {
    const input = { problem, solver: lane.solver, options: lane.options, seed, timeLimit, cutoff: timeLimit ?? CUTOFF };
    lane.state = 'running';
    try {
      Object.assign(
        lane,
        await solvers.run('entrant', input, { signal, update: (standing) => Object.assign(lane, standing) }),
      );
    } catch (error) {
      if (!signal.aborted) lane.cell = failure(error);
      else if (lane.cell.outcome === 'solved') lane.cell.result.stopped = 'aborted';
    }
    lane.state = 'ended';
  }).finally(() => clearInterval(timer));

  const comparison = withLanes(problem, baseline, lanes);
  const chosen = {
    sizes: size,
    solvers: lanes.map(({ solver }) => solver).join() || BASELINE_ROWS.join(),
    ...model,
    seed,
    timeLimit,
  };
  return {
    ...raceSheet(comparison, lanes),
    downloads: [problemFile(problem)],
    report: storedReport('comparison', comparison, comparisonDocument(comparison)),
    commands: [
      commandLine(
        'compare',
        words,
        flags(chosen),
        lanes.flatMap(({ solver, options }) => setFlags(options, `${solver}.`)),
      ),
    ],
  };
}
