// Checks a holdings file's own prices and values against the price table. Where the two are in different units or
// currencies, or on different sides of a split, every order would be wrong. Distances are logarithms of price ratios.
import { quantile, range } from '../../core/arrays.js';
import { InputError } from '../../core/errors.js';
import { listed, quoted } from '../../core/wording.js';
import { currencyIn, isCurrency } from '../../table/numbers.js';
import { assetFinder } from '../by-asset.js';
import { periodsPerYear, rowsSpanning, tradingDaysPerRow } from '../calendar.js';
import type { PriceTable } from '../prices.js';
import { hasPrice, tradePrice } from '../universe.js';
import type { CashRow, ValueListing } from './value-listing.js';
import type { Entry, ValueOptions } from './value-rows.js';

export interface ValuationOptions extends ValueOptions {
  /** Whether the file may be of any date, as for a backtest. By default it is of about the last date of the prices. */
  isUndated?: boolean;
}

/** A file may be this many trading days older, or newer, than the last prices. */
const [DAYS_OLDER, DAYS_NEWER] = [10, 5];
/** A price drifts by at most this many standard deviations, short of news. */
const DEVIATIONS = 3;
/** The least distance from the recent prices that gets a warning. */
const NOTABLE = Math.log(1.05);
/** The least distance that is refused: of one holding, of most in one direction, and of all by the very same factor. */
const [ALONE, TOGETHER, ALIKE] = [1.2, 1.12, 1.07].map(Math.log);
/** The smallest common split is 3:2. No drift or older date excuses a distance near that. */
const LIKE_SPLIT = Math.log(1.45);
/** Two prices this near are those of one day. */
const SAME = 0.005;
/** In a file of any date, only this distance from every price is refused. It is that of pence from pounds. */
const OTHER_UNIT = Math.log(20);
/** A smaller value may be rounded too coarsely to give a price. */
const LEAST_VALUE = 20;

/** One position, as the file and the table see it. */
interface Valuation {
  asset: string;
  line: number;
  /** The price by the file: its value over its quantity, or else the price that it states. */
  own: number;
  stated: number;
  currency?: string;
  /** The table's prices, scaled to end at that of a trade. */
  prices: Float64Array;
  recent: Float64Array;
  /** How far the price may have drifted since the last of them. */
  drift: number;
  isTrading: boolean;
}

function driftOf(prices: Float64Array, year: number): number {
  const latest = prices.subarray(-61);
  const moves = latest.subarray(1).map((price, day) => Math.abs(Math.log(price / latest[day])));
  // The median move is 0.674 standard deviations, and a split in the prices does not inflate it.
  const deviation = moves.length > 0 ? quantile(moves, 0.5) / 0.674 : 0;
  return DEVIATIONS * deviation * Math.sqrt(Math.max(1, DAYS_NEWER / tradingDaysPerRow(year)));
}

function valuationsOf({ entries, numbers }: ValueListing, table: PriceTable): Valuation[] {
  const [find, year, last] = [assetFinder(table.assets), periodsPerYear(table), table.dates.length - 1];
  return entries.flatMap((entry: Entry) => {
    const [n, { asset, line }] = [find(entry.asset), entry];
    const [quantity, money, stated] = [entry.quantity, entry.money, entry.price].map((cell = '') =>
      Math.abs(numbers.tolerantly(cell)),
    );
    const isValued = money >= LEAST_VALUE;
    const own = isValued ? money / quantity : Number.isNaN(money) ? stated : NaN;
    if (n < 0 || !(quantity > 0 && own > 0)) return [];
    // A value may be in the account's currency, and is in the row's only if the price agrees with it.
    const isLocal = Math.abs(Math.log(own / stated)) < SAME && isCurrency(String(entry.currency || '?'));
    const currency =
      currencyIn((isValued ? entry.money : entry.price)!) ?? (isLocal ? String(entry.currency) : undefined);
    const scale = tradePrice(table, n, last) / table.prices[n][last];
    const prices = table.prices[n].map((price) => scale * price);
    const recent = prices.subarray(-1 - rowsSpanning(DAYS_OLDER, year));
    return {
      asset,
      line,
      own,
      stated,
      currency,
      prices,
      recent,
      drift: driftOf(prices, year),
      isTrading: hasPrice(table, n, last),
    };
  });
}

/** How far a price lies above the highest of some others or, negative, below the lowest. */
function beyond(price: number, others: Float64Array): number {
  const [low, high] = [others.reduce((a, b) => Math.min(a, b)), others.reduce((a, b) => Math.max(a, b))];
  return Math.log(price / Math.min(high, Math.max(low, price)));
}

const distanceOn = ({ own, prices }: Valuation, back: number): number => Math.log(own / prices.at(-1 - back)!);
const excess = ({ own, recent }: Valuation): number => beyond(own, recent);

/** Whether the file's prices are the table's of some earlier day, so that it is merely old. One price would match by chance. */
function isOlder(held: Valuation[]): boolean {
  const tolerance = held.length > 2 ? 4 * SAME : held.length > 1 ? SAME : SAME / 25;
  const matches = (back: number): boolean => held.every((each) => Math.abs(distanceOn(each, back)) < tolerance);
  return held.every((each) => Math.abs(distanceOn(each, 0)) < LIKE_SPLIT) && range(held[0].prices.length).some(matches);
}

