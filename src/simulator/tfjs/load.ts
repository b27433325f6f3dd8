import { InputError, messageOf } from '../../core/errors.js';
import { host } from '../../core/host.js';
import type { TensorFlow } from './circuit.js';

/**
 * TensorFlow.js with its native back end if that works, else in pure JavaScript. tfjs-node fills a static table without a
 * lock, and two threads that do so at once crash the process, so only the main thread loads it.
 * The result is untyped so that the declarations compile without these optional packages.
 */
export async function loadTensorFlow(): Promise<unknown> {
  const native = host().loadsAddOns && (await withoutNativeBanner(() => load('@tensorflow/tfjs-node')).catch(() => {}));
  if (native) return native;
  return load('@tensorflow/tfjs').catch((error: unknown) => {
    throw new InputError({
      cause: `the TensorFlow.js engine cannot load @tensorflow/tfjs (${messageOf(error).split('\n')[0]})`,
      fix: 'Run "npm install @tensorflow/tfjs", or "npm install @tensorflow/tfjs-node" for the native back end',
    });
  });
}

async function load(name: string): Promise<TensorFlow> {
  // Bundlers are to leave this optional package alone.
  const { default: tf } = (await import(/* @vite-ignore */ /* webpackIgnore: true */ name)) as { default: TensorFlow };
  try {
    runQuietly(tf);
  } catch (error) {
    // On Node 23 and later tfjs-node imports, then fails. The packages share one registry, which still prefers it.
    await tf.setBackend('cpu');
    throw error;
  }
  return tf;
}

/**
 * Native TensorFlow prints notices as it loads, and only an environment variable stops them. It reads that variable once,
 * so the environment is put back afterwards. A level that the user has set is kept, and warnings and errors still show.
 */
async function withoutNativeBanner<T>(loading: () => Promise<T>): Promise<T> {
  const environment = globalThis.process?.env;
  if (!environment || environment.TF_CPP_MIN_LOG_LEVEL !== undefined) return loading();
  environment.TF_CPP_MIN_LOG_LEVEL = '1';
  try {
    return await loading();
  } finally {
    delete environment.TF_CPP_MIN_LOG_LEVEL;
  }
}

/** Runs one operation. The pure back end prints a banner at its first, unless in production mode. */
function runQuietly(tf: TensorFlow): void {
  const production = tf.env().getBool('PROD');
  tf.env().set('PROD', true);
  try {
    tf.tidy(() => void tf.sum(tf.reshape([1, 2], [2, 1])).dataSync());
  } finally {
    tf.env().set('PROD', production);
  }
}
