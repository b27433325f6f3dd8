import { InputError } from '../core/errors.js';
import type { Host } from '../core/host.js';

/** A host for a page or a web worker. It has one thread, and no files. */
export function browserHost(kernel: Host['kernel']): Host {
  return {
    kernel,
    // A message turns the event loop at once, where a timer would wait for 4 ms.
    nextTurn: () =>
      new Promise((resolve) => {
        const { port1, port2 } = new MessageChannel();
        port1.onmessage = () => resolve(port1.close());
        port2.postMessage(undefined);
      }),
    cores: 1,
    openThreads: (_count, signal) => ({
      run: async (job, input) => job.run(input, signal),
      dispatched: async () => undefined,
      close: async () => undefined,
    }),
    // eslint-disable-next-line no-console -- a page has no other place for a warning
    warn: (message) => console.warn(message),
    async readText(file) {
      throw new InputError({ file, cause: 'a page cannot read files', fix: 'Choose a device by its name' });
    },
    async loadSolver(file) {
      throw new InputError({ file, cause: 'a page cannot read files', fix: 'Give the solver as an object' });
    },
    async loadAnsatz(file) {
      throw new InputError({
        file,
        cause: 'a page cannot read files',
        fix: 'Give the ansatz as a function or as OpenQASM text',
      });
    },
  };
}
