// A race as it stands, laid out from the report of a comparison.
import { traitsOf } from '../../catalogue/solvers.js';
import { argmin } from '../../core/arrays.js';
import { counted } from '../../core/wording.js';
import { holdingsChart, type Chart } from '../../report/charts/chart.js';
import { comparisonDocument } from '../../report/documents/comparison.js';
import { chainChart } from '../../report/sections/dmrg.js';
import { cellText, significant, type Document, type Table } from '../../report/document.js';
import { convergenceCharts, gapChart } from '../../report/charts/convergence.js';
import type { Result } from '../../solver/result.js';
import type { CellOutcome } from '../../study/cell.js';
import type { Comparison } from '../../study/comparison/comparison.js';
import type { Options } from '../settings/options.js';
import type { Standing } from './entrant.js';
import { chartCards, labelsOf, pictureOf, tableCards, type Gallery, type Sheet } from './sheet.js';

export interface Lane extends Standing {
  solver: string;
  options: Options;
  state: 'waiting' | 'running' | 'ended';
}

/** The ids of the report's tables that make the columns of the standings, with their headings. */
const COLUMNS = { gap: 'gap', seconds: 'seconds', sharpe: 'Sharpe', profit: 'profit' };

/** The slider offers the latest sweeps, up to this many. */
const MOST_SWEEPS = 80;

function stateOf(cell: CellOutcome, { state }: Pick<Lane, 'state'> = { state: 'ended' }): string {
  if (state !== 'ended') return state;
  if (cell.outcome !== 'solved') return cell.outcome === 'failed' ? 'failed' : 'not run';
  const { stopped, status, fault } = cell.result;
  if (fault) return 'fault';
  return stopped === 'aborted' ? 'stopped' : { optimal: 'proven', feasible: 'done', infeasible: 'no plan' }[status];
}

function standings({ cells, rows }: Comparison, { tables }: Document, lanes: Lane[]): Table {
  const columns = Object.keys(COLUMNS).map((id) => tables.find((table) => table.id === id)!);
  return {
    id: 'standings',
    title: 'Standings',
    header: ['solver', 'state', ...Object.values(COLUMNS)],
    rows: rows.map(({ solver }, k) => [
      solver,
      stateOf(
        cells[k],
        lanes.find((lane) => lane.solver === solver),
      ),
      ...columns.map((table) => table.rows[k][1]),
    ]),
  };
}

function bySolver(id: string, results: Result[], chartOf: (result: Result) => Chart[], first: number): Gallery[] {
  const pictures = results.flatMap((result) =>
    chartOf(result)
      .slice(0, 1)
      .map((chart) => ({ ...pictureOf(chart), label: result.solver })),
  );
  return pictures.length > 0 ? [{ id, picker: 'Solver', pictures, first }] : [];
}

/** It follows the sweeps while they run, and then rests on the most entangled: the last ones hold a single plan. */
function entanglement({ entropies, state }: Lane, periods: number | undefined): Gallery[] {
  const sweeps = entropies.slice(-MOST_SWEEPS).map((along) => Array.from(along, (value) => Number(value.toFixed(3))));
  const highest = sweeps.reduce((most, along) => along.reduce((a, b) => Math.max(a, b), most), 0.1);
  const pictures = sweeps.flatMap((along, k) =>
    chainChart('Entanglement along the chain', along, periods, Math.ceil(5 * highest) / 5).map((chart) => ({
      ...pictureOf(chart),
      label: String(entropies.length - sweeps.length + k + 1),
    })),
  );
  if (pictures.length === 0) return [];
  const first =
    state === 'ended'
      ? argmin(sweeps.map((along) => along.reduce((total, value) => total - value, 0)))
      : pictures.length - 1;
  return [{ id: 'dmrg-chain', picker: 'Sweep', isSlider: true, pictures, first }];
}

export function raceSheet(comparison: Comparison, lanes: Lane[]): Sheet {
  const document = comparisonDocument(comparison);
  const [{ size, assets = 0, periods = 0, qubits = 0, bound }] = comparison.columns;
  const results = comparison.cells.flatMap((cell) =>
    cell.outcome === 'solved' && cell.result.status !== 'infeasible' ? [cell.result] : [],
  );
  const reference = bound
    ? `${bound.optimum ? 'The proven optimum' : 'No optimum was proven. The lower bound'} is ${cellText(significant(6)(bound.value))}.`
    : 'No bound is known.';
  const holdings = ({ periods, assets, holdings }: Result): Chart[] =>
    holdingsChart('holdings', 'Holdings', 'units', periods!, assets!, holdings!);
  return {
    labels: labelsOf({
      ...comparison.data,
      hindsight: true,
      simulated: lanes.some(({ solver }) => traitsOf(solver).simulatesQuantum),
    }),
    summary: [
      `Size ${size}: ${counted(assets, 'holding')} over ${counted(periods, 'period')}, in ${counted(qubits, 'qubit')}. ${reference}`,
    ],
    cards: [
      ...chartCards(
        gapChart(
          results.map((result) => [result.solver, result]),
          'Gap against time',
        ),
      ),
      ...tableCards([standings(comparison, document, lanes)]),
      ...lanes.flatMap((lane) => entanglement(lane, periods)),
      ...bySolver('holdings', results, holdings, argmin(results.map(({ objective }) => objective!))),
      ...bySolver('convergence', results, (result) => convergenceCharts(result), 0),
    ],
    notes: lanes.every(({ state }) => state === 'ended') ? [...document.summary, ...document.notes] : [],
  };
}
