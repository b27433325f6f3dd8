// The problems of a comparison: one for each size and window.
import { z } from 'zod';
import type { Reference } from '../../catalogue/reference.js';
import type { Clustering } from '../../cluster/clustering.js';
import { InputError } from '../../core/errors.js';
import { validate } from '../../core/validate.js';
import type { PriceTable } from '../../market/prices.js';
import type { TrajectoryProblem } from '../../model/trajectory.js';
import { dynamicOptions, prepareDynamic, windowStarts } from '../../problems/dynamic/prepare.js';
import { parseSize, SIZE_NAMES } from '../../problems/dynamic/sizes.js';
import { parseProblem } from '../../problems/parse.js';
import { qubitCount } from '../../problems/problem.js';
import { quboCost } from '../../problems/qubo-cost.js';
import { withQuboForm, type QuboForm } from '../../problems/qubo-form.js';
import { inexpressible } from '../../qubo/holding-bits.js';
import { crossCheck } from '../cross-check.js';
import type { Column, ComparisonCell } from './comparison.js';

/** A column with the problem of each of its windows. It has none if the prices do not make its size. */
export interface PreparedColumn {
  column: Column;
  problems: TrajectoryProblem[];
  clustering?: Clustering;
}

/** Without `sizes`, those that the prices do not suffice for get a reason in place of their problems. */
export function prepareColumns(
  prices: PriceTable,
  sizes: string[] | undefined,
  model: object | undefined,
  windows: number,
  form: QuboForm,
): PreparedColumn[] {
  validate(z.array(z.string()).min(1).optional(), sizes, { path: 'sizes' });
  const names = new Set((sizes ?? SIZE_NAMES).map((size) => parseSize(size).name));
  let clustering: Clustering | undefined;
  return [...names].map((size, i) => {
    try {
      const options = validate(dynamicOptions, { ...model, size });
      const prepared = windowStarts(prices, options, windows).map((start) => {
        const own = prepareDynamic(prices, { ...options, start }, clustering);
        clustering = own.clustering;
        return own;
      });
      const problems = prepared.map(({ spec }) => withQuboForm(parseProblem(spec), form));
      const unfit = inexpressible(problems[0]);
      if (unfit) throw new InputError({ cause: unfit, fix: 'Choose another --encoding' });
      const [{ assets, periods }] = problems;
      const spans = prepared.map(({ spec, lastDate }) => ({ from: spec.periods[0], to: lastDate }));
      const shape = {
        assets: assets.length,
        periods: periods.length,
        qubits: qubitCount(problems[0]),
        qubo: quboCost(problems[0]),
      };
      const { annualisingFactor } = prepared[0];
      return { problems, clustering, column: { size, ...shape, annualisingFactor, ...spans[0], windows: spans } };
    } catch (error) {
      if (sizes || i === 0 || !(error instanceof InputError)) throw error;
      return { column: { size, reason: error.fault.cause }, problems: [] };
    }
  });
}

/** The problem of one size from each of so many start dates. */
export function prepareWindows(prices: PriceTable, size: string, model: object, windows = 1): TrajectoryProblem[] {
  validate(z.int().min(1).max(1000), windows, { path: 'windows' });
  return prepareColumns(prices, [size], model, windows, {})[0].problems;
}

/** One size with its cells, after each window's answers have tested each other's proofs and that of its reference. */
export function checkedColumn(
  { column, problems }: PreparedColumn,
  cells: ComparisonCell[],
  references: (Partial<Reference> | undefined)[],
): { column: Column; cells: ComparisonCell[] } {
  if (!column.windows) return { column, cells };
  const checked = new Map<ComparisonCell, ComparisonCell>();
  const windows = column.windows.map(({ from, to }, window) => {
    const solved = cells.filter((cell) => cell.outcome === 'solved').filter((cell) => cell.window === window);
    const { results, ...proof } = crossCheck(
      problems[window],
      solved.map(({ result }) => result),
      references[window],
    );
    solved.forEach((cell, k) => checked.set(cell, { ...cell, result: results[k] }));
    return { from, to, ...proof };
  });
  return { column: { ...column, ...windows[0], windows }, cells: cells.map((cell) => checked.get(cell) ?? cell) };
}
