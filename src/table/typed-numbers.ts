// Numbers as people type them into a flag or a field, where no neighbour shows the decimal mark.
import { Decimal } from '../core/decimal.js';
import { InputError } from '../core/errors.js';
import { quoted } from '../core/wording.js';
import { currencyIn, parseNumber } from './numbers.js';

const MULTIPLES: Record<string, number> = { k: 1e3, m: 1e6, mn: 1e6, mio: 1e6, bn: 1e9 };
const MULTIPLE = /(?<=\d) ?(k|mn?|mio|bn)(?![a-z])/i;
const RATE_UNIT = /\s*(%|bps?|basis points?)$/i;

const times = (value: number, factor: number): number =>
  Number.isFinite(value) ? Decimal.of(value).times(factor).toNumber() : NaN;

/** Whether some text is meant as a number, well written or not, rather than as the name of a file. */
export const looksNumeric = (text: string): boolean => /^(?=.*\d)[\d.,e+-]+$/.test(text.trim().replace(RATE_UNIT, ''));

/** A number such as `2`, `1e-3`, `0.1%` or `10 bp`. NaN if the text is none. A comma counts where it cannot mark thousands. */
export function typedNumber(text: string): number {
  const unit = RATE_UNIT.exec(text.trim())?.[1];
  const figure = text.trim().replace(RATE_UNIT, '');
  const hasDecimalComma = /^-?0,\d+$/.test(figure) || (unit !== undefined && /^-?\d+,\d\d?$/.test(figure));
  const value = figure === '' ? NaN : Number(hasDecimalComma ? figure.replace(',', '.') : figure);
  return times(value, unit === undefined ? 1 : unit === '%' ? 0.01 : 1e-4);
}

/**
 * An amount of money such as `50,000`, `$50,000.50`, `50 000`, `50.000,50`, `50k` or `-1.5m`. `ifShare` is the remedy for
 * a percentage. `onWarning` hears of a reading that is likely, but not certain.
 */
export function typedAmount(text: string, ifShare: string, onWarning?: (message: string) => void): number {
  const refusal = (cause: string, fix: string): InputError =>
    new InputError({ cause: `${quoted(text)} ${cause}`, fix });
  if (RATE_UNIT.test(text.trim())) throw refusal('is a share, not an amount', ifShare);
  const multiple = MULTIPLES[MULTIPLE.exec(text)?.[1].toLowerCase() ?? ''] ?? 1;
  const figure = text.trim().replace(MULTIPLE, '').replaceAll('_', ' ');
  if (currencyIn(figure) === 'p')
    throw refusal('is in pence, and units are not converted', 'Write it in the unit of the prices');
  // A shell takes the $5 of $50,000 for a variable, and leaves 0,000.
  if (/^-?(?:0\d*)?,\d{3}(?!\d)/.test(figure))
    throw refusal('is not an amount', 'If it began with $, the shell took a digit: leave the sign out');
  const [byPoint, byComma] = [parseNumber(figure, '.'), parseNumber(figure, ',')].map((value) =>
    times(value, multiple),
  );
  if (Number.isNaN(byPoint) && Number.isNaN(byComma))
    throw refusal('is not an amount', 'Write it as 50000, 50,000 or 50k');
  if (Number.isNaN(byPoint) || Number.isNaN(byComma) || byPoint === byComma)
    return Number.isNaN(byPoint) ? byComma : byPoint;
  // Three digits follow the only mark. Money seldom has three decimals, and a program that prints them ends on no 0.
  const isGrouped = figure.includes(',');
  if (isGrouped ? multiple !== 1 : multiple === 1 && /\.\d\d0/.test(figure))
    throw refusal(`may be ${byPoint} or ${byComma}`, 'Write the one that you mean');
  if (!isGrouped && multiple === 1)
    onWarning?.(`${quoted(text)} is read as ${byPoint}. For ${byComma}, leave the point out.`);
  return byPoint;
}
