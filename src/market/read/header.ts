import { quantile, range } from '../../core/arrays.js';
import { InputError } from '../../core/errors.js';
import { isDate, isNumericDate } from '../../table/dates.js';
import { isNumber } from '../../table/numbers.js';
import { dayCount, numericMonth, unixTime } from '../../table/numeric-dates.js';
import { filledWidth, type Cell, type Row, type Sheet } from '../../table/sheet.js';
import { isRunTogether } from '../../table/short-years.js';
import { stepsOf } from '../calendar.js';
import { ATTRIBUTE, CLOSE, DATE, isField, SYMBOL } from './headings.js';
import { isSameHeader, isTitle, looksLikeHeader } from './row-kinds.js';

/** The header of a sheet that has a date on each row. */
export interface Header {
  sheet: Sheet;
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
export function findHeader(sheet: Sheet): Header | undefined {
  const { file, head } = sheet;
  const dates = findDateColumn(head);
  if (!dates) return undefined;
  const { dateColumn, holdsDate } = dates;
  const hasNumber = ({ cells }: Row) => cells.some((cell, column) => column !== dateColumn && isNumber(cell));
  let first = head.findIndex((row) => holdsDate(row) && hasNumber(row));
  if (first < 0) return undefined;

  // The data may open with rows that have no price, or whose date is faulty. Neither is the header.
  const isFaultyData = (index: number) => {
    const { cells } = head[index];
    if (index === 0 || isTitle(cells) || DATE.has(cells[dateColumn]) || SYMBOL.has(cells[dateColumn])) return false;
    const fullAbove = filledWidth(head[index - 1].cells) >= filledWidth(cells);
    return fullAbove && cells.filter(isNumber).length > head[index - 1].cells.filter(isNumber).length;
  };
  while (first > 0 && ((holdsDate(head[first - 1]) && !isTitle(head[first - 1].cells)) || isFaultyData(first - 1)))
    first--;

  // Under stacked headings pandas writes a row with nothing but the name of the index.
  const labelOnly = (index: number) => head[index].cells.every((cell, column) => column === dateColumn || cell === '');
  let last = first >= 2 && labelOnly(first - 1) ? first - 2 : first - 1;
  // The title of the first section may stand between the header and its rows.
  const untitled = head.findLastIndex(({ cells }, index) => index < first && !(isTitle(cells) && cells[0] !== ''));
  if (
    untitled >= 0 &&
    untitled < last &&
    looksLikeHeader(head[untitled].cells) &&
    isAsWide(head[untitled], head[first])
  )
    last = untitled;
  while (last >= 1 && ATTRIBUTE.has(head[last].cells[dateColumn]) && isAsWide(head[last - 1], head[last])) last--;
  if (last >= 1 && isSubheading(head[last].cells, head[last - 1].cells, dateColumn)) last--;
  // Bloomberg writes two rows of fields, by name and by code, so the assets are one row further up.
  const twice = last >= 1 && nameSameFields(head[last - 1].cells, head[last].cells, dateColumn);
  const upperIsKnown = twice && !head[last].cells.some((cell) => CLOSE.has(cell));
  const written = head[upperIsKnown ? last - 1 : last]?.cells;
  const sample = firstTable(head.slice(first), written ?? [], dateColumn);
  const names =
    last < 0 || labelOnly(last) ? sample[0].cells.map(() => '') : alignWithData(written, sample, dateColumn);
  if (!isDate(sample[0].cells[dateColumn] ?? '') && dates.numeric && names[dateColumn] !== '' && !dates.labelled) {
    throw new InputError({
      file,
      line: sample[0].line,
      cause: 'no column holds dates',
      fix: 'Add one or, if the first column holds serial numbers of dates, head it Date',
    });
  }
  return { sheet, dateColumn, names, above: head[last - (twice ? 2 : 1)]?.cells ?? [], sample };
}

/** The rows up to the header of any other table, without titles and repeated headers. */
function firstTable(rows: Row[], names: Cell[], dateColumn: number): Row[] {
  const isUndated = ({ cells }: Row) => !/^\d/.test(String(cells[dateColumn])) || filledWidth(cells) === 1;
  const isWords = (row: Row, k: number) =>
    k > 0 && isUndated(row) && (isTitle(row.cells) || looksLikeHeader(row.cells));
  const isHeader = ({ cells }: Row, below?: Row) =>
    !isTitle(cells) &&
    !isSameHeader(cells, names) &&
    cells[dateColumn] !== '' &&
    filledWidth(cells) >= filledWidth(below?.cells ?? []);
  const end = rows.findIndex((row, k) => isWords(row, k) && isHeader(row, rows[k + 1]));
  return rows.slice(0, end < 0 ? undefined : end).filter((row, k) => !isWords(row, k));
}

const isAsWide = (row: Row, below: Row): boolean => filledWidth(row.cells) >= filledWidth(below.cells);

/** Whether two rows name the same fields in different words: wherever one repeats a heading, so does the other. */
function nameSameFields(upper: Cell[], lower: Cell[], dateColumn: number): boolean {
  const columns = range(filledWidth(lower)).filter((column) => column !== dateColumn && lower[column] !== '');
  const [above, below] = [upper, lower].map((cells) => columns.map((column) => cells[column] ?? ''));
  const hasClose = [above, below].map((row) => row.some((cell) => CLOSE.has(cell)));
  if (above.includes('') || !hasClose.includes(true)) return false;
  const pairs = new Set(columns.map((_, k) => `${above[k]}\n${below[k]}`)).size;
  if ([above, below].some((row) => new Set(row).size !== pairs)) return false;
  return pairs < columns.length || [above, below].every((row) => row.some(isField));
}

interface DateColumn {
  dateColumn: number;
  holdsDate: (row: Row) => boolean;
  /** Whether a heading, or the run of the numbers, says that these are dates. */
  labelled: boolean;
  /** Whether some dates are bare numbers (serial numbers or Unix times), which could as well be prices. */
  numeric: boolean;
}

/** Whether a column's numbers are dates beyond doubt, whatever its heading: months, Unix times or counts of days. */
function runsLikeDates(cells: Cell[]): boolean {
  const numbers = cells.filter(isNumber).map(String);
  if (new Set(numbers).size < 2) return false;
  if (numbers.every((text) => Number.isFinite(numericMonth(text)))) return true;
  const stepsIn = (values: number[]): number[] => {
    const steps = stepsOf(values);
    return steps.length >= 4 && [1, -1].some((sign) => steps.every((step) => sign * step > 0))
      ? steps.map(Math.abs)
      : [];
  };
  const times = numbers.map(unixTime);
  if (times.every(Number.isFinite)) {
    const isHeaded = cells.some((cell) => /time|date|unix|epoch|^ts?$/i.test(String(cell)));
    return isHeaded || times.every((time) => time % 60_000 === 0) || stepsIn(times).length > 0;
  }
  // Codes of six digits may run on as days do.
  if (numbers.every((text) => text.length > 6 && isRunTogether(text)))
    return stepsIn([...new Set(numbers)].map(Number)).includes(1);
  // Steps that are all 1 may as well count the rows.
  const steps = stepsIn(numbers.map((text) => (/^\d+$/.test(text) ? dayCount(text) : NaN)));
  return steps.some((step) => step > 1) && [1, 7, 30, 31].includes(Math.round(quantile(steps, 0.5)));
}

/** The column with the most dates. Bare numbers count only in the first column, or in one that is evidently of dates. */
function findDateColumn(head: Row[]): DateColumn | undefined {
  const probe = head.slice(0, PROBE_ROWS);
  const width = Math.max(...probe.map(({ cells }) => cells.length));
  const candidates = range(width)
    .filter((column) => column < PROBE_COLUMNS || column === width - 1)
    .map((dateColumn) => {
      const cells = probe.map((row) => row.cells[dateColumn] ?? '');
      const labelled = cells.some((cell) => DATE.has(cell));
      const isEvident = labelled || runsLikeDates(cells);
      // Four digits in the first column are more often a ticker.
      const mayBeNumeric = (cell: Cell) => isEvident || (dateColumn === 0 && /^\d{5}/.test(String(cell)));
      const holds = (cell: Cell) =>
        isDate(cell) || (mayBeNumeric(cell) && isNumericDate(cell)) || (isEvident && isRunTogether(String(cell)));
      const [written, all] = [cells.filter(isDate).length, cells.filter(holds).length];
      const holdsDate = (row: Row) => holds(row.cells[dateColumn] ?? '');
      // A heading outweighs a few more dates elsewhere, and written dates outweigh unheaded numbers.
      const score = labelled ? 4 * all + written : all + 2 * written + (isEvident ? all / 2 : 0);
      return { dateColumn, holdsDate, labelled: isEvident, numeric: written < all, score };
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
