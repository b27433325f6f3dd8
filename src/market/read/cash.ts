// Tells a broker's rows of cash from those of securities.
import { isCurrency } from '../../table/numbers.js';

const WORDS =
  'cash|bargeld|barbestand|barmittel|guthaben|kontostand|kontosaldo|verrechnungskonto|liquidit[\\p{L}]*|liquide middelen|' +
  'espèces|efectivo|liquidez|contanti|kontanter|likvida medel|saldo|gotówka|наличные|денежные средства|現金|现金|預り金|현금|예수금';
/** A label that is nothing but a word for cash, perhaps with a currency or a qualifier. */
const ONLY_CASH = new RegExp(
  `^\\W*(?:(?:[a-z]{3}|free|available)[ _:-])?(?:${WORDS})(?:[ _:-]+[a-z]{3}| balance| (?:&|and) .*| \\(.*)?[*.:]*$`,
  'iu',
);
const MENTIONS_CASH = new RegExp(`${WORDS}|pending|unsettled|sweep|deposit|settlement|core position`, 'iu');
/** A label of money that is owed, whether the amount has a minus or not. */
const LOAN = /^(?:margin[ _-](?:loan|debt|debit(?: balance)?)|debit balance|loan balance)[*.:]*$/i;
/** A margin balance is owed only where it is negative. */
const BALANCE = /^margin[ _-]balance[*.:]*$/i;
const MONEY_FUND = /money market|geldmarkt|settlement fund/i;

/** A row whose asset has no prices. `quantity` and `money` are NaN for a gap, and absent if the table has no such column. */
export interface UnpricedRow {
  label: string;
  /** All the row's cells that are no numbers. */
  texts: string[];
  quantity?: number;
  money?: number;
}

const isCashLabel = (label: string): boolean =>
  [ONLY_CASH, LOAN, BALANCE].some((words) => words.test(label)) || (label !== '' && isCurrency(label));

export const isLoan = (label: string): boolean => LOAN.test(label);

/** The currency that a label of cash names, as `EUR` or `Cash (USD)` does. */
export const currencyOfLabel = (label: string): string | undefined =>
  label.split(/[^A-Z]+/).find((word) => word.length === 3 && isCurrency(word));

/** Whether a row that `isCash` accepts is a fund, which has to be sold before it can be spent. */
export function isMoneyFund({ label, texts, quantity }: UnpricedRow): boolean {
  if (texts.some((text) => MONEY_FUND.test(text))) return true;
  return Boolean(quantity) && !isCashLabel(label) && !MENTIONS_CASH.test(label);
}

/** Whether a row holds cash, a fund whose unit is worth 1, or an amount that is about to settle. */
export function isCash({ label, texts, quantity, money }: UnpricedRow): boolean {
  const isLabelled = isCashLabel(label);
  // A share may be called Cash, or be held in an account of that type, but its units are not worth 1.
  if (quantity && money) return Math.abs(money / quantity - 1) < 1e-4;
  if (isLabelled || texts.some((text) => MONEY_FUND.test(text))) return true;
  return Number.isNaN(quantity) && texts.some((text) => MENTIONS_CASH.test(text));
}
