import { setTimeout as sleep } from 'node:timers/promises';
import { Redis } from 'ioredis';
import { expect, onTestFinished, test } from 'vitest';
import { hasRedis, startedCommand, startRedis } from '../../support/redis.js';
import { experiment } from './fixtures.js';

test('a worker whose Redis refuses commands says so once, backs off, and works again afterwards', async (context) => {
  context.skip(!hasRedis, 'redis-server is not installed');
  const redis = await startRedis();
  const client = new Redis(redis.url).on('error', () => undefined);
  await client.acl('SETUSER', 'default', '-@scripting');
  const worker = startedCommand('worker', '--queue', redis.url, '--threads', '2');
  onTestFinished(async () => void (client.disconnect(), await Promise.all([redis.stop(), worker.kill()])));

  await worker.says(/Redis refuses a command: NOPERM/);
  await sleep(2000);
  expect(Number(/errorstat_NOPERM:count=(\d+)/.exec(await client.info('errorstats'))[1])).toBeLessThan(20);
  const lines = worker.stderr.trim().split('\n');
  expect(lines).toEqual([...new Set(lines)]);

  await client.acl('SETUSER', 'default', '+@all');
  const { run } = experiment('sizes: XS\nsolvers: myopic\n');
  expect((await run('out', { queue: redis.url })).counts).toMatchObject({ computed: 1, failed: 0 });
  expect(await worker.kill('SIGINT')).not.toBeNull();
});
