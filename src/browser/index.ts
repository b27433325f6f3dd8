/**
 * The library for a page or a web worker: all of the other entry points that needs no Node. It runs on the calling thread.
 *
 * @module tensorfolio/browser
 */
import { useHostUnlessSet, type KernelName } from '../core/host.js';
import { EMBEDDED_KERNELS } from './embedded-kernels.js';
import { browserHost } from './host.js';

const compiled = new Map<KernelName, WebAssembly.Module>();

/** The kernels are text inside a module, since bundlers have no common way to carry a file. Each compiles at first use. */
function embeddedKernel(name: KernelName): WebAssembly.Module {
  if (!compiled.has(name))
    compiled.set(
      name,
      new WebAssembly.Module(Uint8Array.from(atob(EMBEDDED_KERNELS[name]), (byte) => byte.charCodeAt(0))),
    );
  return compiled.get(name)!;
}

// A server that renders pages may import both entry points, and then keeps its threads and files.
useHostUnlessSet(browserHost(embeddedKernel));

export * from '../portable.js';
export * from '../portable-circuit.js';
export * from '../portable-tensor.js';
