// What the two ends of the Redis queue share: queue-run.ts adds cells, and queue-worker.ts runs them.
import { unescape } from 'node:querystring';
import { Redis } from 'ioredis';
import { isSolverPath } from '../../catalogue/solvers.js';
import { InputError } from '../../core/errors.js';
import { ANSATZE } from '../../vqe/circuits/ansatze.js';
import type { GridCell } from './grid-cell.js';

export const QUEUE = 'tensorfolio';
export const sourceKey = (hash: string): string => `tensorfolio:source:${hash}`;

export interface JobData {
  release: string;
  cell: GridCell;
}

export type Message = ((message: string) => void) | undefined;

/** A message from Redis may repeat a command's arguments, and so the password of its address. */
export function withoutPassword(message: string, address: string): string {
  const { password } = new URL(address);
  return password ? message.replaceAll(password, '[hidden]').replaceAll(unescape(password), '[hidden]') : message;
}

/** Connects to Redis. The first attempt must succeed; later it reconnects for ever. No message shows the password. */
export async function connect(address: string, onMessage: Message): Promise<Redis> {
  const url = URL.canParse(address) ? new URL(address) : undefined;
  if (!url || !['redis:', 'rediss:'].includes(url.protocol))
    throw new InputError({ path: 'queue', cause: 'this is not a Redis address', fix: 'Write it as redis://host:6379' });
  let [connected, reason] = [false, ''];
  const redis = new Redis(address, {
    lazyConnect: true,
    maxRetriesPerRequest: null,
    retryStrategy: (tries) => (connected ? Math.min(100 * tries, 2000) : null),
  });
  redis.on('error', (error) => (reason = withoutPassword(error.message, address)));
  await redis.connect().catch(() => {
    throw new InputError({
      path: 'queue',
      cause: `Redis at ${url.host} cannot be reached: ${reason}`,
      fix: 'Start it, or correct the address',
    });
  });
  connected = true;
  redis.on('ready', () => onMessage?.(`Reconnected to Redis at ${url.host}.`));
  return redis;
}

export const aborted = (signal?: AbortSignal): Promise<void> =>
  new Promise((resolve) =>
    signal?.aborted ? resolve() : signal?.addEventListener('abort', () => resolve(), { once: true }),
  );

/** Whether options name an ansatz module at any depth, alone or in a list. */
function namesAnsatzModule(options: unknown): boolean {
  if (typeof options !== 'object' || options === null) return false;
  return Object.entries(options).some(
    ([key, value]) =>
      (key === 'ansatz' && [value].flat().some((each) => typeof each === 'string' && !Object.hasOwn(ANSATZE, each))) ||
      namesAnsatzModule(value),
  );
}

/** The kind of user's code that a cell would run, if any. A worker runs none. */
export function codeIn({ solver, options, target }: GridCell): string | undefined {
  if (typeof solver !== 'string' || isSolverPath(solver)) return 'solver of your own';
  return namesAnsatzModule([options, target]) ? 'ansatz module' : undefined;
}
