import { InputError } from '../core/errors.js';
import { quoted, suggest } from '../core/wording.js';
import { assetFinder, hintAtAsset } from '../market/by-asset.js';
import type { TrajectoryProblem } from '../model/trajectory.js';
import { possibleDates } from '../table/dates.js';
import { NumberReader } from '../table/numbers.js';
import type { TableOptions } from '../table/options.js';
import { checkWidth, cleanText, filledWidth, type Cell, type Row, type Sheet } from '../table/sheet.js';
import { unitsIn } from './plan-weights.js';

/**
 * Gives a lookup from a cell to its index in `names`, or −1. It allows the apostrophe that our CSV puts before a
 * formula.
 */
function finder(names: string[]): (cell: Cell) => number {
  const find = assetFinder(names.map(cleanText));
  return (cell) => {
    const exact = find(String(cell));
    return exact >= 0 ? exact : find(String(cell).replace(/^'/, ''));
  };
}

/** The asset of each column after the first. The last columns `data` and `about` of our own tables are passed over. */
function assetColumns(file: string, { line, cells }: Row, assets: string[]): number[] {
  const names = cells.slice(1, filledWidth(cells));
  for (const own of ['(about)', 'about', '(data)', 'data'])
    if (names.at(-1) === own && (!assets.includes(own) || names.indexOf(own) < names.length - 1)) names.pop();
  const columns = names.map(finder(assets));
  columns.forEach((n, c) => {
    if (n >= 0 && columns.indexOf(n) === c) return;
    throw new InputError({
      file,
      line,
      cause: `the column ${quoted(names[c])} ${n < 0 ? 'is not an asset of the problem' : 'appears twice'}`,
      fix: n < 0 ? hintAtAsset(String(names[c]), assets) : 'Remove one',
    });
  });
  return columns;
}

/** The one index that was found, or −1. */
function onlyMatch(indices: number[]): number {
  const found = new Set(indices.filter((index) => index >= 0));
  return found.size === 1 ? [...found][0] : -1;
}

/** Reads units as [period][asset] from a table of units or weights with a row for each period, named by its label or its number from 0. */
export function holdingsIn(sheet: Sheet, problem: TrajectoryProblem, options: TableOptions): number[][] {
  const { assets, periods } = problem;
  const { file } = sheet;
  // Titles may stand above the header.
  const header = sheet.head.find(({ cells }) => filledWidth(cells) >= 2);
  if (!header) {
    throw new InputError({
      file,
      cause: 'this is not a plan',
      fix: 'Give a QOBLIB solution, JSON, a bit string, or a table with a period column and a column for each asset',
    });
  }
  // pandas writes row numbers under an empty heading, before the periods.
  const skipped = Number(
    header.cells[0] === '' && finder(assets)(header.cells[1]) < 0 && filledWidth(header.cells) > 2,
  );
  const columns = assetColumns(file, { ...header, cells: header.cells.slice(skipped) }, assets);
  const findPeriod = finder(periods);
  const numbers = new NumberReader(sheet, header.line + 1, options);
  const holdings = new Map<number, { line: number; portfolio: number[] }>();
  sheet.scan((row) => {
    if (row.line <= header.line) return;
    checkWidth(file, row, header.cells);
    const fault = (cause: string, fix: string): InputError => new InputError({ file, line: row.line, cause, fix });
    const [label, ...cells] = row.cells.slice(skipped);
    // A spreadsheet may have rewritten a date in another format.
    const spellings = [String(label), ...possibleDates(label)];
    // Labels may repeat, so a row that carries the label of its own position is that period.
    const named = spellings.includes(periods[holdings.size]) ? holdings.size : onlyMatch(spellings.map(findPeriod));
    const t = named < 0 && /^\d+$/.test(String(label)) ? Number(label) : named;
    if (t < 0 || t >= periods.length)
      throw fault(`${quoted(label)} is not a period of the problem`, suggest(String(label), periods));
    if (holdings.has(t)) throw fault(`the period ${quoted(label)} appears twice`, 'Remove one');
    const portfolio = assets.map(() => 0);
    columns.forEach((n, c) => {
      portfolio[n] = cells[c] === '' ? 0 : numbers.read(cells[c], row.line, assets[n]);
      if (Number.isNaN(portfolio[n]))
        throw fault(
          `${assets[n]} has ${quoted(cells[c])}, not a whole number of units or a weight`,
          'Write 0 if none is held',
        );
    });
    holdings.set(t, { line: row.line, portfolio });
  });
  const rows = [...holdings.values()];
  const units = unitsIn(
    rows.map(({ portfolio }) => portfolio),
    assets,
    problem,
    (k) => ({ file, line: rows[k].line }),
    options,
  );
  const byPeriod = new Map([...holdings.keys()].map((t, k) => [t, units[k]]));
  return periods.map((period, t) => {
    if (byPeriod.has(t)) return byPeriod.get(t)!;
    throw new InputError({ file, cause: `there is no row for the period ${quoted(period)}`, fix: 'Add it' });
  });
}
