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

/** Words for all the shares of a position, for those that may be sold, and for those that are tied up. */
export const WHOLE = /total|gesamt|totaa?l|\bnet\b|balance|余额|餘額|合計|持仓|持有|保有|보유|잔고|всего/i;
export const FREE =
  /(?<!un|not |non-?|nicht |in|не)(?:availab|\bfree\b|\bfrei|verfügbar|disponi|beschikbaar|sellable|доступн|свободн|可用|可卖|可能|가능)/i;
const TIED = /pledg|blocked|locked|frozen|gesperrt|bloqu|blocca|冻结|заблок/i;
/** Words that make a heading that of an amount of money, or of shares that are not held. */
const NO_HOLDING =
  /price|value|cost|amount|cash|margin$|%|\bper\b|outstanding|sold|bought|buy|sell\b|order|traded|wert|kurs|preis|betrag|valor|valeur|pre[cç]|prix|[价価액]|(?<![票份]余)[额額]|цена|стоим/i;

/** Whether a heading is that of a quantity of some kind, such as `Quantity Available` or `Pledged`. */
export function isQuantityPart(heading: Cell): boolean {
  const text = String(heading);
  const words = text.replace(/(?<=[a-z])(?=[A-Z])/g, ' ').split(/[^\p{L}]+/u);
  const counts = words.some((word) => QUANTITY.has(word) && !/^(?:position|holding)/i.test(word));
  const isPart =
    counts || /数量|數量|股数|股數|株数|股[票份]余额|수량|bestand/i.test(text) || FREE.test(text) || TIED.test(text);
  return isPart && !NO_HOLDING.test(text);
}

/** Whether a heading is known for that of something else than values of this meaning, such as a price or a cost. */
export const isOtherFigure = (heading: Cell, meaning: Meaning): boolean =>
  priceColumn([heading]) === 0 || PAST.test(String(heading)) || contradicts(heading, meaning);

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
