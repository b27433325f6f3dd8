import { spawnSync } from 'node:child_process';
import * as tf from '@tensorflow/tfjs';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { InputError } from '../../../src/core/errors.js';
import { tfjsEngine } from '../../../src/simulator/tfjs/engine.js';
import { describeEngine, gibbs, randomCase } from './suite.js';

describeEngine('cpu');

describe('loading TensorFlow.js', () => {
  afterEach(() => {
    vi.unstubAllEnvs();
    vi.doUnmock('@tensorflow/tfjs-node');
    vi.doUnmock('@tensorflow/tfjs');
  });

  async function loadedLibrary(): Promise<unknown> {
    const loss = vi.fn(gibbs);
    (await randomCase(1, 1, loss)).engine.expectation(1);
    return loss.mock.calls[0][0].tf;
  }

  it('prints nothing', () => {
    const source = new URL('../../../src/', import.meta.url);
    const script = `
      import { Circuit } from '${source}circuit/circuit.ts';
      import { useHost } from '${source}core/host.ts';
      import { nodeHost } from '${source}node/host.ts';
      import { tfjsEngine } from '${source}simulator/tfjs/engine.ts';
      useHost(nodeHost);
      const circuit = new Circuit(1);
      const engine = (await tfjsEngine())(circuit.ry(0, circuit.parameter()));
      engine.prepare([1]);
      engine.gradient(1);`;
    const run = spawnSync(process.execPath, ['--import=tsx', '--input-type=module', '-e', script], {
      encoding: 'utf8',
    });
    expect(run).toMatchObject({ status: 0, stdout: '', stderr: '' });
  });

  it('leaves production mode as it was', async () => {
    await tfjsEngine();
    expect(tf.env().getBool('PROD')).toBe(false);
  });

  it.each([
    [undefined, '1'],
    ['0', '0'],
  ])('with the native log level at %s, loads at level %s and then puts it back', async (own, wanted) => {
    vi.stubEnv('TF_CPP_MIN_LOG_LEVEL', own);
    let seen;
    vi.doMock('@tensorflow/tfjs-node', () => ((seen = process.env.TF_CPP_MIN_LOG_LEVEL), { default: tf }));
    await tfjsEngine();
    expect([seen, process.env.TF_CPP_MIN_LOG_LEVEL]).toEqual([wanted, own]);
  });

  it('prefers the native package', async () => {
    const native = { ...tf };
    vi.doMock('@tensorflow/tfjs-node', () => ({ default: native }));
    expect((await loadedLibrary()) === native).toBe(true);
  });

  it('falls back when the native package imports but cannot run', async () => {
    vi.doMock('@tensorflow/tfjs-node', async () => {
      tf.registerBackend('broken', () => new tf.KernelBackend());
      await tf.setBackend('broken');
      return { default: tf };
    });
    await loadedLibrary();
    expect(tf.findBackendFactory('broken')).not.toBeNull();
    expect(tf.getBackend()).toBe('cpu');
  });

  it('says what to install when neither loads', async () => {
    vi.doMock('@tensorflow/tfjs', () => Promise.reject(new Error('not installed')));
    await expect(tfjsEngine()).rejects.toThrow(InputError);
    await expect(tfjsEngine()).rejects.toThrow('npm install @tensorflow/tfjs');
  });
});
