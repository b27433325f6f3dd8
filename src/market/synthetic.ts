import { checkKeys } from '../core/arguments.js';
import { range } from '../core/arrays.js';
import { InputError } from '../core/errors.js';
import { Random } from '../core/random.js';
import { checkLimit, LIMITS } from '../core/size-limits.js';
import { dayNumber, isoDate, isWeekday } from '../table/day-numbers.js';
import type { PriceTable } from './prices.js';

interface SyntheticOptions {
  seed?: number;
  assets?: number;
  years?: number;
}

interface Group {
  name: string;
  /** Share of the assets. */
  share: number;
  subgroups: number;
  /** Yearly log drift and volatility, each as [calm, stressed]. */
  drift: [number, number];
  volatility: [number, number];
  /** Correlation of the group's factor with the market's. */
  market: number;
}

const GROUPS: Group[] = [
  { name: 'BOND', share: 0.25, subgroups: 2, drift: [0.02, 0.05], volatility: [0.045, 0.07], market: -0.25 },
  { name: 'EQUITY', share: 0.5, subgroups: 4, drift: [0.14, -0.3], volatility: [0.18, 0.4], market: 0.9 },
  { name: 'COMMODITY', share: 0.25, subgroups: 3, drift: [0.07, -0.15], volatility: [0.23, 0.38], market: 0.35 },
];

/** Shares of an asset's variance that come from its group, its sub-group and itself. */
const VARIANCE = { group: 0.5, subgroup: 0.38, own: 0.12 };
/** Mean length in days of a [calm, stressed] spell. */
const SPELL_DAYS = [300, 45];
const WEEKDAYS_PER_YEAR = 261;
const FIRST_YEAR = 2015;

/**
 * An invented market on the weekdays from 2015-01-01. Log returns follow nested normal factors (market, group,
 * sub-group, asset), and a two-state Markov chain switches their drift and volatility between calm and stress. Each asset
 * scales its group's figures by 0.85 to 1.15. Daily returns have correlation 0.88 within a sub-group and 0.5 within a group.
 */
export function syntheticMarket(options: SyntheticOptions = {}): PriceTable {
  const { seed = 1, assets = 52, years = 8 } = checkKeys(options, ['seed', 'assets', 'years'], 'syntheticMarket').known;
  checkSize(assets, years);
  const first = dayNumber(FIRST_YEAR, 1, 1);
  const days = range(Math.round(years * 365.25))
    .map((offset) => first + offset)
    .filter(isWeekday);
  const random = new Random(seed);
  const noise = () => Float64Array.from(days, () => random.normal());
  const regimes = drawRegimes(days.length, random);
  const market = noise();

  const table: PriceTable = {
    dates: days.map(isoDate),
    assets: [],
    prices: [],
    source: 'synthetic market',
    synthetic: true,
  };
  let share = 0;
  for (const group of GROUPS) {
    share += group.share;
    const count = Math.round(share * assets) - table.assets.length;
    const factor = noise().map((own, day) => group.market * market[day] + Math.sqrt(1 - group.market ** 2) * own);
    const subgroups = range(group.subgroups).map(noise);
    for (let member = 0; member < count; member++) {
      const subgroup = subgroups[Math.floor((member * group.subgroups) / count)];
      const shocks = noise().map(
        (own, day) =>
          Math.sqrt(VARIANCE.group) * factor[day] +
          Math.sqrt(VARIANCE.subgroup) * subgroup[day] +
          Math.sqrt(VARIANCE.own) * own,
      );
      table.assets.push(`${group.name}-${String(member + 1).padStart(2, '0')}`);
      table.prices.push(pricePath(group, shocks, regimes, random));
    }
  }
  return table;
}

function checkSize(assets: number, years: number): void {
  if (!Number.isInteger(assets) || assets < 1)
    throw new InputError({ path: 'assets', cause: `${assets} is not a count of assets`, fix: 'Give 1 or more' });
  if (!(years >= 0.1))
    throw new InputError({ path: 'years', cause: `${years} years are too few`, fix: 'Give 0.1 or more' });
  const days = years * WEEKDAYS_PER_YEAR;
  checkLimit(assets, LIMITS.assets, 'assets', 'Ask for fewer assets');
  checkLimit(days, LIMITS.days, 'days', 'Ask for fewer years');
  checkLimit(days * assets, LIMITS.prices, 'prices', 'Ask for fewer assets or years');
}

/** For each day, 0 if calm and 1 if stressed. */
function drawRegimes(days: number, random: Random): Uint8Array {
  const regimes = new Uint8Array(days);
  for (let day = 1; day < days; day++) {
    const before = regimes[day - 1];
    regimes[day] = random.uniform() < 1 / SPELL_DAYS[before] ? 1 - before : before;
  }
  return regimes;
}

/** Compounds shocks of unit variance, from a first price and with a level of risk drawn for the asset. */
function pricePath(group: Group, shocks: Float64Array, regimes: Uint8Array, random: Random): Float64Array {
  const risk = 0.85 + 0.3 * random.uniform();
  const prices = new Float64Array(shocks.length);
  prices[0] = Math.round(20 + 180 * random.uniform());
  for (let day = 1; day < prices.length; day++) {
    const drift = group.drift[regimes[day]] / WEEKDAYS_PER_YEAR;
    const volatility = group.volatility[regimes[day]] / Math.sqrt(WEEKDAYS_PER_YEAR);
    prices[day] = prices[day - 1] * Math.exp(risk * (drift + volatility * shocks[day]));
  }
  return prices;
}
