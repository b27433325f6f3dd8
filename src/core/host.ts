/** The WebAssembly kernels, each built from the folder of its name in assembly/. */
export const KERNEL_NAMES = [
  'circuit',
  'dense',
  'directions',
  'distances',
  'dmrg',
  'flips',
  'scan',
  'shots',
  'statevector',
  'supports',
  'swaps',
  'tabu',
  'transfers',
  'tree',
] as const;

export type KernelName = (typeof KERNEL_NAMES)[number];

/** The work that may go to another thread. A host's threads know the function behind each name. */
export type JobName =
  | 'tabu sweeps'
  | 'transfer walks'
  | 'support walk'
  | 'tree search'
  | 'holding tree'
  | 'flip reads'
  | 'period circuits'
  | 'side anneals'
  | 'comparison cell'
  | 'comparison bound'
  | 'ansatz trial'
  | 'ansatz diagnosis'
  | 'grid cell';

/** A function that may run on another thread. Its input and output are plain data. */
export interface Job<Input, Output> {
  name: JobName;
  run(input: Input, signal?: AbortSignal): Output | Promise<Output>;
}

/** Threads that run jobs. Close them after use. */
export interface Threads {
  run<Input, Output>(job: Job<Input, Output>, input: Input): Promise<Output>;
  /** Resolves when the jobs given so far are on their way, so that the caller may then block its own thread. */
  dispatched(): Promise<void>;
  close(): Promise<void>;
}

/** All that the library needs from the place where it runs. node/host.ts and browser/host.ts each supply one. */
export interface Host {
  kernel(name: KernelName): WebAssembly.Module;
  /** Lets the event loop turn, so that an abort or a message can arrive. */
  nextTurn(): Promise<void>;
  /** How many threads can work at once. */
  cores: number;
  /** Whether this thread may load a native add-on. One that is not thread-safe must stay on a single thread. */
  loadsAddOns?: boolean;
  /** An abort reaches the running jobs as their own signal, so that they can return what they have. */
  openThreads(count: number, signal?: AbortSignal): Threads;
  /** Starts a thread that shares the passes over a statevector in `memory`, and gives the way to end it. */
  startStatevectorHelper?(memory: WebAssembly.Memory): () => void;
  /** Tells the programmer of a mistake that does not stop the work. The library itself never prints. */
  warn(message: string): void;
  /** The text of a user's file, gzipped or not. */
  readText(file: string): Promise<string>;
  /** The solver in a user's file: a module or a program. solver/solver.ts has its type. */
  loadSolver(file: string): Promise<object>;
  /** The ansatz in a user's file. circuit/ansatz.ts has the types of its arguments. */
  loadAnsatz(file: string): Promise<(circuit: never, context: never) => void>;
}

let current: Host | undefined;

/** Each entry point, and each thread, calls this once before any other work. */
export function useHost(chosen: Host): void {
  current = chosen;
}

export function useHostUnlessSet(fallback: Host): void {
  current ??= fallback;
}

export function host(): Host {
  if (!current) throw new Error('No host is set: call useHost before using the library');
  return current;
}
