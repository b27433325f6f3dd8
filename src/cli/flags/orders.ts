// The file of orders that `plan` and `backtest` write.
import { InputError } from '../../core/errors.js';
import { counted } from '../../core/wording.js';
import type { Document } from '../../report/document.js';
import type { ForecastOptions } from '../../trading/rebalancer.js';
import { group, text, type Flag, type Values } from '../flag.js';
import { checkNotInput, type Inputs } from '../own-files.js';
import { inform, warn } from '../terminal.js';

export const ordersFlag = (description: string): { orders: Flag<string> } =>
  group('Output', { orders: text('<file>', description) });

type OrdersValues = Values<ReturnType<typeof ordersFlag>> & Inputs;

export function checkOrdersFile(flags: OrdersValues): void {
  if (flags.orders === '') throw new InputError({ path: 'orders', cause: 'this is empty', fix: 'Name a file' });
  checkNotInput(flags, 'orders', flags.orders);
}

/** Orders need the cash. Where none is given, there is as much as the whole-shares model would start with. */
export async function withCashForOrders({ orders }: OrdersValues, model: ForecastOptions): Promise<ForecastOptions> {
  if (orders === undefined) return model;
  const { cashOf } = await import('../../problems/shares/prepare.js');
  return { ...model, cash: cashOf(model) };
}

/** Writes the orders of a report as CSV, if that was asked for. A plan that breaks its limits has no `report` to take them from. */
export async function writeOrders({ orders: file }: OrdersValues, report: Document | undefined): Promise<void> {
  if (file === undefined) return;
  const table = report?.tables.find(({ id }) => id === 'orders');
  if (!report || !table)
    return warn(`${file} was not written, as there is no feasible plan. Any file of that name is from an earlier run.`);
  const { writeAtomically } = await import('../../node/files.js');
  const { toCsv } = await import('../../report/forms/csv.js');
  await writeAtomically(file, toCsv(table, report.data));
  inform(`Wrote ${counted(table.rows.length, 'order')} to ${file}`);
}
