import { readFileSync } from 'node:fs';
import type { KernelName } from '../core/host.js';
import { builtFile } from './built-files.js';

const compiled = new Map<KernelName, WebAssembly.Module>();

/** A kernel that the build wrote, compiled once for each thread. */
export function loadKernel(name: KernelName): WebAssembly.Module {
  if (!compiled.has(name)) compiled.set(name, new WebAssembly.Module(readFileSync(builtFile(`kernels/${name}.wasm`))));
  return compiled.get(name)!;
}
