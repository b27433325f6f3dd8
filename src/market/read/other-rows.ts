// The rows between and after the prices: titles, notes, totals, repeated headers and further tables.
import { InputError } from '../../core/errors.js';
import type { DateIndex } from '../../table/date-index.js';
import { isGap, isNumber } from '../../table/numbers.js';
import { note, type TableOptions } from '../../table/options.js';
import { filledWidth, rowAt, type Cell, type Cursor, type Row } from '../../table/sheet.js';
import type { Columns } from './columns.js';
import type { Header } from './header.js';
import { DATE, headingKey, SUMMARY } from './headings.js';
import { isSameHeader, isTitle, looksLikeHeader } from './row-kinds.js';

const NOTE = /^(?:#(?: |$)|(?:source|note|quelle)s?:)/i;

/** What to do with a row: read its prices, pass over it, or read no further. */
type Verdict = 'read' | 'skip' | 'stop';

/** Follows the rows that are not prices, to tell where the table of prices breaks off and where it goes on. */
export class OtherRows {
  /** Whether the rows just passed were not prices, so that `judge` must see the next one even if it has a date. */
  isAlert = false;
  /** The rows of words since the last prices. */
  private title?: Row;
  private heading?: Row;
  private repeatedHeader?: Row;
  /** The line of the last prices before those rows. */
  private pricesEnd = 0;
  /** The table that is being skipped. One without dates ends at the next row of prices, and any at a repeated header. */
  private skipped?: { hasDates: boolean };

  constructor(
    private readonly header: Header,
    private readonly columns: Columns,
    private readonly dates: DateIndex,
    private readonly options: TableOptions,
  ) {}

  /** `previous` is the line of the row before. */
  judge(cursor: Cursor, previous: number): Verdict {
    if (!this.isAlert) this.pricesEnd = previous;
    const row = rowAt(cursor);
    const date = isTitle(row.cells) ? 'none' : this.dates.lookUp(row.cells[this.header.dateColumn] ?? '');
    const verdict = date === 'none' ? this.judgeUndated(row) : this.judgeDated(row, date === 'known');
    this.isAlert = verdict !== 'read';
    if (verdict === 'read') this.title = this.heading = this.repeatedHeader = this.skipped = undefined;
    return verdict;
  }

  private fitsHeader(cells: Cell[]): boolean {
    const { names } = this.header;
    return cells.length >= filledWidth(names) && filledWidth(cells) <= names.length;
  }

  /** Whether a row of words heads the dated row below it. It may as well be a remark, such as `Holiday,closed`. */
  private isHeaderOf(heading: Row, cells: Cell[]): boolean {
    if (filledWidth(heading.cells) < filledWidth(cells)) return false;
    const label = heading.cells[this.header.dateColumn] ?? '';
    const standsApart = heading.line > this.pricesEnd + 1 && !isGap(label);
    return standsApart || !this.fitsHeader(cells) || DATE.has(label) || /date/i.test(String(label));
  }

  private judgeUndated(row: Row): Verdict {
    const [{ line, cells }, { sheet, names, dateColumn }] = [row, this.header];
    if (isSameHeader(cells, names)) {
      [this.repeatedHeader, this.heading, this.skipped] = [row, undefined, undefined];
      return 'skip';
    }
    if (NOTE.test(String(cells[0]))) return 'skip';
    if (isTitle(cells)) {
      this.title = row;
      return 'skip';
    }
    if (this.skipped) return 'skip';
    if (looksLikeHeader(cells)) {
      this.heading = row;
      return 'skip';
    }
    if (cells.slice(0, dateColumn + 1).some((cell) => SUMMARY.has(cell)) && !this.heading) {
      note(this.options, `${sheet.file}:${line}: skipped a row that sums the table up.`);
      return 'skip';
    }
    const isFaultyDate = /^\d[\d/.-]*$/.test(String(cells[dateColumn]));
    if (!isFaultyDate && !this.columns.prices.some(({ index }) => isNumber(cells[index] ?? ''))) return 'skip';
    const mayBePrices = this.fitsHeader(cells) && (isFaultyDate || cells[dateColumn] === '');
    const start = this.heading ?? (mayBePrices ? undefined : this.title);
    return start ? this.skipTable(start, false) : 'read';
  }

  private judgeDated({ cells }: Row, isKnown: boolean): Verdict {
    const { header, heading, title, repeatedHeader, skipped } = this;
    const { kind, prices, sections } = this.columns;
    const { file } = header.sheet;
    if (skipped) return skipped.hasDates || !this.fitsHeader(cells) ? 'skip' : 'read';
    if (heading && this.isHeaderOf(heading, cells)) {
      const keys = heading.cells.map(headingKey);
      if (!prices.every(({ index }) => keys.includes(headingKey(header.names[index]))))
        return this.skipTable(heading, true);
      throw new InputError({
        file,
        line: heading.line,
        cause: 'a second table with other columns begins here',
        fix: 'Save each table as a file of its own, and give them all',
      });
    }
    // Ken French's files go on to other figures for the same months. Files joined end to end merely overlap.
    if (
      kind !== 'wide' ||
      sections ||
      !isKnown ||
      !repeatedHeader ||
      (!title && DATE.has(header.names[header.dateColumn]))
    )
      return 'read';
    this.options.onWarning?.(
      `${file}:${repeatedHeader.line}: another table begins here, and the rest of the file was not read.`,
    );
    return 'stop';
  }

  private skipTable({ line }: Row, hasDates: boolean): Verdict {
    this.options.onWarning?.(`${this.header.sheet.file}:${line}: another table begins here, and was not read.`);
    [this.skipped, this.heading, this.title] = [{ hasDates }, undefined, undefined];
    return 'skip';
  }
}
