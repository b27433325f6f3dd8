// The flags that `plan` and `backtest` share.
import type { PriceTable } from '../market/prices.js';
import type { ForecastOptions } from '../trading/rebalancer.js';
import { group, text, type Flag, type Values } from './flag.js';
import { forecastFlags, type ModelChoice } from './model.js';
import { sourceFlags } from './prices.js';
import { loadOptions, valueFlags } from './values.js';
import type { Workspace } from './workspace.js';

export const tradingFlags = { ...forecastFlags, ...sourceFlags, ...valueFlags };

export const ordersFlag = (description: string): { orders: Flag<string> } =>
  group('Output', { orders: text('<file>', description) });

/**
 * The model's options, with the files that they name read in. `isUndated` is for a backtest, whose holdings are not of
 * the last day. Orders need the cash: where none is given, there is as much as the whole-shares model would start with.
 */
export async function tradingOptions(
  workspace: Workspace,
  flags: Values<typeof tradingFlags & ReturnType<typeof ordersFlag>>,
  prices: PriceTable,
  { isUndated = false } = {},
): Promise<ForecastOptions> {
  const { cash, keep, orders } = flags;
  const loaded: ModelChoice<NonNullable<ForecastOptions['model']>> = await loadOptions(
    workspace,
    flags,
    forecastFlags,
    prices,
    { cash, keep, isUndated },
  );
  const model: ForecastOptions = { ...loaded };
  if (orders === undefined) return model;
  const { cashOf } = await import('../problems/shares/prepare.js');
  return { ...model, cash: cashOf(model) };
}