/** Whether most prices are off in one direction, or all by one factor, as a rate of exchange would make them. */
function areAllOff(held: Valuation[]): boolean {
  if (held.length < 2) return false;
  // Of many holdings, a few will have moved against the rate, so three in four are enough.
  const isOff = (sign: number): boolean =>
    held.filter((each) => sign * distanceOn(each, 0) > TOGETHER && sign * excess(each) > each.drift / 2).length >=
    0.75 * held.length;
  const isAlike = (back: number): boolean => {
    const distances = held.map((each) => distanceOn(each, back));
    return distances.every((distance) => Math.abs(distance) > ALIKE && Math.abs(distance - distances[0]) < SAME / 2);
  };
  const isNear = held.every((each) => Math.abs(distanceOn(each, 0)) < ALIKE);
  return isOff(1) || isOff(-1) || (!isNear && range(held[0].recent.length).some(isAlike));
}

/** Whether a row states the table's price, and yet values the position otherwise: in the account's currency, say. */
function isConverted({ own, stated, recent, drift }: Valuation): boolean {
  const distance = (price: number): number => Math.abs(Math.log(price / recent.at(-1)!));
  const isStated = distance(stated) < drift || recent.some((price) => Math.abs(Math.log(stated / price)) < SAME);
  return isStated && Math.abs(Math.log(own / stated)) > NOTABLE && distance(own) > 2 * distance(stated);
}

/** The positions whose prices no drift explains. A halted one may well be marked down. */
function contradictions(valuations: Valuation[], isUndated = false): Valuation[] {
  const units = valuations.filter(({ own, prices }) => Math.abs(beyond(own, prices)) > OTHER_UNIT);
  const held = valuations.filter(({ isTrading }) => isTrading);
  if (isUndated || held.length === 0) return isUndated ? units : [];
  if (isOlder(held)) return [];
  if (areAllOff(held)) return held;
  const isFar = (each: Valuation) => Math.abs(excess(each)) > Math.min(LIKE_SPLIT, Math.max(ALONE, 1.5 * each.drift));
  return held.filter((each) => isFar(each) || isConverted(each));
}

/** The currencies of some amounts, if there are several. A sign such as $ is not compared with a code such as USD. */
export function mixedCurrencies(amounts: { currency?: string }[]): string[] | undefined {
  const names = [...new Set(amounts.flatMap(({ currency }) => currency?.replace(/^US\$$/, '$') ?? []))];
  const codes = names.filter((name) => /^[A-Z]{2}[A-Zp]$/.test(name));
  return [codes, names.filter((name) => !codes.includes(name))].find(({ length }) => length > 1);
}

const rounded = (value: number, digits = 6): number => Number(value.toPrecision(digits));

const comparison = (valuations: Valuation[]): string =>
  listed(
    valuations.map(({ asset, own, prices }) => `${asset} at ${rounded(own)} against ${rounded(prices.at(-1)!)}`),
    5,
  );

/** What to do about a contradiction, by its likeliest cause. */
function remedyFor(faulty: Valuation[]): string {
  const names = listed([...new Set(faulty.map(({ asset }) => asset))], 5);
  const factor = Math.exp(distanceOn(faulty[0], 0));
  if (Math.abs(Math.log(factor)) < OTHER_UNIT)
    return `If the currencies differ, convert the price file to that of the cash (${faulty[0].asset} times about ${rounded(factor, 3)}). After a split or a large move, bring both files up to date`;
  const unit = 10 ** Math.round(Math.abs(Math.log10(factor)));
  return `The units seem to differ, as pence and pounds do. In the price file, ${factor < 1 ? 'divide' : 'multiply'} ${names} by ${unit}, and any other asset in that unit`;
}

/** Refuses holdings that the prices contradict, and warns of those that are merely some way off. */
export function checkValuations(file: string, listing: ValueListing, cash: CashRow[], options: ValuationOptions): void {
  const { prices: table, isUndated, onWarning } = options;
  const { holds, valuations: headings = [] } = listing.layout;
  if (!table || holds === 'money') return;
  const valuations = valuationsOf(listing, table);
  const removal = `delete ${listed(headings.map(quoted))} from this file, and give the cash with --cash`;
  const date = table.dates.at(-1)!;

  const faulty = contradictions(valuations, isUndated);
  if (faulty.length > 0)
    throw new InputError({
      file,
      line: faulty[0].line,
      cause: `this file's own prices contradict those of ${table.source} on ${date}: it has ${comparison(faulty)}`,
      fix: `${remedyFor(faulty)}. If the prices and the quantities are right, ${removal}`,
    });
  const currencies =
    valuations.length > 0 &&
    (mixedCurrencies(valuations) ?? (mixedCurrencies(cash) ? undefined : mixedCurrencies([...valuations, ...cash])));
  if (currencies)
    throw new InputError({
      file,
      cause: `the account is in several currencies (${listed(currencies)}), and none is converted`,
      fix: mixedCurrencies(valuations)
        ? `Convert the price file to one currency, ${removal}`
        : 'Give --cash with the amount in the currency of the prices',
    });
  const distant = valuations.filter(
    (each) => Math.abs(beyond(each.own, isUndated ? each.prices : each.recent)) > Math.max(NOTABLE, each.drift),
  );
  if (distant.length > 0)
    onWarning?.(
      `${file} has other prices than ${table.source} on ${date}: ${comparison(distant)}. Check that both are up to date, and in one currency.`,
    );
}
