import { screeningNotes } from '../cluster/screening.js';
import type { PriceTable } from '../market/prices.js';
import { syntheticMarket } from '../market/synthetic.js';
import { selectWindow } from '../market/window.js';
import type { TrajectoryProblem } from '../model/trajectory.js';
import { readPrices } from '../node/read-prices.js';
import { modelOf } from '../problems/list.js';
import { given, type Flags } from './flag-kinds.js';
import { priceFlags } from './flags.js';
import { inform, warn } from './terminal.js';

export const pricePaths = (paths: string[], { prices = [] }: Flags): string[] => [...paths, ...prices];

export async function loadPrices(paths: string[], flags: Flags): Promise<PriceTable> {
  const files = pricePaths(paths, flags);
  const options = given(flags, priceFlags());
  return files.length > 0
    ? readPrices(files, { ...options, onWarning: warn })
    : selectWindow(syntheticMarket(), options);
}

/** Accounts for the assets that screening kept out of a problem. */
export function warnOfScreening({ assets }: PriceTable, { spec }: TrajectoryProblem): void {
  const members = modelOf(spec).members?.(spec);
  if (!members) return;
  const kept = new Set(members.flat());
  screeningNotes(assets.filter((asset) => !kept.has(asset))).forEach(inform);
}
