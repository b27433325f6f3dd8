import { spawnSync } from 'node:child_process';
import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { prepare, solve, syntheticMarket } from '../../../src/index.js';
import { MAIN } from '../../support/cli.js';
import { peerPath } from '../../support/peers.js';
import { scratchFolder } from '../../support/scratch.js';

const PATH = peerPath('dimod');

test('the example that wraps a dimod sampler finds the optimum of a small problem', ({ skip }) => {
  skip(PATH === undefined, 'dimod is not installed; .ci/install-peers installs it');
  const solver = 'experiments/solvers/dimod-sampler.py';
  const flags = [
    '--preset',
    'stiff',
    '--sizes',
    'XS',
    '--solvers',
    solver,
    '--seeds',
    '2',
    '--cutoff',
    'none',
    '--json',
  ];
  const command = [MAIN, 'compare', ...flags, '--set', `${solver}.reads=30`];
  const { cells } = JSON.parse(spawnSync(process.execPath, command, { env: { PATH }, encoding: 'utf8' }).stdout);
  const solved = { outcome: 'solved', result: { gap: 0, details: { answers: 30 } } };
  expect(cells.filter((cell) => cell.solver === 'dimod-sampler.py')).toMatchObject([solved, solved]);
});

test.each([
  [`yes '{"bits": [1, 1, 0, 1, 1, 0]}'`, 'over 200,000 answers'],
  ['cat /dev/zero >&2', 'over 256 MiB'],
])('a program that floods its output fails: %s', async (body, words) => {
  const solver = join(scratchFolder({ 'flood.sh': `#!/bin/sh\n${body}` }), 'flood.sh');
  chmodSync(solver, 0o755);
  await expect(solve(prepare(syntheticMarket(), { size: 'XS' }), { solver })).rejects.toThrow(words);
});
