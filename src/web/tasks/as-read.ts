import { quboFlags } from '../../flags/problem.js';
import { ordersFlag, tradingFlags, tradingOptions } from '../../flags/trading.js';
import type { Request } from '../settings/request.js';
import { Command } from './command.js';
import { problemIn } from './stored.js';

const FLAGS = { ...tradingFlags, ...quboFlags, ...ordersFlag('') };

async function contentOf(command: Command<typeof FLAGS>, { typed, files }: Request): Promise<object> {
  if (files.problem) {
    const problem = await problemIn(files.problem[0], command.values);
    return { problem: problem.kind === 'qubo' ? problem : problem.spec };
  }
  // Only Trade has a model, and it keeps the assets that start late or stop early.
  const prices = await command.prices({ keepPartial: 'model' in typed });
  return { prices, options: await tradingOptions(command.workspace, command.values, prices) };
}

/** A request's files as the readers took them, with all that those said, as JSON. */
export async function asRead(request: Request): Promise<Blob> {
  const command = new Command('plan', FLAGS, request);
  const content = await contentOf(command, request);
  const { cautions: warnings, notes } = command.remarks;
  const plain = (_: string, value: unknown): unknown =>
    ArrayBuffer.isView(value) ? [...(value as Float64Array)] : value;
  return new Blob([`${JSON.stringify({ ...content, warnings, notes }, plain)}\n`]);
}
