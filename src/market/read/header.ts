import { range } from '../../core/arrays.js';
import { InputError } from '../../core/errors.js';
import { isNumericDate, isDate } from '../../table/dates.js';
import { isNumber } from '../../table/numbers.js';
import { filledWidth, type Cell, type Row, type Sheet } from '../../table/sheet.js';
import { ATTRIBUTE, CLOSE, DATE, SYMBOL } from './headings.js';

/** The header of a sheet that has a date on each row. */
export interface Header {
  dateColumn: number;
  /** The row that names the columns, lined up with the data; empty names if the sheet has no header. */
  names: Cell[];
  /** The row before that: a title, or the upper half of a stacked header. */
  above: Cell[];
  /** The first rows of data. */
  sample: Row[];
}

/** The date column is sought in this many rows from the top. */
const PROBE_ROWS = 60;
/** The date column is sought among this many columns from the left, and in the last column. */
const PROBE_COLUMNS = 24;

/** Finds the column of dates and the header above it, past any titles; undefined if no column holds dates. */
export function findHeader({ file, head }: Sheet): Header | undefined {
  const dates = findDateColumn(head);
  if (!dates) return undefined;
  const { dateColumn, holdsDate } = dates;
  const hasNumber = ({ cells }: Row) => cells.some((cell, column) => column !== dateColumn && isNumber(cell));
  let first = head.findIndex((row) => holdsDate(row) && hasNumber(row));
  if (first < 0) return undefined;

  // The data may open with rows that have no price, or whose date is faulty. Neither is the header.
  const isFaultyData = (index: number) => {
    const { cells } = head[index];
    if (index === 0 || DATE.has(cells[dateColumn]) || SYMBOL.has(cells[dateColumn])) return false;
    const fullAbove = filledWidth(head[index - 1].cells) >= filledWidth(cells);
    return fullAbove && cells.filter(isNumber).length > head[index - 1].cells.filter(isNumber).length;
  };
  while (first > 0 && (holdsDate(head[first - 1]) || isFaultyData(first - 1))) first--;
  const sample = head.slice(first);

  // Under stacked headings pandas writes a row with nothing but the name of the index.
  const labelOnly = (index: number) => head[index].cells.every((cell, column) => column === dateColumn || cell === '');
  let last = first >= 2 && labelOnly(first - 1) ? first - 2 : first - 1;
  while (last >= 1 && ATTRIBUTE.has(head[last].cells[dateColumn]) && isAsWide(head[last - 1], head[last])) last--;
  if (last >= 1 && isSubheading(head[last].cells, head[last - 1].cells, dateColumn)) last--;
  const names =
    last < 0 || labelOnly(last) ? sample[0].cells.map(() => '') : alignWithData(head[last].cells, sample, dateColumn);
  if (!isDate(sample[0].cells[dateColumn] ?? '') && dates.numeric && names[dateColumn] !== '' && !dates.labelled) {
    throw new InputError({
      file,
      line: sample[0].line,
      cause: 'no column holds dates',
      fix: 'Add one or, if the first column holds serial numbers of dates, head it Date',
    });
  }
  // Bloomberg writes two rows of fields, by name and by code, so the assets are one row further up.
  const twice = last >= 2 && [last, last - 1].every((row) => namesOnlyCloses(head[row].cells, dateColumn));
  return { dateColumn, names, above: head[last - (twice ? 2 : 1)]?.cells ?? [], sample };
}

const isAsWide = (row: Row, below: Row): boolean => filledWidth(row.cells) >= filledWidth(below.cells);

const namesOnlyCloses = (cells: Cell[], dateColumn: number): boolean =>
  filledWidth(cells) > 1 && cells.every((cell, column) => column === dateColumn || cell === '' || CLOSE.has(cell));

interface DateColumn {
  dateColumn: number;
  holdsDate: (row: Row) => boolean;
  /** Whether a heading says that these are dates. */
  labelled: boolean;
  /** Whether some dates are bare numbers (serial numbers or Unix times), which could as well be prices. */
  numeric: boolean;
}

/** The column with the most dates. Bare numbers count only in a column headed as dates, or in the first. */
function findDateColumn(head: Row[]): DateColumn | undefined {
  const probe = head.slice(0, PROBE_ROWS);
  const width = Math.max(...probe.map(({ cells }) => cells.length));
  const candidates = range(width)
    .filter((column) => column < PROBE_COLUMNS || column === width - 1)
    .map((dateColumn) => {
      const cells = probe.map((row) => row.cells[dateColumn] ?? '');
      const labelled = cells.some((cell) => DATE.has(cell));
      const mayBeNumeric = labelled || dateColumn === 0;
      const holds = (cell: Cell) => isDate(cell) || (mayBeNumeric && isNumericDate(cell));
      const [written, all] = [cells.filter(isDate).length, cells.filter(holds).length];
      const holdsDate = (row: Row) => holds(row.cells[dateColumn] ?? '');
      // A heading outweighs a few more dates elsewhere, and written dates outweigh unheaded numbers.
      const score = labelled ? 4 * all : all + 2 * written;
      return { dateColumn, holdsDate, labelled, numeric: written < all, score };
    });
  const best = candidates.reduce((a, b) => (b.score > a.score ? b : a));
  return best.score > 0 ? best : undefined;
}

/**
 * Whether a row only adds units or long names to a complete header `above` it, and so is not half of a stacked header.
 */
function isSubheading(cells: Cell[], above: Cell[], dateColumn: number): boolean {
  const headings = above.filter((cell) => cell !== '');
  return (
    DATE.has(above[dateColumn]) &&
    !DATE.has(cells[dateColumn]) &&
    new Set(headings).size >= Math.max(filledWidth(cells), headings.length) &&
    !above.some(isDate) &&
    !cells.some((cell) => CLOSE.has(cell))
  );
}

/** Pads a header that is one cell shorter than the data, as R writes it: R gives its row names no heading. */
function alignWithData(names: Cell[], sample: Row[], dateColumn: number): Cell[] {
  const oneShort =
    !DATE.has(names[dateColumn]) &&
    sample.every(({ cells }) => cells.length === names.length + 1) &&
    sample.some(({ cells }) => cells.at(-1) !== '');
  return oneShort ? ['', ...names] : names;
}
