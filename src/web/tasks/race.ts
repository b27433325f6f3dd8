// `compare` on one size, shown while its solvers run.
import { argmin } from '../../core/arrays.js';
import { changing, InputError } from '../../core/errors.js';
import { counted } from '../../core/wording.js';
import { compareFlags } from '../../flags/compare.js';
import type { TrajectoryProblem } from '../../model/trajectory.js';
import { dynamicConflict } from '../../problems/dynamic/constraints.js';
import { settingsOfLimits } from '../../problems/dynamic/named-rules.js';
import type { DynamicSpec } from '../../problems/dynamic/spec.js';
import { holdingsChart, type Chart } from '../../report/charts/chart.js';
import { convergenceCharts, gapChart } from '../../report/charts/convergence.js';
import { cellText, significant, type Table } from '../../report/document.js';
import { bestPlanLines, bestPlanTables } from '../../report/sections/best-plans.js';
import { clusterTables, figureTables, legendOf, sizesTable } from '../../report/sections/comparison-tables.js';
import { chainChart } from '../../report/sections/dmrg.js';
import type { Result } from '../../solver/result.js';
import type { Comparison, ComparisonCell } from '../../study/comparison/comparison.js';
import { viewTask } from './command.js';
import { conclusionOf, labelsOf } from './comparison.js';
import {
  chartCards,
  folded,
  pictureOf,
  problemFile,
  tableCard,
  tableCards,
  withIds,
  type Card,
  type Findings,
} from './sheet.js';
import { NO_ANSWER, Track, type Lane } from './track.js';

/** The ids of the report's tables that make the columns of the standings, with their headings. */
const COLUMNS = { gap: 'gap', seconds: 'seconds', sharpe: 'Sharpe', profit: 'profit' };

/** The slider offers the latest sweeps, up to this many. */
const MOST_SWEEPS = 80;

/** `isOver` says that no further run will begin. */
function stateOf(cell: ComparisonCell, lane: Lane | undefined, isCut: boolean, isOver: boolean): string {
  if (!lane) return isOver ? 'stopped' : 'waiting';
  if (!lane.hasEnded) return 'running';
  if (cell.outcome !== 'solved')
    return cell.outcome === 'failed' ? 'failed' : cell.reason === NO_ANSWER ? 'stopped' : 'not run';
  const { stopped, status, fault } = cell.result;
  if (fault) return 'fault';
  if (isCut) return stopped === 'aborted' ? 'stopped' : 'cut short';
  return { optimal: 'proven', feasible: 'done', infeasible: 'no plan' }[status];
}

function standings(comparison: Comparison, figures: Table[], { lanes }: Track, isOver: boolean): Table {
  const { cells, rows, summary } = comparison;
  const columns = withIds(figures, ...Object.keys(COLUMNS));
  return {
    id: 'standings',
    title: 'Standings',
    header: ['solver', 'state', ...Object.values(COLUMNS)],
    rows: rows.map(({ solver }, k) => {
      const isCut = summary.some((each) => each.solver === solver && each.cut > 0);
      return [solver, stateOf(cells[k], lanes.get(solver), isCut, isOver), ...columns.map((table) => table.rows[k][1])];
    }),
    note: withIds(columns, 'sharpe')[0].note,
    legend: legendOf(comparison),
  };
}

function bySolver(id: string, results: Result[], chartOf: (result: Result) => Chart[], first: number): Card[] {
  const pictures = results.flatMap((result) =>
    chartOf(result)
      .slice(0, 1)
      .map((chart) => ({ ...pictureOf(chart), label: result.solver })),
  );
  return pictures.length > 0 ? [{ id, picker: 'Solver', pictures, first }] : [];
}

