import type { Cell } from './sheet.js';

/** A heading in lower case, without accents, punctuation or a unit in brackets: `Adj. Close (USD)` is `adjclose`. */
export function headingKey(cell: Cell | undefined): string {
  return String(cell ?? '')
    .slice(0, 200)
    .replace(/(?<=\S) *[([][^)\]]*[)\]]$/, '')
    .normalize('NFD')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');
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
  'dtyyyymmdd day tradingday time month period dt datum handelstag tag fecha data dato jour дата 日付 日期',
);

/** Closing prices, adjusted ones first. */
export const CLOSE = new Vocabulary(
  'adjclose adjustedclose closeadj closeadjusted adjusted adjustedprice adjprice priceadjusted adjustedclosingprice',
  'close closelast closeprice closingprice priceclose closing lastprice pxlast price prices',
  'schlusskurs schluss clôture dernier cierre último chiusura fechamento slotkoers zamkniecie 終値 收盘 收盘价',
);

/** Headings that mean a price where nothing else does, but may also be an asset's name. */
export const LIKE_CLOSE = new Vocabulary('last settle nav prc px kurs cours precio prezzo koers value');

export const OTHER_FIELD = new Vocabulary(
  'open high low volume vol adjopen adjhigh adjlow adjvolume dividends stocksplits capitalgains change openint',
  'currency vwap eröffnung hoch tief volumen',
);

export const RETURN = new Vocabulary('return returns ret dailyreturn logreturn pctchange');

/** Headings that no asset would have as its name. */
export const SYMBOL = new Vocabulary('ticker tickers symbol symbols tickersymbol stocksymbol asset assets isin permno');

export const LIKE_SYMBOL = new Vocabulary(
  'tic ric epic sym code stock security instrument financialinstrument fund wkn cusip sedol id name company variable',
);

/** Labels of rows that sum a table up. */
export const SUMMARY = new Vocabulary(
  'total totals subtotal grandtotal accounttotal sum average mean median min max summe gesamt',
);
