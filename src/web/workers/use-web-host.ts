import { browserHost } from '../../browser/host.js';
import { KERNEL_NAMES, useHost, type KernelName } from '../../core/host.js';

/**
 * Sets this worker's host, with the kernels that it will need. They are fetched from beside the scripts, not embedded as
 * in `tensorfolio/browser`, so that the first view loads only its own.
 */
export async function useWebHost(names: readonly KernelName[] = KERNEL_NAMES): Promise<void> {
  const modules = await Promise.all(
    names.map(async (name) => {
      const response = await fetch(new URL(`${name}.wasm`, import.meta.url));
      return WebAssembly.compile(await response.arrayBuffer());
    }),
  );
  useHost(browserHost((name) => modules[names.indexOf(name)]));
}
