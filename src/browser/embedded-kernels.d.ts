import type { KernelName } from '../core/host.js';

/** Each kernel's WebAssembly, in base64. scripts/embed-kernels.mjs writes the module itself, in dist/. */
export declare const EMBEDDED_KERNELS: Record<KernelName, string>;
