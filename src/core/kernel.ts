import { host, type KernelName } from './host.js';

/** An address in a kernel's memory. */
export type Pointer = number;

type KernelArray = Float64Array | Int32Array | Uint8Array;

/** The types that a record's field may have in a kernel. An enum is an `i32`, and an address a `usize`. */
type FieldType = 'i32' | 'usize' | 'f64';

/**
 * Where the fields of a kernel's class lie in memory, so that both sides can use their names. Declare it with literals,
 * as `new RecordLayout('tree/period.ts', 'Period', { assets: 'i32', … })`: test/core/kernel.test.ts finds every such
 * declaration, and checks its names, types and order against that class of that file in assembly/.
 */
export class RecordLayout<Field extends string> {
  /** From one record of an array to the next: `offsetof<Class>()` in the kernel. */
  readonly bytes: number = 0;
  private readonly fields: { name: Field; isDouble: boolean; offset: number }[] = [];

  constructor(_file: string, _className: string, types: Record<Field, FieldType>) {
    for (const [name, type] of Object.entries(types) as [Field, FieldType][]) {
      const size = type === 'f64' ? 8 : 4;
      const offset = size * Math.ceil(this.bytes / size);
      this.fields.push({ name, isDouble: type === 'f64', offset });
      this.bytes = offset + size;
    }
  }

  /** Sets the given fields of record `index`, in an array that begins where `memory` does. */
  write(memory: DataView, index: number, values: Partial<Record<Field, number>>): void {
    for (const { name, isDouble, offset } of this.fields) {
      const value = values[name];
      if (value === undefined) continue;
      if (isDouble) memory.setFloat64(index * this.bytes + offset, value, true);
      else memory.setInt32(index * this.bytes + offset, value, true);
    }
  }

  read(memory: DataView, index: number): Record<Field, number> {
    const values = this.fields.map(({ name, isDouble, offset }) => {
      const at = index * this.bytes + offset;
      return [name, isDouble ? memory.getFloat64(at, true) : memory.getInt32(at, true)];
    });
    return Object.fromEntries(values);
  }
}

export interface Heap {
  memory: WebAssembly.Memory;
  allocate(bytes: number): Pointer;
}

/**
 * One instance of assembly/NAME, with a memory of its own that is freed when the instance is dropped.
 * Allocation may move that memory, so take a view when it is needed and do not keep it.
 */
export class Kernel<Exports> {
  readonly call: Exports & Heap;
  private readonly rooms = new Map<string, { pointer: Pointer; bytes: number }>();

  constructor(name: KernelName) {
    this.call = new WebAssembly.Instance(host().kernel(name)).exports as unknown as Exports & Heap;
  }

  /** Copies an array into the kernel's memory: into new room, unless told where. */
  put(values: KernelArray, pointer = this.call.allocate(values.byteLength)): Pointer {
    this.bytes(pointer, values.byteLength).set(new Uint8Array(values.buffer, values.byteOffset, values.byteLength));
    return pointer;
  }

  /** Room that serves each later call with this name too, while it is large enough. It may hold old data. */
  room(name: string, bytes: number): Pointer {
    const old = this.rooms.get(name);
    if (old && bytes <= old.bytes) return old.pointer;
    // Nothing is ever freed, so a room that must grow grows by half at least.
    const size = Math.max(bytes, Math.ceil(1.5 * (old?.bytes ?? 0)));
    this.rooms.set(name, { pointer: this.call.allocate(size), bytes: size });
    return this.rooms.get(name)!.pointer;
  }

  /** Copies a record and its arrays over the last one that had this name. */
  replaceRecord<Field extends string>(
    name: string,
    layout: RecordLayout<Field>,
    record: Partial<Record<NoInfer<Field>, number | KernelArray>>,
  ): Pointer {
    const values = (Object.entries(record) as [Field, number | KernelArray][]).map(([field, value]) => [
      field,
      typeof value === 'number' ? value : this.put(value, this.room(`${name}.${field}`, value.byteLength)),
    ]);
    const pointer = this.room(name, layout.bytes);
    layout.write(this.view(pointer), 0, Object.fromEntries(values));
    return pointer;
  }

  /** Copies one record, or an array of them, into new room. An array as a field's value is copied too, and its address stored. */
  putRecords<Field extends string>(
    layout: RecordLayout<Field>,
    records: Record<NoInfer<Field>, number | KernelArray> | Record<NoInfer<Field>, number | KernelArray>[],
  ): Pointer {
    const list = Array.isArray(records) ? records : [records];
    const pointer = this.call.allocate(layout.bytes * list.length);
    list.forEach((record, index) => {
      const values: Partial<Record<Field, number>> = {};
      for (const name of Object.keys(record) as Field[]) {
        const value = record[name];
        values[name] = typeof value === 'number' ? value : this.put(value);
      }
      layout.write(this.view(pointer), index, values);
    });
    return pointer;
  }

  /** The memory from `pointer` on, for a layout's `write` and `read`. */
  view(pointer: Pointer): DataView {
    return new DataView(this.call.memory.buffer, pointer >>> 0);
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
