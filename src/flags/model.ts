// The options of the models, for the commands that build a problem from prices.
import type { InputFile } from '../core/input-file.js';
import type { FeeTable } from '../market/read/fees.js';
import type { Holdings } from '../market/read/holdings.js';
import type { ModelName } from '../problems/list.js';
import type { PrepareOptions } from '../problems/prepare.js';
import type { ForecastOptions } from '../trading/rebalancer.js';
import { looksNumeric } from '../table/typed-numbers.js';
import {
  amount,
  BadValue,
  choice,
  group,
  list,
  negated,
  number,
  parsed,
  text,
  texts,
  toggle,
  toNumber,
  without,
  type FlagsFor,
} from './flag.js';
import { estimateFlags } from './estimates.js';
import { mandateFlags } from './mandate.js';
import { byAsset, readSeveralWith, readWith, type FileFlagsFor, type Reader } from './values.js';

export const SIZES = 'XS, S, M, L, XL, XXL, or CLUSTERSxPERIODSxBITSxBUDGET';

/**
 * Options of which only `model` is known to the compiler. The rest were checked where their flags are declared, and
 * whether they belong to the model that the user chose is for the library to say.
 */
export interface ModelChoice<Name extends ModelName = ModelName> {
  model?: Name;
}

const numberOrPath = (value: string): number | string => (looksNumeric(value) ? toNumber(value) : value);

type Clusters = PrepareOptions<'dynamic'>['clusters'];

/** A word is passed on as it is: the library refuses one that it does not know, and lists those that it does. */
const toClusters = (value: string): Clusters => (/^[\d.-]+$/.test(value) ? Number(value) : (value as Clusters));

/** MIN:MAX, where an empty end is no limit. A lone number is refused, since it may be meant as either. */
function toCashWeight(value: string): { min: number; max: number } {
  const [min, max, ...more] = value.split(':').map((end) => end.trim());
  if (max === undefined || more.length > 0 || min + max === '')
    throw new BadValue('Write it as MIN:MAX, such as 0:5% for at most 5%, or 5%:10%.');
  return { min: min ? toNumber(min) : 0, max: max ? toNumber(max) : 1 };
}

const holdingsIn: Reader<Holdings, InputFile[]> = async (files, options) =>
  (await import('../market/read/holdings.js')).readHoldings(files, options);

const feesIn: Reader<FeeTable, InputFile[]> = async ([file], options) =>
  (await import('../market/read/fees.js')).readFees(file, options);

export const dynamicFlags = group('Model', {
  preset: choice('<name>', ['paper', 'stiff'], 'paper (risk aversion 1, fee 0.1%), or stiff (200, 1%); default paper'),
  riskAversion: number('<number>', "default: the preset's, 50 for whole shares, 100 for strategies"),
  fee: number('<fraction>', "cost of trading; default 0.1% or the preset's, and 0 for whole shares"),
  clusters: parsed('<count>', "in place of the size's: a number, elbow, or all for no clustering", toClusters),
  screen: negated('keep assets that are low in both return and variance'),
  smoothing: number('<number>', 'Hodrick-Prescott smoothing; default 1e5'),
  linkage: choice('<name>', ['ward', 'average', 'complete', 'single'], 'how clusters are joined; default ward'),
  periodDays: number('<days>', 'rows of prices in a period; default a month, which is 21 trading days'),
  window: parsed(
    '<days>',
    "returns behind each estimate, or the word period for each period's own; default 20 trading days, 30 for frictions, all for whole shares and frontiers",
    (value): number | 'period' => (value === 'period' ? value : toNumber(value)),
  ),
  start: text('<date>', 'the first day of the plan; default: the earliest that the window allows'),
  fromCash: toggle('the first period pays for buying from cash'),
  weights: readWith(byAsset('weights'), text('<file>', 'what is held at the start: weights or amounts by asset')),
  linearFees: toggle('charge the fee exactly, in place of the nearest parabola'),
  marketImpact: number('<number>', "the coefficient of the paper's Eq. 32"),
  floor: readWith(
    byAsset('figures'),
    parsed('<weight or file>', 'a floor for every weight, or a file of floors by asset', numberOrPath),
  ),
  ceiling: readWith(byAsset('figures'), parsed('<weight or file>', 'the same for ceilings', numberOrPath)),
  tenFiveForty: toggle('no weight over 10%, and those over 5% total at most 40%'),
  ...mandateFlags,
  ...estimateFlags,
} satisfies FileFlagsFor<PrepareOptions<'dynamic'>>);

