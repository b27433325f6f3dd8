// The headings of files with one value for each asset, such as holdings or expected returns.
import type { Cell } from '../../table/sheet.js';
import { headingKey, Vocabulary } from './headings.js';

/** What a file's values stand for. A figure is an expected return, a floor or a ceiling. */
export type Meaning = 'shares' | 'weights' | 'figures';

const QUANTITY = new Vocabulary(
  'quantity qty currentquantity shares units sharesheld unitsheld sharesowned ownedquantity numberofshares noofshares',
  'stück anzahl aantal antal quantité cantidad quantità quantidade antall количество 数量 保有数量 수량 보유수량 position holding holdings',
);
const WEIGHT = new Vocabulary('weight weights allocation targetweight');
const MONEY = new Vocabulary(
  'marketvalue mktval mktvalue currentvalue totalvalue positionvalue kurswert marktwert bestandswert 評価額 市值 평가금액',
  'value wert valeur valor waarde amount',
);
const PRICE = new Vocabulary(
  'lastprice currentprice marketprice markprice closeprice closingprice shareprice last close ltp price',
  'aktuellerkurs schlusskurs kurs slotkoers koers cours precio prezzo 現在値 现价 현재가',
);
/** A unit in brackets may turn a heading such as `Price (paid)` into that of a past price. */
const PAST = /cost|paid|purchase|buy|entry|av(?:g|erage)/i;
const CURRENCY = new Vocabulary('currency ccy currencyprimary währung devise valuta moneda 通貨');
const RETURN = new Vocabulary('expectedreturn expectedreturns return returns mu mean');

/** The index of the most fitting heading, or −1. Either part of `Mkt Val (Market Value)` or `Stück/Nominal` may fit. */
function bestOf(vocabulary: Vocabulary, headings: Cell[]): number {
  const whole = vocabulary.bestOf(headings);
  // The bracket of `Cost (Shares)` or `Gain (Value)` is a unit, whereas one that spells a heading out begins like it.
  const part = (heading: Cell) => /^([^/]+)\/|^(.)[^(]*\((\2[^()]*)\)$/i.exec(String(heading));
  return whole >= 0 ? whole : vocabulary.bestOf(headings.map(part).map((match) => match?.[1] ?? match?.[3] ?? ''));
}

export const quantityColumn = (headings: Cell[]): number => bestOf(QUANTITY, headings);
export const moneyColumn = (headings: Cell[]): number => bestOf(MONEY, headings);
export const currencyColumn = (headings: Cell[]): number => CURRENCY.bestOf(headings);
export const priceColumn = (headings: Cell[]): number =>
  PRICE.bestOf(headings.map((heading) => (PAST.test(String(heading)) ? '' : heading)));

/** The headings that fit each meaning, best first. */
const FITTING: Record<Meaning, Vocabulary[]> = {
  shares: [QUANTITY],
  weights: [WEIGHT, MONEY],
  figures: [RETURN, WEIGHT, MONEY],
};

export const isValueHeading = (cell: Cell | undefined): boolean =>
  [QUANTITY, WEIGHT, MONEY, RETURN].some((vocabulary) => vocabulary.has(cell));

/** Whether a heading means an amount held, so that several rows of one asset are lots to be added up. */
export const isAmountHeld = (heading: Cell): boolean => QUANTITY.has(heading) || WEIGHT.has(heading);

/** Whether a heading says that its values are of another kind than is wanted. */
export function contradicts(heading: Cell, meaning: Meaning): boolean {
  const counts = QUANTITY.has(heading) && !/^(?:position|holdings?)$/.test(headingKey(heading));
  return meaning === 'shares' ? WEIGHT.has(heading) || MONEY.has(heading) : counts;
}

/**
 * The index of the heading that best fits `meaning`, or −1. A heading of another meaning is accepted only if the table
 * has no choice of numeric columns.
 */
export function valueColumn(headings: Cell[], meaning: Meaning, hasChoice: boolean): number {
  const fitting = FITTING[meaning].map((vocabulary) => bestOf(vocabulary, headings)).find((index) => index >= 0);
  return fitting ?? (hasChoice ? -1 : headings.findIndex(isValueHeading));
}

/** Columns that say what a row is, such as a short position or a sale. */
export const ROW_KIND = new Vocabulary(
  'side longshort direction action buysell transaction transactiontype datadiscriminator levelofdetail',
);
