// Shares a solver's reads among threads. Each read has its own random stream, and their answers are offered in the order
// of the reads, so a fixed amount of work gives the same answer at any number of threads.
import { range, sum } from '../../core/arrays.js';
import type { Job } from '../../core/host.js';
import { Random } from '../../core/random.js';
import { judge, qubitCount, type Problem } from '../../problems/problem.js';
import type { Encoding } from '../../qubo/encode.js';
import { energy } from '../../qubo/qubo.js';
import { Clock } from '../../core/clock.js';
import { encoderInTime, NO_QUBO_YET } from '../../solver/encode-in-time.js';
import { idleIfBare } from '../../solver/idle-settings.js';
import { Run } from '../../solver/run.js';
import { Samples, type SampleDetails } from '../../solver/samples.js';
import type { Outcome } from '../../solver/solver.js';
import { digitalRead, metropolisRead, pathIntegralRead } from './anneal.js';
import { bifurcationRead } from './bifurcate.js';
import { ATTEMPTS_A_SECOND, defaultReads, PLANNED_SHARE, type DefaultWork } from './defaults.js';
import type { Read, ReadOutcome, Tally } from './read.js';
import { reheatRead } from './reheat.js';

const METHODS = { metropolisRead, digitalRead, pathIntegralRead, bifurcationRead, reheatRead };

type MethodName = keyof typeof METHODS;
type OptionsOf<Name extends MethodName> = Parameters<(typeof METHODS)[Name]>[0]['options'];

/** One thread's reads. Without `sweeps` they share the time that is left. */
interface Share {
  method: MethodName;
  problem: Problem;
  options: unknown;
  numbers: number[];
  sweeps?: number;
}

/** What a solver that flips bits adds to a result. */
export type FlipDetails = SampleDetails & {
  qubits: number;
  flipAttempts: number;
  flipSeconds: number;
  penalties: Encoding['penalties'];
};

interface ShareOutcome {
  /** Absent if the run stopped before it was built. */
  encoding?: Encoding;
  tallies: ReadOutcome[];
}

async function runShare({ method, problem, options, numbers, sweeps }: Share, run: Run): Promise<ShareOutcome> {
  const encode = encoderInTime(problem, run);
  const encoding = await encode();
  if (!encoding) return { tallies: [] };
  const tallies: ReadOutcome[] = [];
  for (const [k, number] of numbers.entries()) {
    if (k > 0 && (await run.shouldStop())) break;
    const length = sweeps ? { sweeps } : { seconds: run.share(PLANNED_SHARE / (numbers.length - k)).secondsLeft };
    const read = { problem, run, options, encoding, encode, number, random: new Random(run.seed, number - 1), length };
    tallies.push(await METHODS[method](read as Read<never>));
  }
  return { tallies, encoding };
}

export const flipReads: Job<
  Share & { seed: number; deadline: number },
  { answer?: Int32Array; tallies: ReadOutcome[] }
> = {
  name: 'flip reads',
  async run({ seed, deadline, ...share }, signal) {
    const run = new Run(share.problem, { seed, ...Clock.until(deadline, signal).stops });
    const { tallies } = await runShare(share, run);
    return { answer: run.best?.answer, tallies };
  },
};

export async function runReads<Name extends MethodName>(
  method: Name,
  problem: Problem,
  run: Run,
  options: OptionsOf<Name> & { reads?: number; sweeps?: number },
  { replicas = 1, ...work }: DefaultWork,
): Promise<Outcome<FlipDetails>> {
  const qubits = qubitCount(problem);
  const bits = qubits * replicas;
  const byClock = run.timeLimit !== undefined && options.sweeps === undefined;
  const usable = byClock ? run.threadsFor({ tasks: Infinity, seconds: Infinity }) : 1;
  const { reads = Math.max(defaultReads(qubits), work.reads ?? 1, usable) } = options;
  const { sweeps = Math.ceil(Math.ceil(Math.min(work.sweeps, work.attempts / bits)) / reads) } = options;
  const threads = run.threadsFor({
    tasks: reads,
    seconds: byClock ? Infinity : (reads * sweeps * bits) / ATTEMPTS_A_SECOND,
  });
  const numbers = range(reads).map((k) => k + 1);
  const [own, ...others] = range(threads).map((k): Share => ({
    ...{ method, problem, options, sweeps: byClock ? undefined : sweeps },
    numbers: numbers.slice(Math.ceil((k * reads) / threads), Math.ceil(((k + 1) * reads) / threads)),
  }));
  const elsewhere = others.map((share) => ({ ...share, seed: run.seed, deadline: run.deadline }));
  const [{ tallies, encoding }, outcomes] = await run.beside(() => runShare(own, run), flipReads, elsewhere);
  for (const outcome of outcomes) {
    if (outcome.answer) run.offer(outcome.answer);
    tallies.push(...outcome.tallies);
  }
  const total = (key: keyof Tally): number => sum(tallies.map((tally) => tally[key]));
  const samples = new Samples();
  if (encoding)
    for (const { sample } of tallies)
      samples.add(sample, judge(problem, encoding.decode(sample)), (own) => energy(encoding.qubo, own));
  const penalties = encoding?.penalties ?? [];
  return {
    idle: idleIfBare(problem, 'penaltyStart', 'penaltyEnd'),
    notes: run.best ? [] : [NO_QUBO_YET],
    details: {
      qubits,
      flipAttempts: total('flipAttempts'),
      flipSeconds: total('flipSeconds'),
      penalties,
      ...samples.details,
    },
  };
}
