// The flags of `compare` that say what is compared.
import type { PriceTable } from '../market/prices.js';
import type { CompareOptions } from '../study/comparison/compare.js';
import { given, group, input, list, number, parsed, toNumber, type Values } from './flag.js';
import { dynamicFlags, SIZES } from './model.js';
import { sourceFlags } from './prices.js';
import { formFlags, runFlags, setFlag, solverFlags } from './running.js';
import { parseSettingsBySolver } from './settings.js';
import { loadOptions, valueFlags } from './values.js';
import type { Workspace } from './workspace.js';

export const compareFlags = {
  sizes: list('<sizes>', SIZES),
  solvers: input(
    list('<names>', 'the rows below myopic: built-in names, or your own modules and programs, as ./mine.py'),
  ),
  seeds: number('<count>', 'runs of each solver on each problem, from --seed on; default 1'),
  windows: number('<count>', 'start dates for each size, spread across the prices; default 1'),
  gap: number('<share>', 'the gap whose time to reach is set against the qubits; default 1%'),
  ...sourceFlags,
  ...valueFlags,
  ...dynamicFlags,
  ...formFlags,
  ...runFlags,
  ...group('Running', {
    timeLimit: number('<seconds>', 'for each run; without it, solvers do a fixed amount of work, up to the cutoff'),
    cutoff: parsed(
      '<seconds>',
      'ends a run early, and marks its cell; none lifts it; default 10, or the time limit',
      (value) => (value === 'none' ? Infinity : toNumber(value)),
    ),
  }),
  ...solverFlags,
  set: setFlag('<solver.key=value>', "a solver's own option"),
};

export async function compareOptions(
  workspace: Workspace,
  flags: Values<typeof compareFlags>,
  prices: PriceTable,
): Promise<CompareOptions> {
  const { sizes, solvers, seeds, windows, gap, cutoff } = flags;
  return {
    ...{ sizes, solvers, seeds, windows, gap, cutoff },
    options: parseSettingsBySolver(flags.set),
    common: given(flags, solverFlags),
    model: await loadOptions(workspace, flags, dynamicFlags, prices),
    ...given(flags, formFlags),
    ...given(flags, runFlags),
  };
}
