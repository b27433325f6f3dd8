// The file of orders that `plan` and `backtest` write.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../core/errors.js';
import { counted } from '../../core/wording.js';
import type { Document } from '../../report/document.js';
import type { TodaysPlan } from '../../trading/plan-today.js';
import type { Values } from '../../flags/flag.js';
import type { ordersFlag } from '../../flags/trading.js';
import { checkNotInput, type Inputs } from '../own-files.js';
import { inform, interruption, warn } from '../terminal.js';
import type { outputFlags } from './output.js';

type OrdersValues = Values<ReturnType<typeof ordersFlag> & typeof outputFlags> & Inputs;

function checkOrdersFile(flags: OrdersValues): void {
  if (flags.orders === '') throw new InputError({ path: 'orders', cause: 'this is empty', fix: 'Name a file' });
  checkNotInput(flags, 'orders', flags.orders);
}

/** The orders that a report holds, or else why there are none, as a clause. */
type Outcome = { report: Document } | { reason: string };

/** Why a plan has no orders, if it has none. */
export function planFailure({ status, stopped, conflict }: TodaysPlan): string | undefined {
  if (interruption.aborted || stopped === 'aborted') return 'the plan was interrupted';
  if (status !== 'infeasible') return undefined;
  return conflict ? 'no orders can meet the limits' : 'no orders were found that meet the limits';
}

/** Says that no orders were written, and that whatever orders lie where they would have gone are stale. */
function warnOfNoOrders({ orders, out, isInput }: OrdersValues, reason: string): void {
  if (orders !== undefined) warn(`${orders} was not written, as ${reason}.`);
  const places = [orders, out === undefined ? undefined : join(out, 'orders.csv')];
  for (const path of new Set(places))
    if (path !== undefined && existsSync(path) && !isInput(path))
      warn(`${path} is left from an earlier run. Its orders are stale: do not send them.`);
}

/** Does a command's work, and writes the orders that it ends with as CSV, if that was asked for. */
export async function writingOrders(flags: OrdersValues, work: () => Promise<Outcome>): Promise<void> {
  const { orders: file } = flags;
  checkOrdersFile(flags);
  const outcome = await work().catch((error: unknown) => {
    if (file !== undefined && existsSync(file)) warnOfNoOrders(flags, 'the command failed');
    throw error;
  });
  if ('reason' in outcome) return warnOfNoOrders(flags, outcome.reason);
  const table = outcome.report.tables.find(({ id }) => id === 'orders');
  if (!table) return warnOfNoOrders(flags, 'the result has no orders');
  if (file === undefined) return;
  const { writeAtomically } = await import('../../node/files.js');
  const { toCsv } = await import('../../report/forms/csv.js');
  await writeAtomically(file, toCsv(table, outcome.report.data));
  inform(`Wrote ${counted(table.rows.length, 'order')} to ${file}`);
}
