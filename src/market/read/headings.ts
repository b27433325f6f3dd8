// The words that headings of price tables use, in several languages.
import type { Cell } from '../../table/sheet.js';

/** A heading in lower case, without accents, punctuation or a unit in brackets: `Adj. Close (USD)` is `adjclose`. */
export function headingKey(cell: Cell | undefined): string {
  return (
    String(cell ?? '')
      .slice(0, 200)
      // Alpha Vantage writes `4. close`, and Yahoo's page appends `Close price adjusted for splits`.
      .replace(/^\d\. | (?:adjusted )?close price adjusted for .*/gi, '')
      .replace(/(?<=\S) *[([][^)\]]*[)\]]$/, '')
      .normalize('NFD')
      .toLowerCase()
      .replace(/[^\p{L}\p{N}]/gu, '')
  );
}

/** Headings of one meaning, the most fitting first. */
export class Vocabulary {
  private readonly ranks: Map<string, number>;

  constructor(...lines: string[]) {
    this.ranks = new Map(lines.flatMap((line) => line.split(' ')).map((word, rank) => [headingKey(word), rank]));
  }

  has(heading: Cell | undefined): boolean {
    return this.ranks.has(headingKey(heading));
  }

  /** The index of the most fitting heading, or −1. */
  bestOf(headings: Cell[]): number {
    const ranks = headings.map((heading) => this.ranks.get(headingKey(heading)) ?? Infinity);
    const best = ranks.reduce((a, b) => Math.min(a, b), Infinity);
    return best === Infinity ? -1 : ranks.indexOf(best);
  }
}

export const DATE = new Vocabulary(
  'date dates datetime timestamp tradedate tradingdate pricedate asofdate asof datadate refdate observationdate',
  'dtyyyymmdd day tradingday time month period dt datum handelstag tag fecha data dato jour дата 日付 日期 날짜 일자',
  'traddt caldt dlycaldt mthcaldt yyyymm monat mois mes tarih 交易日期 年月日 年月 ημερομηνία تاريخ التاريخ תאריך',
);

const ADJUSTED_WORDS = [
  'adjclose adjustedclose closeadj closeadjusted adjusted adjustedprice adjprice priceadjusted adjustedclosingprice',
  'adjustmentclose 調整後終値',
];

export const ADJUSTED = new Vocabulary(...ADJUSTED_WORDS);

/** Closing prices, adjusted ones first. */
export const CLOSE = new Vocabulary(
  ...ADJUSTED_WORDS,
  'close closelast closeprice closingprice priceclose closing lastprice pxlast trdprc1 price prices',
  'schlusskurs schluss zuletzt clôture clot dernier cierre último chiusura fechamento slotkoers zamkniecie',
  'slutkurs stängningskurs senast цена закрытие 終値 收盘 收盘价 종가',
  'clspric 收盤 收盤價 kapanış κλείσιμο إغلاق',
);

/** Headings that mean a price where nothing else does, but may also be an asset's name. */
export const LIKE_CLOSE = new Vocabulary(
  'last settle nav prc dlyprc mthprc prccd prccm px kurs cours precio prezzo koers value',
);

export const OTHER_FIELD = new Vocabulary(
  'open high low volume vol adjopen adjhigh adjlow adjvolume dividends stocksplits capitalgains change openint',
  'currency vwap pxvolume pxopen high1 marketcap eröffnung hoch tief volumen wolumen объём 出来高 거래량',
  '始値 高値 安値 开盘价 最高价 最低价 成交量 開盤價 最高價 最低價 시가 고가 저가',
);

export const RETURN = new Vocabulary(
  'return returns ret retx dlyret mthret totalreturn monthlyreturn dailyreturn logreturn pctchange',
);

/** Headings of a column of asset names. No asset would itself have one of these names. */
export const SYMBOL = new Vocabulary(
  'ticker tickers symbol symbols tickersymbol stocksymbol tckrsymb 股票代码 证券代码 證券代號 銘柄コード 종목코드 тикер asset assets isin permno',
);

/** Headings that may mean a column of asset names, but may also be an asset's name. */
export const LIKE_SYMBOL = new Vocabulary(
  'tic ric epic sym code stock security instrument financialinstrument fund wkn cusip sedol id name company variable',
  'symbolisin slice product holding tscode 代码 コード',
);

/** Headings of a column that tells apart two listings of one symbol. */
export const SERIES = new Vocabulary(
  'series sctysrs permno shareclass board boardid exchange market venue mic currency',
);

/** Headings of a column of times of day. */
export const TIME = new Vocabulary('time hour minute zeit uhrzeit heure hora ora время 时间 時間 時刻 시간');

/** Whether a heading names a kind of figure, such as Close or Volume. */
export const isField = (heading: Cell): boolean => [CLOSE, LIKE_CLOSE, OTHER_FIELD].some((words) => words.has(heading));

export const isHeading = (cell: Cell): boolean => isField(cell) || DATE.has(cell) || SYMBOL.has(cell);

/** Labels of rows that sum a table up. */
export const SUMMARY = new Vocabulary(
  'total totals subtotal grandtotal accounttotal sum average mean median min max summe gesamt',
);

/** Labels of rows under the header that describe each asset. */
export const ATTRIBUTE = new Vocabulary('currency sector industry unit units exchange country region frequency code');