export const sharesFlags = group('Whole-shares model', {
  cash: amount('in place of the cash that --holdings lists; default 100000 without holdings'),
  holdings: readSeveralWith(
    'holdings',
    holdingsIn,
    texts('<file>', 'shares held now, by asset; repeat it to add up several accounts'),
  ),
  lot: number('<shares>', 'default 1'),
  fixedFee: amount('for each order; default 0', 'A share of each trade goes to --fee'),
  ignoreFixedFees: toggle('pay them, but leave them out of the objective'),
  maxCash: amount('the most that may stay uninvested; default the price of a mean lot'),
} satisfies FileFlagsFor<PrepareOptions<'shares'>>);

export const strategyFlags = group('Strategies model', {
  keep: number('<count>', 'strategies kept, by Sharpe ratio; default 18'),
  holdOut: number('<share>', 'of the days, at the end, that fitting does not see; default 25%'),
  bits: number('<count>', 'for each strategy; default 7'),
  sharpeWeight: number('<number>', 'θ1; default 1. θ2 is --risk-aversion, default 100'),
  budgetWeight: number('<number>', "θ3, the QUBO's budget penalty; default: derived"),
} satisfies FlagsFor<PrepareOptions<'strategies'>>);

/** The model options of `plan` and `backtest`, which look ahead from earlier prices. */
export const forecastFlags = {
  ...group('Model', {
    model: choice('<name>', ['dynamic', 'shares'], 'default dynamic'),
    size: text('<size>', `plan in clusters and few units: ${SIZES}; default: every asset, in basis points`),
    periods: number('<count>', "how far each plan looks ahead; default 3, or the size's"),
    window: number('<days>', 'returns behind the estimates and the clusters; default a year'),
    riskAversion: number(
      '<number>',
      "the weight of variance against return over the same time; default 10, or the preset's, and 50 for whole shares",
    ),
    preset: choice('<name>', ['paper', 'stiff'], 'paper (risk aversion 1, fee 0.1%), or stiff (200, 1%)'),
    fee: readSeveralWith(
      'fee',
      feesIn,
      parsed(
        '<fraction or file>',
        "cost of trading, as 0.1% or 10 bp, or a file of rates by asset, perhaps with the columns buy and sell; default 0.1% or the preset's, and 0 for whole shares",
        numberOrPath,
      ),
    ),
    linearFees: toggle('has no effect here, as fees are always charged exactly'),
    clusters: parsed('<count>', 'plan in this many clusters: a number, elbow, or all for no clustering', toClusters),
    shrinkage: number(
      '<share>',
      'how far past means are pulled to their average; default: the share of their spread that is noise',
    ),
    forecasts: readWith(
      async (file, options) => (await import('../market/read/forecasts.js')).readForecastTable(file, options),
      text(
        '<file>',
        'your own yearly returns by date and asset, and perhaps by horizon; each is used from its date on',
      ),
    ),
    forecastHalfLife: number('<days>', 'rows of prices after which a forecast counts half; default: it does not fade'),
    holdings: sharesFlags.holdings,
    cash: amount(
      'cash to invest, as 50,000 or 50k, or if negative to raise by sales; it replaces the cash that --holdings lists, and makes the trades orders for whole shares; default 100000 for --model shares alone',
      'The share that may stay in cash goes to --cash-weight, as in 0:5%',
    ),
    cashWeight: parsed(
      '<min:max>',
      'the share of wealth that may stay in cash, as in 2%:10%; default 0:0',
      toCashWeight,
    ),
    cashRate: number('<rate>', 'yearly interest on cash; default 0'),
    keep: list('<names>', 'holdings that are not traded, with commas between; they need no prices'),
    minOrder: amount(
      'the smallest order, unless it closes a holding',
      'The least weight of a holding goes to --min-weight',
    ),
    lot: sharesFlags.lot,
  } satisfies FileFlagsFor<ModelChoice & Omit<Extract<ForecastOptions, { size?: string }>, 'model'>>),
  ...without(dynamicFlags, 'window', 'riskAversion', 'preset', 'fee', 'linearFees', 'clusters', 'start', 'fromCash'),
  ...without(sharesFlags, 'holdings', 'cash', 'lot'),
};
