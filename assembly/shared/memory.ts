// Each kernel instance serves one job and is then dropped whole, so nothing is ever freed and new memory is zero.

export function allocate(bytes: usize): usize {
  return heap.alloc(bytes);
}

/** Allocates doubles, padded to a multiple of four as the vector arithmetic needs. */
export function doubles(count: i32): usize {
  return heap.alloc((<usize>((count + 3) & ~3)) << 3);
}

export function ints(count: i32): usize {
  return heap.alloc((<usize>count) << 2);
}

/** The address of double `index` of an array. */
export function at(array: usize, index: i32): usize {
  return array + ((<usize>index) << 3);
}

export function get(array: usize, index: i32): f64 {
  return load<f64>(array + ((<usize>index) << 3));
}

export function set(array: usize, index: i32, value: f64): void {
  store<f64>(array + ((<usize>index) << 3), value);
}

export function add(array: usize, index: i32, value: f64): void {
  const address = array + ((<usize>index) << 3);
  store<f64>(address, load<f64>(address) + value);
}

export function getInt(array: usize, index: i32): i32 {
  return load<i32>(array + ((<usize>index) << 2));
}

export function setInt(array: usize, index: i32, value: i32): void {
  store<i32>(array + ((<usize>index) << 2), value);
}

export function copy(to: usize, from: usize, count: i32): void {
  memory.copy(to, from, (<usize>count) << 3);
}
