// Tells titles and headers from rows of figures, in any table.
import { isDate } from '../../table/dates.js';
import { isGap, isNumber } from '../../table/numbers.js';
import { filledWidth, type Cell } from '../../table/sheet.js';
import { headingKey } from './headings.js';

/** Whether a row is a title: one cell of words, or a year or a month such as `March 2024`, but no day. */
export function isTitle(cells: Cell[]): boolean {
  const filled = cells.filter((cell) => cell !== '').map(String);
  if (filled.length !== 1 || isGap(filled[0])) return false;
  const [text] = filled;
  if (/^(?:19|20)\d\d$/.test(text)) return cells[0] !== '';
  return /\p{L}/u.test(text) && !isNumber(text) && (!isDate(text) || /^\D+\d{4}$/.test(text));
}

/** Whether a row could head a table: it has several different words, and neither a number nor a date. */
export function looksLikeHeader(cells: Cell[]): boolean {
  if (cells.some((cell) => isNumber(cell) || isDate(cell))) return false;
  const words = cells.filter((cell) => !isGap(cell));
  return words.length > 1 && new Set(words).size === words.length;
}

export function isSameHeader(cells: Cell[], names: Cell[]): boolean {
  const width = filledWidth(cells);
  return (
    width > 1 && width === filledWidth(names) && cells.every((cell, k) => headingKey(cell) === headingKey(names[k]))
  );
}
