import { assetCount } from './asset-count.js';
import { buyIn } from './buy-in.js';
import { concentration } from './concentration.js';
import { gross } from './gross.js';
import { group } from './group.js';
import type { LimitKind } from './limit.js';
import { net } from './net.js';
import { side } from './side.js';
import { spend } from './spend.js';

/** Every kind of limit, under the name that its limits carry. */
export const LIMIT_KINDS: Record<string, LimitKind> = {
  assetCount,
  buyIn,
  concentration,
  gross,
  group,
  net,
  side,
  spend,
};
