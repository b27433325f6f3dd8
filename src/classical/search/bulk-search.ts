import { z } from 'zod';
import { range } from '../../core/arrays.js';
import type { Random } from '../../core/random.js';
import { declinesQubo, qubitCount } from '../../problems/problem.js';
import type { Encoding } from '../../qubo/encode.js';
import { searchPenaltyScale } from '../../qubo/penalties.js';
import { energy } from '../../qubo/qubo.js';
import { encoderInTime, NO_QUBO_YET } from '../../solver/encode-in-time.js';
import { Samples, type SampleDetails } from '../../solver/samples.js';
import { defineSolver, type Outcome } from '../../solver/solver.js';
import { Flips } from '../annealing/flips.js';
import { batchFlips, BULK, defaultBatches } from './defaults.js';

/** The local searches, in the order of Search in assembly/flips/bulk.ts. */
const SEARCHES = ['max-min', 'cyclic-min', 'random-min', 'positive-min', 'two-neighbour'];

/**
 * A genetic operation: it makes the string that a batch walks to. `own`, `mate` and `best` come from the current pool,
 * and `foreign` from the next one in the ring.
 */
type Operation = (parents: Record<'own' | 'mate' | 'foreign' | 'best', Uint8Array>, random: Random) => Uint8Array;

const cross = (a: Uint8Array, b: Uint8Array, random: Random): Uint8Array =>
  a.map((bit, i) => (random.below(2) === 0 ? bit : b[i]));
const sometimes = (bits: Uint8Array, random: Random, change: (bit: number) => number): Uint8Array =>
  bits.map((bit) => (random.below(BULK.mutatesOneIn) === 0 ? change(bit) : bit));

function randomBits(size: number, random: Random): Uint8Array {
  const bits = new Uint8Array(size);
  for (let i = 0; i < size; i++) bits[i] = random.below(2);
  return bits;
}

const OPERATIONS: Record<string, Operation> = {
  mutation: ({ own }, random) => sometimes(own, random, (bit) => 1 - bit),
  crossover: ({ own, mate }, random) => cross(own, mate, random),
  'pool-crossover': ({ own, foreign }, random) => cross(own, foreign, random),
  zero: ({ own }, random) => sometimes(own, random, () => 0),
  one: ({ own }, random) => sometimes(own, random, () => 1),
  'interval-zero': ({ own }, random) => {
    const [first, length] = [random.below(own.length), 1 + random.below(own.length / 2)];
    return own.map((bit, i) => ((i - first + own.length) % own.length < length ? 0 : bit));
  },
  best: ({ best }) => best,
  random: ({ own }, random) => randomBits(own.length, random),
};

/** A string in a pool, with the search and the operation that found it. */
interface Packet {
  bits: Uint8Array;
  energy: number;
  search: string;
  operation: string;
}

const options = z.strictObject({
  pools: z.int().min(1).max(64).default(BULK.pools).describe('pools of strings, in a ring'),
  poolSize: z.int().min(2).max(1000).default(BULK.poolSize).describe('strings in each pool'),
  batches: z.int().min(1).optional().describe('searches from a new target; by default by size, or to the time limit'),
});

/** What `bulk-search` adds to a result. `successes` counts the strings that each search and operation put in a pool. */
export type BulkDetails = SampleDetails & {
  qubits: number;
  batches: number;
  successes: Record<string, number>;
  penalties: Encoding['penalties'];
};

export const bulkSearch = defineSolver({
  name: 'bulk-search',
  summary: "ABS2's scheme on one core: pools, five local searches and eight genetic operations, chosen by past success",
  options,
  traits: { row: 'default', usesQubo: () => true, onSubproblems: { options: BULK.onSubproblems } },
  declines: declinesQubo,
  async solve(problem, run, settings): Promise<Outcome<BulkDetails>> {
    const { random } = run;
    let penaltyScale = problem.kind === 'trajectory' ? searchPenaltyScale(problem) : 1;
    const [encode, size] = [encoderInTime(problem, run), qubitCount(problem)];
    const encoding = await encode(penaltyScale);
    if (!encoding) return { notes: [NO_QUBO_YET], details: { qubits: size, batches: 0, successes: {}, penalties: [] } };
    const { qubo, decode } = encoding;
    let { penalties } = encoding;
    // A sample is the best string of a batch. Its energy is at the problem's own penalties, whatever the search used.
    const [samples, reference] = [new Samples(), penaltyScale === 1 ? encoding : await encode()];
    const flips = new Flips(qubo, 1, random);
    const flipsInBatch = batchFlips(size);
    const { batches = run.timeLimit === undefined ? defaultBatches(size) : Infinity } = settings;
    const any = <T>(items: T[]): T => items[random.below(items.length)];
    const operations = Object.keys(OPERATIONS);
    const blank = (): Packet => ({
      bits: randomBits(size, random),
      energy: Infinity,
      search: any(SEARCHES),
      operation: any(operations),
    });
    const pools = range(settings.pools).map(() => range(settings.poolSize).map(blank));
    const parent = (pool: Packet[]): Uint8Array =>
      pool[Math.floor(random.uniform() ** BULK.elitism * pool.length)].bits;

    const successes: Record<string, number> = {};
    let [batch, lowest] = [0, Infinity];
    do {
      const pool = pools[batch % pools.length];
      const search = random.uniform() < BULK.exploring ? any(SEARCHES) : any(pool).search;
      const operation = random.uniform() < BULK.exploring ? any(operations) : any(pool).operation;
      const parents = {
        own: parent(pool),
        mate: parent(pool),
        foreign: parent(pools[(batch + 1) % pools.length]),
        best: pool[0].bits,
      };
      const searchFlips = Math.ceil(flipsInBatch / BULK.searches);
      const plan = { search: SEARCHES.indexOf(search), searchFlips, batchFlips: flipsInBatch };
      const found = await flips.batch(OPERATIONS[operation](parents, random), plan, run);
      const verdict = run.offer(decode(found.bits));
      if (reference)
        samples.add(found.bits, verdict, (bits) =>
          problem.kind === 'qubo' ? verdict.objective : energy(reference.qubo, bits),
        );
      if (
        found.energy < pool.at(-1)!.energy &&
        !pool.some(({ bits }) => bits.every((bit, i) => bit === found.bits[i]))
      ) {
        pool[pool.length - 1] = { ...found, search, operation };
        pool.sort((a, b) => a.energy - b.energy || 0);
        for (const name of [search, operation]) successes[name] = (successes[name] ?? 0) + 1;
      }
      if (found.energy < lowest) run.report({ batch: batch + 1, energy: (lowest = found.energy) });
      if (penaltyScale < 1 && (batch + 1) % BULK.patience === 0 && run.offer(decode(pool[0].bits)).excess > 0) {
        const firmer = await encode((penaltyScale = Math.min(1, 2 * penaltyScale)));
        if (!firmer) break;
        ({ penalties } = firmer);
        flips.use(firmer.qubo);
        for (const packet of pools.flat()) packet.energy = energy(firmer.qubo, packet.bits);
        for (const each of pools) each.sort((a, b) => a.energy - b.energy);
        lowest = Infinity;
      }
    } while (++batch < batches && !(await run.shouldStop()));
    return { details: { qubits: size, batches: batch, successes, penalties, ...samples.details } };
  },
});
