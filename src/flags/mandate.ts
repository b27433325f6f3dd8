// The limits of a manager's mandate, for the commands that build a dynamic problem.
import { GROUP_LIMIT_FORM, parseGroupLimit } from '../market/read/group-limit.js';
import type { PrepareOptions } from '../problems/prepare.js';
import { BadValue, number, parsed, text, toNumber } from './flag.js';
import { byAsset, readWith, type FileFlagsFor } from './values.js';

type GroupLimits = NonNullable<PrepareOptions<'dynamic'>['groupLimit']>;

function addGroupLimit(given: string, earlier: GroupLimits = {}): GroupLimits {
  const [name, limit] = parseGroupLimit(given, toNumber) ?? [];
  if (name === undefined || !limit) throw new BadValue(`${GROUP_LIMIT_FORM}.`);
  if (Object.hasOwn(earlier, name)) throw new BadValue('That group already has a limit.');
  return { ...earlier, [name]: limit };
}

export const mandateFlags = {
  maxAssets: number('<count>', 'the most assets held in a period'),
  minWeight: number('<weight>', 'the least weight of an asset that is held'),
  maxTurnover: number('<share>', 'the most traded in a period, purchases and sales together'),
  groups: readWith(
    async (file, options) => (await import('../market/read/groups.js')).readGroups(file, options),
    text('<file>', "each asset's groups, such as its sector and country"),
  ),
  groupLimit: parsed('<name=min:max>', "a limit on a group's weight; may be repeated", addGroupLimit),
  benchmark: readWith(byAsset('weights'), text('<file>', 'weights by asset, against which risk is measured')),
} satisfies FileFlagsFor<PrepareOptions<'dynamic'>>;
