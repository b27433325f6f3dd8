import { expect, test } from 'vitest';
import { tensorfolio } from '../support/cli.js';
import { scratchFile } from '../support/scratch.js';

test('prepare feeds solve, which shows dated holdings and trades', async () => {
  const file = scratchFile('p.json', (await tensorfolio(['prepare', '--size', 'XS'])).stdout);
  const { stdout } = await tensorfolio(['solve', file]);
  expect(stdout).toMatch(/Proven optimal[^]*Holdings[^]*2015-01-29[^]*Trades[^]*Synthetic data[^]*auto chose exact/);
});
