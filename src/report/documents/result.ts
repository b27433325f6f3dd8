import type { Problem } from '../../problems/problem.js';
import type { Result } from '../../solver/result.js';
import { rowLabel } from '../../study/cell.js';
import { holdingsChart } from '../charts/chart.js';
import { bestPlanLines, bestPlanTables } from '../sections/best-plans.js';
import { dmrgNotes, dmrgTables } from '../sections/dmrg.js';
import { circuitCharts, circuitLines, circuitTables } from '../sections/circuits.js';
import { cellText, seconds, significant, type Document } from '../document.js';
import { problemLabel } from '../sections/labels.js';
import {
  boundLine,
  figureLines,
  listLine,
  metricNotes,
  planTables,
  precise,
  violationLines,
} from '../sections/plan.js';
import { sampleCharts, sampleLines, sampleTables } from '../sections/samples.js';
import { convergenceCharts, gapChart } from '../charts/convergence.js';

function detailLines({ details }: Result): string[] {
  const plain = Object.entries(details).filter(([, value]) => typeof value !== 'object' && value !== undefined);
  const shown = (value: unknown): unknown =>
    typeof value === 'number' && !Number.isInteger(value) ? cellText(significant(4)(value)) : value;
  return listLine(
    'Solver',
    plain.map(([name, value]) => `${name} ${shown(value)}`),
  );
}

function labelLines({ labels, values }: Result): string[] {
  if (!labels || !values) return [];
  const named = labels.map((label, k) => `${typeof label === 'string' ? label : JSON.stringify(label)} = ${values[k]}`);
  return [`Variables: ${named.join(', ')}`];
}

export const NONE_FOUND =
  'No feasible answer was found, though one may exist. Try more time or another solver, or loosen the limits.';

/** With `forFile`, every table is given in full, however wide. */
export function resultDocument(problem: Problem, result: Result, forFile = false): Document {
  const { status, objective, stopped, secondsToBest } = result;
  const best = secondsToBest === null ? '' : `, best after ${cellText(seconds(secondsToBest))} s`;
  const controls = result.controlSeconds ? `, and ${cellText(seconds(result.controlSeconds))} s for its controls` : '';
  const { encoding, penaltyScale } = result;
  const form = encoding ? [`QUBO: ${encoding} encoding, at ${penaltyScale} times the derived penalty.`] : [];
  const [label, data] = [rowLabel(result.solver, result.options), problemLabel(problem)];
  // No figure of a plan means anything then, and the first note names the limits.
  if (result.conflict)
    return {
      title: `${label}: infeasible, and no plan exists`,
      data,
      summary: result.notes.slice(0, 1),
      tables: [],
      notes: result.notes.slice(1),
    };
  const opening = circuitLines(result);
  return {
    title: `${label}: ${status}, objective ${precise(objective)}`,
    data,
    about: [
      `Solver: ${label}, seed ${result.seed}${stopped === 'done' ? '' : `, stopped (${stopped})`}. ${boundLine(result)}`,
      ...form,
    ],
    summary: [
      ...opening,
      boundLine(result),
      `${cellText(seconds(result.seconds))} s${stopped === 'done' ? '' : ` (${stopped})`}${best}${controls}; seed ${result.seed}.`,
      ...figureLines(problem, result),
      ...detailLines(result),
      ...form,
      ...sampleLines(result),
      ...bestPlanLines(result),
      ...(result.bits ? [`Bits: ${result.bits.join('')}`] : []),
      ...labelLines(result),
      ...violationLines(result, forFile),
      ...(status === 'infeasible' ? [NONE_FOUND] : []),
    ],
    charts: () => [
      ...(result.holdings
        ? holdingsChart('holdings', 'Holdings', 'units', result.periods!, result.assets!, result.holdings)
        : []),
      ...gapChart([[result.solver, result]], 'Gap against time'),
      ...convergenceCharts(result),
      ...sampleCharts(result),
      ...circuitCharts(result),
    ],
    tables: [
      ...circuitTables(result),
      ...planTables(problem, result, forFile),
      ...bestPlanTables(result, forFile),
      ...dmrgTables(result, forFile),
      ...sampleTables(result, forFile),
    ],
    notes: [
      ...result.notes.filter((note) => !opening.includes(note)),
      ...dmrgNotes(result),
      ...(result.metrics ? metricNotes(problem) : []),
    ],
  };
}
