import { host, type KernelName } from './host.js';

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

  constructor(name: KernelName) {
    this.call = new WebAssembly.Instance(host().kernel(name)).exports as unknown as Exports & Heap;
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
