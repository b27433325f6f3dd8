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
const MONEY_FUND = /money market|geldmarkt|settlement fund/i;

/** A row whose asset has no prices. `quantity` and `money` are NaN for a gap, and absent if the table has no such column. */
export interface UnpricedRow {
  label: string;
  /** All the row's cells that are no numbers. */
  texts: string[];
  quantity?: number;
  money?: number;
}

/** Whether a row holds cash, a fund whose unit is worth 1, or an amount that is about to settle. */
export function isCash({ label, texts, quantity, money }: UnpricedRow): boolean {
  const isLabelled = ONLY_CASH.test(label) || (label !== '' && isCurrency(label));
  // A share may be called Cash, or be held in an account of that type, but its units are not worth 1.
  if (quantity && money) return Math.abs(money / quantity - 1) < 1e-4;
  if (isLabelled || texts.some((text) => MONEY_FUND.test(text))) return true;
  return Number.isNaN(quantity) && texts.some((text) => MENTIONS_CASH.test(text));
}
