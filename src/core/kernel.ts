import { readFileSync } from 'node:fs';

/** A file that the build wrote. The path is the same seen from src/ and from dist/. */
export function builtFile(path: string): URL {
  return new URL(`../../dist/${path}`, import.meta.url);
}

const compiled = new Map<string, WebAssembly.Module>();

export function kernelModule(name: string): WebAssembly.Module {
  let module = compiled.get(name);
  if (!module) compiled.set(name, (module = new WebAssembly.Module(readFileSync(builtFile(`kernels/${name}.wasm`)))));
  return module;
}

/** An address in a kernel's memory. */
export type Pointer = number;

interface Heap {
  memory: WebAssembly.Memory;
  allocate(bytes: number): Pointer;
}

/**
 * One instance of assembly/NAME, with a memory of its own that is freed when the instance is dropped.
 * Allocation may move that memory, so take a view when it is needed and do not keep it.
 */
export class Kernel<Exports> {
  readonly call: Exports & Heap;

  constructor(name: string) {
    this.call = new WebAssembly.Instance(kernelModule(name)).exports as unknown as Exports & Heap;
  }

  /** Copies an array into the kernel's memory: into new room, unless told where. */
  put(values: Float64Array | Int32Array | Uint8Array, pointer = this.call.allocate(values.byteLength)): Pointer {
    this.bytes(pointer, values.byteLength).set(new Uint8Array(values.buffer, values.byteOffset, values.byteLength));
    return pointer;
  }

  doubles(pointer: Pointer, length: number): Float64Array {
    return new Float64Array(this.call.memory.buffer, pointer >>> 0, length);
  }

  ints(pointer: Pointer, length: number): Int32Array {
    return new Int32Array(this.call.memory.buffer, pointer >>> 0, length);
  }

  bytes(pointer: Pointer, length: number): Uint8Array {
    return new Uint8Array(this.call.memory.buffer, pointer >>> 0, length);
  }
}
