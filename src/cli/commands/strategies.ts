import type { StrategyStudyOptions } from '../../study/allocate-strategies.js';
import { defineCommand } from '../command.js';
import { given, group, number, without, type FlagsFor } from '../../flags/flag.js';
import { estimateFlags } from '../../flags/estimates.js';
import { strategyFlags } from '../../flags/model.js';
import { checkOutput, deliver, keepingCounts, outputFlags } from '../flags/output.js';
import { sourceFlags } from '../../flags/prices.js';
import { solveFlags, solveOptions } from '../flags/solving.js';
import { EXIT, stepProgress } from '../terminal.js';
import { loadPrices } from '../workspace.js';

const modelFlags = {
  ...group('Model', {
    fee: number('<fraction>', 'cost of trading; default 0.1%'),
    riskAversion: number('<number>', 'default 100'),
    estimator: estimateFlags.estimator,
    halfLife: estimateFlags.halfLife,
  } satisfies FlagsFor<StrategyStudyOptions['model']>),
  ...strategyFlags,
};

export const command = defineCommand({
  flags: { ...modelFlags, ...sourceFlags, ...without(solveFlags, 'risk', 'maxUnits'), ...outputFlags },
  examples: ['strategies prices.csv --hold-out 20% --solver digital-annealing'],
  async action(flags, paths: string[]) {
    const { allocateStrategies } = await import('../../study/allocate-strategies.js');
    const { strategiesDocument } = await import('../../report/documents/strategies.js');
    const prices = await loadPrices(paths, flags);
    await checkOutput(flags);
    const settings = { model: given(flags, modelFlags), ...(await solveOptions(flags)), observer: stepProgress };
    const study = await keepingCounts(flags, (onCounts) => allocateStrategies(prices, { ...settings, onCounts }));
    await deliver(flags, 'strategies', study, () => strategiesDocument(study));
    if (study.result.status === 'infeasible') process.exitCode = EXIT.infeasible;
  },
});
