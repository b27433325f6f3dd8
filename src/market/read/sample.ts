// Questions about the first rows of data, from which the role of each column is told.
import { possibleDates } from '../../table/dates.js';
import { isGap, isNumber, roughNumber } from '../../table/numbers.js';
import type { Cell } from '../../table/sheet.js';
import type { Header } from './header.js';

export function filledCells({ sample }: Header, index: number): Cell[] {
  return sample.map(({ cells }) => cells[index] ?? '').filter((cell) => !isGap(cell));
}

export function holdsText({ sample }: Header, index: number): boolean {
  return (
    !sample.some(({ cells }) => isNumber(cells[index] ?? '')) && !sample.every(({ cells }) => isGap(cells[index] ?? ''))
  );
}

/** A column's value in each row, or NaN. */
export function numbersIn({ sheet, sample }: Header, index: number): number[] {
  return sample.map(({ cells }) => roughNumber(cells[index] ?? '', sheet));
}

/** How many different rows there are, going by some columns alone. */
export function distinctRows({ sample }: Pick<Header, 'sample'>, ...columns: number[]): number {
  return new Set(sample.map(({ cells }) => columns.map((index) => cells[index]).join())).size;
}

/** Each row that follows another of the same asset, as the two positions. `symbol` is the column of assets, if any. */
export function successiveRows({ sample }: Header, symbol?: number): [before: number, after: number][] {
  const latest = new Map<Cell, number>();
  return sample.flatMap(({ cells }, row): [number, number][] => {
    const asset = symbol === undefined ? '' : cells[symbol];
    const before = latest.get(asset);
    latest.set(asset, row);
    return before === undefined ? [] : [[before, row]];
  });
}

/** Successive rows of one asset as the earlier and the later, whether the file has the newest first or last. */
export function stepsInTime(header: Header, symbol?: number): number[][] {
  const rows = successiveRows(header, symbol);
  // Under the wrong order of day and month, the dates within one month still run the same way.
  const dates = header.sample.map(
    ({ cells: { [header.dateColumn]: cell = '' } }) => possibleDates(cell)[0] ?? String(cell),
  );
  const count = (isOrder: (a: string, b: string) => boolean) =>
    rows.filter(([a, b]) => isOrder(dates[a], dates[b])).length;
  return count((a, b) => a > b) > count((a, b) => a < b) ? rows.map((pair) => pair.toReversed()) : rows;
}

/** A column as a message names it. */
export function columnName({ names }: Header, index: number): string {
  return String(names[index] ?? '') || `column ${index + 1}`;
}
