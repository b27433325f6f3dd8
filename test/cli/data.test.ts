import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';
import { download } from '../../src/node/download/download.js';
import { tensorfolio, tensorfolioJson } from '../support/cli.js';
import { scratchFolder } from '../support/scratch.js';
import { sharedData } from '../support/shared.js';

async function serve(content) {
  const requests = [];
  const server = createServer(({ url }, response) => {
    requests.push(url);
    const body = content(url);
    response.writeHead(body ? 200 : 404).end(body);
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => void server.close().closeAllConnections());
  return { url: `http://127.0.0.1:${server.address().port}`, requests };
}

test('a file is downloaded once, and again if the cache is damaged', async () => {
  const { url, requests } = await serve(() => gzipSync(' abc\r\n\r\n'));
  // The SHA-256 of "abc", from FIPS 180-4.
  const checksum = 'ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad';
  const set = { name: 'set', origin: url, files: [{ path: 'a.gz', checksum }] };
  const cache = scratchFolder({});
  const path = await download(set, { cache });
  await download(set, { cache });
  expect([path, requests]).toEqual([join(cache, 'set/a.gz'), ['/a.gz']]);
  writeFileSync(path, 'abd');
  await download(set, { cache });
  expect(requests).toHaveLength(2);
});

test('a wrong download, a missing one and an unknown set are errors, and leave nothing', async () => {
  const { url } = await serve((path) => path.includes('ftse100') && 'Date,A\n');
  const cache = scratchFolder({});
  const fetched = (name) => tensorfolio(['data', name, '--cache', cache, '--mirror', url]);
  expect(await fetched('ftse100')).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining('checksum'),
  });
  expect(await fetched('us20')).toMatchObject({ status: 1, stderr: expect.stringContaining('404') });
  expect(await fetched('ftse')).toMatchObject({ status: 2, stderr: expect.stringContaining('ftse100, us20') });
  expect(readdirSync(cache)).toEqual([]);
  expect((await tensorfolio(['data', '--cache', cache])).stdout).toContain('CC BY 4.0');
});

test('true copies pass the pinned checksums', async (context) => {
  context.skip(!existsSync(sharedData('')), 'the third-party data is absent');
  const prices = { ftse100: 'prices/ftse100-2000-2023.csv.gz', us20: 'prices/us20-1990-2022.csv.gz' };
  const { url } = await serve((path) => readFileSync(sharedData(prices[path.split('/')[1]] ?? path.slice(1))));
  const sets = await tensorfolioJson([
    'data',
    'ftse100',
    'us20',
    'qoblib',
    'or-library',
    '--cache',
    scratchFolder({}),
    '--mirror',
    url,
  ]);
  expect(sets.map(({ cached, files }) => [cached, files.length])).toEqual([1, 1, 24, 10].map((count) => [true, count]));
});
