import { useHost, type KernelName } from '../../core/host.js';
import { webHost } from '../host.js';

/** Sets this worker's host. The build puts the kernels beside the scripts. */
export async function useWebHost(names?: KernelName[]): Promise<void> {
  useHost(await webHost((name) => new URL(`${name}.wasm`, import.meta.url), names));
}
