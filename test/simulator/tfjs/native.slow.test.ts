import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, beforeEach, describe, expect, it, vi } from 'vitest';
import { buildBesideTfjsNode, TFJS_NODE } from '../../support/peers.js';
import { scratchFolder } from '../../support/scratch.js';
import { describeEngine } from './suite.js';

beforeEach(({ skip }) => skip(!TFJS_NODE, 'tfjs-node is not installed; .ci/install-peers installs it'));

// The package is the real one. It lies outside the project, where the engine's import would not find it.
beforeAll(() => vi.doMock('@tensorflow/tfjs-node', () => ({ default: createRequire(import.meta.url)(TFJS_NODE) })));
afterAll(() => vi.doUnmock('@tensorflow/tfjs-node'));

describeEngine('tensorflow');

describe('the command, with tfjs-node installed beside it', () => {
  const COMPARE =
    'compare --sizes XS --solvers vqe --set vqe.engine=tfjs --set vqe.iterations=5 --set vqe.restarts=1 --json';

  function compare(dist: string, threads: number, env = {}) {
    const args = [join(dist, 'cli/main.js'), ...COMPARE.split(' '), '--threads', String(threads)];
    const { status, stdout, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8', env });
    expect(status, stderr).toBe(0);
    const results = JSON.parse(stdout).cells.map(({ result }) => result);
    return { details: results.filter(({ solver }) => solver === 'vqe').map(({ details }) => details), stderr };
  }

  it.each([1, 2])('trains as the plain back end does, and prints no banner, on %i threads', (threads) => {
    const [native, plain] = [compare(buildBesideTfjsNode(scratchFolder()), threads), compare('dist', 1)];
    expect(native.stderr).toBe('');
    expect(native.details).toMatchObject([{ engine: 'tfjs', tfjsBackend: 'tensorflow' }]);
    expect(plain.details).toMatchObject([{ engine: 'tfjs', tfjsBackend: 'cpu' }]);
    expect(native.details[0].trained.energy).toBeCloseTo(plain.details[0].trained.energy, 3);
  });

  it('keeps the native back end, which is not thread-safe, off worker threads', () => {
    const dist = pathToFileURL(buildBesideTfjsNode(scratchFolder())).href;
    const script = `import('${dist}/index.js').then(async ({ prepare, solve, syntheticMarket }) => {
      const options = { engine: 'tfjs', iterations: 2, restarts: 1 };
      const { details } = await solve(prepare(syntheticMarket(), { size: 'XS' }), { solver: 'vqe', options });
      console.log(details.tfjsBackend);
    })`;
    const printed = (code) => spawnSync(process.execPath, ['-e', code], { encoding: 'utf8' }).stdout.trim();
    expect(printed(script)).toBe('tensorflow');
    expect(printed(`new worker_threads.Worker(${JSON.stringify(script)}, { eval: true })`)).toBe('cpu');
  });

  it("shows TensorFlow's notices to a user who asks for them", () => {
    const { stderr } = compare(buildBesideTfjsNode(scratchFolder()), 1, { TF_CPP_MIN_LOG_LEVEL: '0' });
    expect(stderr).toContain(': I tensorflow/');
  });
});
