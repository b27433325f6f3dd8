// Names a least set of limits that no account in whole shares can meet.
import { argmin, range } from '../../core/arrays.js';
import { amountText, counted, listed } from '../../core/wording.js';
import { keepName, weightText, type AccountLimit, type Conflict } from '../../problems/account-limits.js';
import type { Clock } from '../../core/clock.js';
import type { Aim } from './aim.js';
import { WORK } from './defaults.js';
import { Levels } from './levels.js';
import type { LotTask } from './task.js';
import { searchAccounts } from './tree.js';

/** A limit, or the keeping of an asset, which is given as its index. */
type Demand = AccountLimit | number;

/** Whether a demand restricts the levels of this asset, whatever the others hold. */
function isOwn(demand: Demand, asset?: number): boolean {
  if (typeof demand === 'number') return demand === asset;
  if (demand.kind === 'weight') return demand.assets.length === 1 && demand.assets[0] === asset;
  return demand.kind === 'minWeight' || demand.kind === 'minOrder';
}

/** Beyond this many floors or ceilings, a sentence only counts them. */
const MOST_NAMED = 3;

function wordsOf(limits: AccountLimit[]): string[] {
  return [...new Set(limits.map(({ name }) => name))].flatMap((name) => {
    const words = [...new Set(limits.filter((limit) => limit.name === name).map((limit) => limit.words))];
    return words.length > MOST_NAMED ? [`the ${name}s of ${counted(words.length, 'asset')}`] : words;
  });
}

/** The weight of the dearest lot among the assets that the limits name, or else among all. */
function dearestLot({ unit, task }: Levels, demands: Demand[]): string {
  const named = demands.flatMap((demand) =>
    typeof demand !== 'number' && demand.kind === 'weight' ? demand.assets : [],
  );
  const free = (named.length > 0 ? named : range(unit.length)).filter((n) => !task.isKept[n]);
  if (free.length === 0) return '';
  const n = free[argmin(free.map((each) => -unit[each]))];
  const lot = task.lot === 1 ? 'share' : `lot of ${counted(task.lot, 'share')}`;
  return `One ${lot} of ${task.quotes.assets[n]} is ${weightText(unit[n])} of the wealth.`;
}

/** For levels that provably have no account. A limit stays in the set unless the others are proven to leave none either. */
export async function leastConflict(levels: Levels, aim: Aim, clock: Clock): Promise<Conflict> {
  const { task } = levels;
  let work = WORK.conflict;
  const leaveNone = async (demands: Demand[]): Promise<boolean> => {
    const looser: LotTask = {
      ...task,
      limits: demands.filter((demand) => typeof demand !== 'number'),
      isKept: task.isKept.map((_, n) => demands.includes(n)),
    };
    const effort = { work: Math.min(work, WORK.spare) };
    work -= effort.work;
    const { accounts, isProven } = await searchAccounts(new Levels(looser), aim, effort, 0, clock);
    work += effort.work;
    return accounts.length === 0 && isProven;
  };
  let conflict: Demand[] = [...task.limits, ...range(levels.assets).filter((n) => task.isKept[n])];
  // An asset whose own limits leave it no level is the plainest cause.
  const box = levels.whole();
  const stuck = range(levels.assets).find((n) => levels.pieces(n, box).length === 0);
  const own = conflict.filter((demand) => isOwn(demand, stuck));
  const isOneAsset = stuck !== undefined && (await leaveNone(own));
  if (isOneAsset) conflict = own;
  // Most are spare, so they are tried in halves.
  const drop = async (sets: Demand[][]): Promise<void> => {
    const spare = new Set(sets.flat());
    const others = conflict.filter((demand) => !spare.has(demand));
    if (await leaveNone(others)) conflict = others;
    else if (sets.length > 1)
      for (const half of [sets.slice(sets.length >> 1), sets.slice(0, sets.length >> 1)]) await drop(half);
  };
  // First whole limits, such as all the ceilings, and then their parts.
  const nameOf = (demand: Demand): string => (typeof demand === 'number' ? 'keep' : demand.name);
  const byName = (): Demand[][] =>
    [...new Set(conflict.map(nameOf))].map((name) => conflict.filter((demand) => nameOf(demand) === name));
  await drop(byName());
  for (const parts of byName()) if (parts.length > 1) await drop(parts.map((part) => [part]));
  const limits = conflict.filter((demand) => typeof demand !== 'number');
  const kept = conflict.filter((demand) => typeof demand === 'number').map((n) => task.quotes.assets[n]);
  // Without any limit, the only thing that can fail is to raise the money.
  const isShort = task.cash < 0 && !limits.some(({ kind }) => kind === 'cash');
  const words = [
    ...(isShort ? [`raising ${amountText(-task.cash)}`] : []),
    ...wordsOf(limits),
    ...(kept.length > 0 ? [`no trade in ${listed(kept)}`] : []),
  ];
  const wanted = words.length > 1 ? `all of these limits: ${words.join('; ')}` : words[0];
  return {
    limits: [
      ...(isShort ? ['budget'] : []),
      ...new Set(
        limits.map(({ name }) =>
          isOneAsset && /^(floor|ceiling)$/.test(name) ? `${name} of ${task.quotes.assets[stuck]}` : name,
        ),
      ),
      ...(kept.length > 0 ? [keepName(kept)] : []),
      'whole shares',
    ],
    reason: `No account in whole shares can keep to ${wanted}. ${dearestLot(levels, conflict)}`.trim(),
  };
}
