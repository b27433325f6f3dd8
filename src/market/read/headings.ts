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
  'dtyyyymmdd dtyymmdd day tradingday time month period dt datum handelstag tag fecha data dato jour дата 日付 日期 날짜 일자',
  'traddt caldt dlycaldt mthcaldt yyyymm monat mois mes tarih 交易日期 年月日 年月 ημερομηνία تاريخ التاريخ תאריך วันที่ تاریخ',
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

const FUND_PRICE_WORDS = [
  'netassetvalue navpershare navperunit unitprice unitvalue anteilswert anteilspreis nettoinventarwert rücknahmepreis',
  'valeurliquidative valorliquidativo valorcuota valorquota vlquota 基準価額 单位净值 單位淨值 淨值 기준가',
];

/** What a fund's unit is worth. */
export const FUND_PRICE = new Vocabulary(...FUND_PRICE_WORDS);

/** Headings that mean a price where nothing else does, but may also be an asset's name. */
export const LIKE_CLOSE = new Vocabulary(
  'last settle nav prc dlyprc mthprc prccd prccm px kurs cours precio prezzo koers',
  ...FUND_PRICE_WORDS,
  'value',
);

const NOT_PRICE_WORDS = [
  'volume vol adjvolume dividends stocksplits capitalgains change openint currency pxvolume marketcap volumen wolumen',
  'объём 出来高 거래량 成交量',
];

export const NOT_PRICE = new Vocabulary(...NOT_PRICE_WORDS);

export const OTHER_FIELD = new Vocabulary(
  'open high low adjopen adjhigh adjlow vwap pxopen high1 eröffnung hoch tief',
  '始値 高値 安値 开盘价 最高价 最低价 開盤價 最高價 最低價 시가 고가 저가',
  ...NOT_PRICE_WORDS,
);

export const RETURN = new Vocabulary(
  'return returns ret retx dlyret mthret totalreturn monthlyreturn dailyreturn logreturn pctchange',
);

/** Headings of a column of asset names. No asset would itself have one of these names. */
export const SYMBOL = new Vocabulary(
  'ticker tickers symbol symbols tickersymbol stocksymbol tckrsymb secid 股票代码 证券代码 證券代號 銘柄コード 종목코드 тикер asset assets isin permno',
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
