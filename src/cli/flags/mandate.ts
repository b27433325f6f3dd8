// The limits of a manager's mandate, for the commands that build a dynamic problem.
import { InvalidArgumentError } from 'commander';
import type { PrepareOptions } from '../../problems/prepare.js';
import { number, parsed, text, toNumber } from '../flag.js';
import { byAsset, readWith, type FileFlagsFor } from './values.js';

type GroupLimits = NonNullable<PrepareOptions<'dynamic'>['groupLimit']>;

function addGroupLimit(given: string, earlier: GroupLimits = {}): GroupLimits {
  const [, name, ...ends] = /^(.+)=([^=:]*):([^=:]*)$/.exec(given) ?? [];
  if (name === undefined)
    throw new InvalidArgumentError('Write it as NAME=MIN:MAX, such as Energy=5%:30% or Energy=:0.3.');
  if (Object.hasOwn(earlier, name)) throw new InvalidArgumentError('That group already has a limit.');
  const [min, max] = ends.map((end) => (end.trim() === '' ? undefined : toNumber(end)));
  return { ...earlier, [name]: { min, max } };
}

export const mandateFlags = {
  maxAssets: number('<count>', 'the most assets held in a period'),
  minWeight: number('<weight>', 'the least weight of an asset that is held'),
  maxTurnover: number('<share>', 'the most traded in a period, purchases and sales together'),
  groups: readWith(
    async (file, options) => (await import('../../market/read/groups.js')).readGroups(file, options),
    text('<file>', "each asset's groups, such as its sector and country"),
  ),
  groupLimit: parsed('<name=min:max>', "a limit on a group's weight; may be repeated", addGroupLimit),
  benchmark: readWith(byAsset('weights'), text('<file>', 'weights by asset, against which risk is measured')),
} satisfies FileFlagsFor<PrepareOptions<'dynamic'>>;