/** It follows the sweeps while they run, and then rests on the most entangled: the last ones hold a single plan. */
function entanglement([solver, { entropies, hasEnded }]: [string, Lane], periods: number | undefined): Card[] {
  const sweeps = entropies.slice(-MOST_SWEEPS).map((along) => Array.from(along, (value) => Number(value.toFixed(3))));
  const highest = sweeps.reduce((most, along) => along.reduce((a, b) => Math.max(a, b), most), 0.1);
  const pictures = sweeps.flatMap((along, k) =>
    chainChart('Entanglement along the chain', along, periods, Math.ceil(5 * highest) / 5).map((chart) => ({
      ...pictureOf(chart),
      label: String(entropies.length - sweeps.length + k + 1),
    })),
  );
  if (pictures.length === 0) return [];
  const first = hasEnded
    ? argmin(sweeps.map((along) => along.reduce((total, value) => total - value, 0)))
    : pictures.length - 1;
  const caption = `The solver ${solver} (DMRG) sweeps along a chain of holdings. Entropy is high where it still weighs many plans.`;
  return [{ id: `${solver}-chain`, caption, picker: 'Sweep', isSlider: true, pictures, first }];
}

const feasibleResults = ({ cells }: Comparison): Result[] =>
  cells.flatMap((cell) => (cell.outcome === 'solved' && cell.result.status !== 'infeasible' ? [cell.result] : []));

function findingsOf(comparison: Comparison, track: Track, isOver: boolean): Findings {
  const [{ size, assets = 0, periods = 0, qubits = 0, bound, qubo }] = comparison.columns;
  const results = feasibleResults(comparison);
  const reference = bound
    ? `${bound.optimum ? 'The proven optimum' : 'No optimum was proven. The lower bound'} is ${cellText(significant(6)(bound.value))}.`
    : isOver
      ? 'No bound is known.'
      : '';
  const holdings = ({ periods, assets, holdings }: Result): Chart[] =>
    holdingsChart('holdings', 'Holdings', 'units', periods!, assets!, holdings!);
  const figures = figureTables(comparison, true);
  const samples = withIds(figures, 'feasible-samples', 'optimal-samples');
  return {
    labels: labelsOf(comparison),
    summary: [
      `Size ${size}: ${counted(assets, 'holding')} over ${counted(periods, 'period')}, in ${counted(qubits, 'qubit')}${qubo ? ` (${qubo.encoding})` : ''}. ${reference}`,
      ...results.flatMap(bestPlanLines),
    ],
    cards: [
      ...chartCards(
        gapChart(
          results.map((result) => [result.solver, result]),
          'Gap against time',
        ),
      ),
      tableCard(standings(comparison, figures, track, isOver)),
      ...[...track.lanes].flatMap((lane) => entanglement(lane, periods)),
      ...bySolver('holdings', results, holdings, argmin(results.map(({ objective }) => objective!))),
      ...tableCards(clusterTables(comparison)),
      ...bySolver('convergence', results, (result) => convergenceCharts(result), 0),
      ...folded(
        'The best plans, and what they share',
        tableCards(results.flatMap((result) => bestPlanTables(result, false))),
      ),
      ...folded('The QUBO, and its samples', tableCards([sizesTable(comparison), ...samples])),
    ],
    notes: [],
  };
}

/** Fails a race in which no solver had a plan, since none exists. */
function checkLimitsAgree({ spec }: TrajectoryProblem): void {
  const conflict = dynamicConflict(spec as DynamicSpec);
  if (!conflict) return;
  const remedies = changing(...settingsOfLimits(conflict.limits), 'size');
  throw new InputError({ cause: conflict.reason.replace(/\.$/, ''), fix: 'Loosen a limit', remedies });
}

export const race = viewTask('compare', compareFlags, async (command, { signal, show }) => {
  const track = new Track();
  const { standing, problems } = await track.run(command, signal, (comparing) => {
    const soFar = comparing.standing(({ solver }) => track.lanes.get(solver)?.cell);
    const progress = `${track.ended.runs} of ${counted(soFar.rows.length, 'solver')} finished`;
    show({ ...findingsOf(soFar, track, false), progress });
  });
  const comparison = standing();
  if (!signal.aborted && feasibleResults(comparison).length === 0) checkLimitsAgree(problems[0]!);
  const conclusion = conclusionOf(command, comparison);
  return {
    ...findingsOf(comparison, track, true),
    ...conclusion,
    lacking: 'The solvers that are marked as stopped show only what they had found.',
    downloads: [problemFile(problems[0]!), ...conclusion.downloads],
  };
});
