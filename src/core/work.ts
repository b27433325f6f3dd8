// One run of a large circuit takes seconds, as does building a large QUBO, and an abort arrives only when the event loop
// turns. So whatever may take long is a generator, which its caller can pause or give up between slices.

/** The usual slice of work between two pauses. */
const SLICE_NANOSECONDS = 4e6;

/** Work that yields before each of its slices, with a rough estimate of that slice's nanoseconds. Nothing runs until it is driven. */
export type Work<Result = void> = Generator<number, Result, void>;

/** Does some work without a pause. */
export function finish<Result>(work: Work<Result>): Result {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}

/** Covers 0 … count − 1 in order, by calls of `run`. Each of them takes about `nanoseconds`. */
export function* inSlices(count: number, nanoseconds: number, run: (first: number, end: number) => void): Work {
  const size = Math.ceil(SLICE_NANOSECONDS / nanoseconds);
  for (let first = 0; first < count; first += size) {
    const end = Math.min(count, first + size);
    yield (end - first) * nanoseconds;
    run(first, end);
  }
}

/** Visits each item, which takes about `nanoseconds` to make and to visit. It yields after each slice, as the items are not counted. */
export function* visiting<Item>(items: Iterable<Item>, nanoseconds: number, visit: (item: Item) => unknown): Work {
  let spent = 0;
  for (const item of items) {
    visit(item);
    if ((spent += nanoseconds) < SLICE_NANOSECONDS) continue;
    yield spent;
    spent = 0;
  }
  yield spent;
}

/** A task that cannot pause. Its estimate lets a caller with too little time leave it unbegun. */
export function* inOneSlice<Result>(nanoseconds: number, run: () => Result): Work<Result> {
  yield nanoseconds;
  return run();
}
