import { readdirSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { servePage } from '../../src/node/page/server.js';
import { tensorfolio } from '../support/cli.js';
import { startPlay } from '../support/playground.js';
import { scratchFolder } from '../support/scratch.js';

async function served() {
  const { url, close } = await servePage(0);
  onTestFinished(close);
  return url;
}

/** Unlike fetch, this sends the path and the Host header as they are given. */
const statusOf = (url, options) =>
  new Promise((resolve, reject) =>
    request(url, options, (response) => resolve(response.resume().statusCode))
      .on('error', reject)
      .end(),
  );

test('the server gives the page and its kernels on loopback, and nothing else', async () => {
  const url = await served();
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
  expect(await (await fetch(`${url}?from=here`)).text()).toContain("default-src 'self'");
  expect((await fetch(`${url}dmrg.wasm`)).headers.get('content-type')).toBe('application/wasm');
  for (const path of ['/../index.js', '/%2e%2e/index.js', '/../../package.json', '/.inputs', '//main.js', '/%'])
    expect(await statusOf(url, { path }), path).toBe(404);
  expect(await statusOf(url, { method: 'POST' })).toBe(405);
});

test('the server answers only to its own names', async () => {
  const url = await served();
  expect(await statusOf(url, { headers: { host: 'localhost:9000' } })).toBe(200);
  for (const host of ['other.test', '127.0.0.1.other.test', 'other.localhost'])
    expect(await statusOf(url, { headers: { host } }), host).toBe(403);
});

test('a port that is in use, or is no port, is bad input', async () => {
  const { port } = new URL(await served());
  expect(await tensorfolio(['play', '--no-open', '--port', port])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(`--port: port ${port} is in use`),
  });
  await expect(servePage(70_000)).rejects.toThrow(/^port: found 70000/);
});

test('play prints its address, and Ctrl-C ends it without an error', async () => {
  const { url, close } = await startPlay();
  const { ok } = await fetch(url);
  expect([ok, await close()]).toEqual([true, 0]);
});

test('play --out writes the page beside what the folder holds', async () => {
  const cwd = scratchFolder({ 'site/mine.txt': 'kept' });
  expect(await tensorfolio(['play', '--out', 'site'], { cwd })).toMatchObject({ status: 0 });
  const built = readdirSync('dist/page').filter((name) => name !== '.inputs');
  expect(readdirSync(join(cwd, 'site')).sort()).toEqual([...built, 'mine.txt'].sort());
});
