// The Trade view's settings and files, as the options of `plan` and `backtest` and as their flags.
import { InputError } from '../../core/errors.js';
import type { InputFile } from '../../core/input-file.js';
import { quoted } from '../../core/wording.js';
import type { PriceTable } from '../../market/prices.js';
import { readAssetValues, readExpectedReturns } from '../../market/read/asset-values.js';
import { readFees } from '../../market/read/fees.js';
import { readForecastTable } from '../../market/read/forecasts.js';
import { GROUP_LIMIT_FORM, parseGroupLimit } from '../../market/read/group-limit.js';
import { readGroups } from '../../market/read/groups.js';
import { readHoldings, type HoldingsOptions } from '../../market/read/holdings.js';
import type { ValueOptions } from '../../market/read/value-rows.js';
import { cashOf } from '../../problems/shares/prepare.js';
import type { Values } from '../settings/field.js';
import { READING, TRADE_MODEL, tradeFields } from '../settings/fields.js';
import { flags, numberIn, optionsOf, type Options } from '../settings/options.js';
import { tradeFiles, type TradeFile } from '../settings/trade-files.js';
import { inputFile } from './input-file.js';
import { pathOf, type Source } from './prices.js';

export interface TradeInput {
  source: Source;
  values: Values;
  files: Partial<Record<TradeFile, File>>;
}

/** For each file, the options that it gives. */
const READERS: Record<TradeFile, (file: InputFile, options: HoldingsOptions) => Promise<object>> = {
  holdings: readHoldings,
  forecasts: async (file, options) => ({ forecasts: await readForecastTable(file, options) }),
  expectedReturns: async (file, options) => ({ expectedReturns: await readExpectedReturns(file, options) }),
  fee: readFees,
  groups: async (file, options) => ({ groups: await readGroups(file, options) }),
  benchmark: async (file, options) => ({
    benchmark: Object.fromEntries(await readAssetValues(file, { ...options, meaning: 'weights' })),
  }),
};

function groupLimitIn(text: string): NonNullable<ReturnType<typeof parseGroupLimit>> {
  const limit = parseGroupLimit(text, (end) => numberIn('groupLimit', end.trim()));
  if (limit) return limit;
  throw new InputError({ path: 'groupLimit', cause: `${quoted(text)} is not a limit`, fix: GROUP_LIMIT_FORM });
}

/** The cash is always set, so that every plan comes with orders. */
export async function tradeOptions(
  { source, values, files }: TradeInput,
  prices: PriceTable,
  onWarning: (warning: string) => void,
): Promise<{ model: Options; words: string[] }> {
  const { groupLimit = '', ...typed } = optionsOf([TRADE_MODEL, ...tradeFields(values.model)], values);
  const { decimal, dateOrder } = optionsOf(READING, source.values) as ValueOptions;
  const [model, paths]: Options[] = [{ ...typed }, {}];
  const options = { prices, borrowed: { decimal, dateOrder }, cash: model.cash as number | undefined, onWarning };
  for (const { key } of tradeFiles(values.model)) {
    const file = files[key];
    if (!file) continue;
    Object.assign(model, await READERS[key](inputFile(file), options));
    paths[key] = pathOf(file);
  }
  model.cash = cashOf(model);
  const limits = String(groupLimit)
    .split(';')
    .map((text) => text.trim())
    .filter(Boolean);
  if (limits.length > 0) model.groupLimit = Object.fromEntries(limits.map(groupLimitIn));
  return {
    model,
    words: [...flags({ ...typed, ...paths, cash: model.cash }), ...limits.flatMap((text) => ['--group-limit', text])],
  };
}
