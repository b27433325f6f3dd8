// What to advise when prices have too few assets or rows for a size. Every remedy is tried before it is given.
import { changing, choicesOf, InputError } from '../../core/errors.js';
import { alternatives, counted } from '../../core/wording.js';
import { parseSize, SIZE_NAMES, type Size } from './sizes.js';

/** Options to change. */
interface Change {
  size?: string;
  clusters?: number;
  periodDays?: number;
}

/** What the prices lack for a size. `mostPeriods` and `mostPeriodDays` are what their rows allow, each on its own. */
export interface Shortage {
  size: Size;
  /** The number of clusters, if an option sets it in place of the size. */
  clusters?: number | string;
  assets: number;
  rows?: { cause: string; mostPeriods: number; mostPeriodDays: number };
}

function succeeds(attempt: () => unknown): boolean {
  try {
    return Boolean(attempt());
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

/** The number of clusters that a size asks for, if there are too few assets for that. */
export function excessClusters({ size, assets, clusters = size.clusters }: Shortage): number | undefined {
  return typeof clusters === 'number' && clusters > assets ? clusters : undefined;
}

/** The size cut down to the prices, with a budget that its holdings can still hold. */
function cutDown({ size: { clusters, periods, bits, budget }, assets, rows }: Shortage): string {
  const kept = Math.min(clusters, assets);
  return [kept, Math.min(periods, rows?.mostPeriods ?? periods), bits, Math.min(budget, kept * (2 ** bits - 1))].join(
    'x',
  );
}

/** The error for a shortage. `attempt` builds the problem with some options changed, or else gives false or throws. */
export function shortageError(shortage: Shortage, attempt: (change: Change) => unknown): InputError {
  const { size, assets, rows } = shortage;
  const runs = (change: Change): boolean => succeeds(() => attempt(change));
  const excess = excessClusters(shortage);
  const smaller = SIZE_NAMES.filter((name) => parseSize(name).periods <= size.periods).reverse();
  const fitting = [...smaller, cutDown(shortage)].find((name) => runs({ size: name }));
  const periodDays = rows?.mostPeriodDays ?? 0;
  const [fewerClusters, shorterPeriods] = [
    excess && runs({ clusters: assets }),
    periodDays >= 1 && runs({ periodDays }),
  ];
  const ways = [
    [rows && 'a longer history', excess && 'more assets'].filter(Boolean).join(' and '),
    fitting && `a smaller size (${fitting} fits)`,
    fewerClusters && `--clusters ${assets}`,
    shorterPeriods && `a shorter --period-days (${periodDays} fits)`,
  ];
  return new InputError({
    cause: rows?.cause ?? `${counted(excess!, 'cluster')} cannot be formed from ${counted(assets, 'asset')}`,
    fix: `Give ${alternatives(ways)}`,
    remedies: [
      ...(fitting ? choicesOf('size', fitting) : changing('size')),
      ...(fewerClusters ? choicesOf('clusters', assets) : []),
      ...(shorterPeriods ? choicesOf('periodDays', periodDays) : []),
    ],
  });
}
