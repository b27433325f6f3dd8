import type { Problem } from '../../problems/problem.js';
import { rowLabel } from '../../study/cell.js';
import type { Pareto, ParetoPoint } from '../../study/pareto.js';
import { seconds, significant, type Cell, type Document } from '../document.js';
import { problemLabel } from '../sections/labels.js';
import { gapCell, metricCell, metricNotes } from '../sections/plan.js';

const METRICS = ['profit', 'volatility', 'sharpe', 'fees'];

function row(problem: Problem, { risk, dominated, result }: ParetoPoint): Cell[] {
  const feasible = result.status === 'infeasible' ? undefined : result;
  return [
    significant(10)(risk),
    result.status === 'optimal' && result.boundBy?.claimed ? 'claimed optimal' : result.status,
    significant(8)(feasible?.objective),
    significant(8)(result.bound),
    gapCell(result),
    ...METRICS.map((name) => metricCell(problem, name, feasible?.metrics?.[name])),
    seconds(result.seconds),
    feasible ? (dominated ? 'dominated' : 'yes') : null,
  ];
}

export function paretoDocument(problem: Problem, { points, notes }: Pareto): Document {
  const solverNotes = points.flatMap(({ result }) => result.notes.filter((note) => !notes.includes(note)));
  const cutShort = points.filter(({ result }) => result.stopped !== 'done').map(({ risk }) => risk);
  return {
    title: `Profit against risk; data: ${problemLabel(problem)}`,
    data: problemLabel(problem),
    summary: [
      ...points
        .slice(0, 1)
        .map(({ result }) => `Solver ${rowLabel(result.solver, result.options)}; seed ${result.seed}.`),
      ...notes,
    ],
    tables: [
      {
        id: 'pareto',
        title: 'Plans by risk weight',
        header: ['risk', 'status', 'objective', 'bound', 'gap', ...METRICS, 'seconds', 'frontier'],
        rows: points.map((point) => row(problem, point)),
      },
    ],
    notes: [
      'A plan is dominated if another has no less profit and no more volatility, and is better in one of the two.',
      ...metricNotes(problem),
      ...(cutShort.length > 0 ? [`The solver was stopped at risk ${cutShort.join(', ')}.`] : []),
      ...new Set(solverNotes),
    ],
  };
}
