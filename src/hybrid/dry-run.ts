// The bill of all the sub-problems that the hybrid solver would send to a device.
import { sum } from '../core/arrays.js';
import { Random } from '../core/random.js';
import { counted } from '../core/wording.js';
import { DryRun, dryRunOf } from '../solver/cloud.js';
import { CYCLE } from './defaults.js';

interface Rounds {
  /** Infinity if only a time limit ends them. */
  rounds: number;
  /** Whether the search ends sooner once its answer has settled. */
  maySettle: boolean;
  seed: number;
}

/**
 * The widths of the sub-problems follow from the seed alone, so the splits are drawn here as the search would draw them.
 * The first sub-problem of each width is tried, and stands for the others.
 */
export async function dryRunOfRounds(
  { rounds, maySettle, seed }: Rounds,
  splitOf: (round: number, random: Random) => number[][],
  attempt: (free: number[], seed: number) => Promise<unknown>,
): Promise<DryRun> {
  const [random, billed] = [new Random(seed), Number.isFinite(rounds) ? rounds : CYCLE.length];
  const widths = new Map<number, [DryRun | undefined, count: number]>();
  for (let round = 0; round < billed; round++) {
    for (const free of splitOf(round, random)) {
      const own = random.word();
      const [first, count] = widths.get(free.length) ?? [await dryRunOf(attempt(free, own)), 0];
      widths.set(free.length, [first, count + 1]);
    }
  }
  const parts = [...widths.values()].filter((part): part is [DryRun, number] => part[0] !== undefined);
  const all = `${counted(sum(parts.map(([, count]) => count)), 'sub-problem')} in ${counted(billed, 'round')}`;
  if (billed < rounds) return DryRun.ofSeveral(parts, `${all}, and as much again for as long as the time limit allows`);
  return DryRun.ofSeveral(parts, maySettle && rounds > 1 ? `${all}, or fewer if the answer settles` : all);
}
