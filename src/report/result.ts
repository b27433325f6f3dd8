import { rowLabel } from '../experiment/cell.js';
import type { Problem } from '../solver/problem.js';
import type { Result } from '../solver/result.js';
import type { Sampling } from '../vqe/tally.js';
import {
  cellText,
  fixed,
  gap,
  percent,
  seconds,
  significant,
  whole,
  type Cell,
  type Document,
  type Table,
} from './document.js';
import { problemLabel, SHARPE_NOTE } from './labels.js';

const precise = (value: number | null | undefined): string => cellText(significant(10)(value));

/** Holdings are a grid up to this many assets; beyond, each period lists what it holds. */
const WIDEST = 12;

function grid(
  id: string,
  title: string,
  periods: string[],
  assets: string[],
  values: number[][],
  show: (value: number) => Cell,
): Table {
  return {
    id,
    title,
    header: ['period', ...assets],
    rows: periods.map((period, t) => [period, ...values[t].map(show)]),
  };
}

function listing(
  id: string,
  title: string,
  periods: string[],
  assets: string[],
  values: number[][],
  show: (value: number) => Cell,
): Table {
  const line = (row: number[]): string =>
    row.flatMap((value, n) => (value === 0 ? [] : [`${assets[n]} ${cellText(show(value))}`])).join(', ');
  return { id, title, header: ['period', id], rows: periods.map((period, t) => [period, line(values[t]) || 'none']) };
}

function planTables(problem: Problem, { assets, periods, holdings, unfolded }: Result, forFile: boolean): Table[] {
  if (problem.kind === 'qubo' || !assets || !periods || !holdings) return [];
  const layout = (names: string[]): typeof grid => (forFile || names.length <= WIDEST ? grid : listing);
  const trades = holdings.map((row, t) =>
    row.map((units, n) => units - (t > 0 ? holdings[t - 1][n] : problem.initial[n])),
  );
  const signed = (value: number): Cell => ({
    value,
    text: value === 0 ? '.' : `${value > 0 ? '+' : ''}${Number(value.toFixed(2))}`,
  });
  const tables = [
    layout(assets)('holdings', 'Holdings, in units', periods, assets, holdings, whole),
    layout(assets)('trades', 'Trades, in units', periods, assets, trades, signed),
  ];
  if (!unfolded || problem.spec.model !== 'dynamic' || !problem.spec.members) return tables;
  const rows = problem.spec.members.map((names, c) => [assets[c], names.join(', ')]);
  tables.push({
    id: 'clusters',
    title: 'Clusters: each splits its weight equally',
    header: ['cluster', 'members'],
    rows,
  });
  if (forFile)
    tables.push(
      grid('weights', 'Weights of the assets themselves', periods, unfolded.assets, unfolded.weights, percent(2)),
    );
  return tables;
}

/** What a circuit's shots achieved, beside as many uniform ones. */
function samplingTables({ details }: Result): Table[] {
  if (!details.sampling) return [];
  const row = (name: string, { shots, feasibleShare, bestProbability, objective }: Sampling): Cell[] => [
    name,
    whole(shots),
    percent(1)(feasibleShare),
    significant(3)(bestProbability),
    significant(10)(objective),
  ];
  const rows = [row('circuit', details.sampling as Sampling), row('uniform', details.uniform as Sampling)];
  return [
    {
      id: 'sampling',
      title: 'Shots, beside uniform sampling of the same states',
      header: ['from', 'shots', 'feasible', 'P(best state)', 'objective'],
      rows,
    },
  ];
}

function boundLine({ bound, boundBy, gap: distance, status }: Result): string {
  if (status === 'optimal') return 'Proven optimal.';
  if (!boundBy) return 'No bound is known.';
  return `${boundBy.optimum ? 'Proven optimum' : 'Lower bound'} ${precise(bound)} (by ${boundBy.solver}); gap ${cellText(gap(distance))}.`;
}

function figureLines(problem: Problem, { terms, metrics, details }: Result): string[] {
  const list = (label: string, items: string[]): string[] =>
    items.length > 0 ? [`${label}: ${items.join(', ')}.`] : [];
  const inMoney = problem.kind === 'trajectory' && problem.spec.model === 'frictions';
  const metric = ([name, value]: [string, number | null]): string =>
    `${name} ${cellText((name === 'sharpe' ? fixed(2) : inMoney ? fixed(0) : percent(2))(value))}`;
  const plain = Object.entries(details).filter(([, value]) => typeof value !== 'object' && value !== undefined);
  return [
    ...list(
      'Terms',
      Object.entries(terms ?? {}).map(([name, value]) => `${name} ${cellText(significant(6)(value))}`),
    ),
    ...list('Figures', Object.entries(metrics ?? {}).map(metric)),
    ...list(
      'Solver',
      plain.map(
        ([name, value]) =>
          `${name} ${typeof value === 'number' && !Number.isInteger(value) ? cellText(significant(4)(value)) : value}`,
      ),
    ),
  ];
}

/** `forFile` gives every table in full, however wide. */
export function resultDocument(problem: Problem, result: Result, forFile = false): Document {
  const { status, objective, stopped, violations = [] } = result;
  const broken = violations
    .slice(0, 10)
    .map(({ period, limit, value, min, max }) => `${period}: ${limit} is ${value}, outside ${min} to ${max}.`);
  return {
    title: `${rowLabel(result.solver, result.options)}: ${status}, objective ${precise(objective)}`,
    data: problemLabel(problem),
    summary: [
      boundLine(result),
      `${cellText(seconds(result.seconds))} s${stopped === 'done' ? '' : ` (${stopped})`}, best after ${cellText(seconds(result.secondsToBest))} s; seed ${result.seed}.`,
      ...figureLines(problem, result),
      ...(result.bits ? [`Bits: ${result.bits.join('')}`] : []),
      ...broken,
    ],
    tables: [...samplingTables(result), ...planTables(problem, result, forFile)],
    notes: [
      ...result.notes,
      ...(result.metrics && problem.kind === 'trajectory' && problem.spec.model === 'dynamic' ? [SHARPE_NOTE] : []),
    ],
  };
}
