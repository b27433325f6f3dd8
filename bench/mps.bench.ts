import { Random } from '../dist/core/random.js';
import { chargedChain } from '../dist/mps/charged-chain.js';
import { qubitChain } from '../dist/mps/qubit-chain.js';
import { sweep } from '../dist/tensor/sweep.js';
import { kernelEngine } from '../dist/tensor/dmrg-engine.js';
import { startingState } from '../dist/tensor/starting-state.js';
import { plainEngine } from '../test/support/plain-dmrg.js';
import { referenceProblems } from './data.js';
import { percent, table, time, times } from './print.js';
import { fastest, scratchJson, solved } from './run.js';

const GAPS = { xs: 0, s: 0, m: 0, l: 0, xl: 0, 'xl-stiff': 2e-4, xxl: 1e-4, 'xxl-stiff': 1e-4 };

export default async function run(): Promise<void> {
  const problems = await referenceProblems();
  const row = table();
  for (const { name, path, gap } of problems) {
    const [result, allowed] = [solved(path, 'mps'), GAPS[name]];
    const { target } = row(
      `\`mps\` on ${name}`,
      `${percent(gap(result))} off, ${time(result.seconds)}`,
      `\`myopic\`: ${percent(gap(solved(path, 'myopic')))} off`,
    );
    if (allowed !== undefined) target(`${percent(allowed)}, 3 s`, gap(result) <= allowed && result.seconds <= 3);
  }
  for (const { name, path, gap } of problems.filter(({ name }) => name.includes('xl'))) {
    const result = solved(path, 'mps', '--set', 'form=qubit');
    row(`Qubit form on ${name}`, `${percent(gap(result))} off, ${time(result.seconds)}`);
    if (name !== 'xl-stiff') continue;
    const longer = solved(path, 'mps', '--time-limit', 30);
    row(
      `\`mps\` on ${name}, 30 s limit`,
      `${percent(gap(longer))} off, at bond dimensions ${longer.details.bondDimensions.join(', ')}`,
    );
  }

  const xxl = (await referenceProblems(['xxl']))[0].problem.spec;
  const tenfold = Object.fromEntries(
    ['periods', 'returns', 'covariances'].map((key) => [key, new Array(10).fill(xxl[key]).flat()]),
  );
  const [short, long] = [xxl, { ...xxl, ...tenfold }].map(
    (spec) => solved(scratchJson('long.json', spec), 'mps').seconds,
  );
  row('xxl repeated to 530 periods', time(long), `53 periods: ${times(long / short)} faster`).target(
    'about 10×',
    long / short < 13,
  );

  const [{ problem }] = await referenceProblems(['l-stiff']);
  for (const [form, chain, bondDimension] of [
    ['budget', chargedChain(problem), 16],
    ['qubit', qubitChain(problem), 8],
  ] as const) {
    const threeSweeps = (makeEngine) => async () => {
      const start = startingState(chain.sites, bondDimension, new Random(1));
      const engine = await makeEngine(chain, start, bondDimension, async () => false);
      for (let k = 0; k < 3; k++)
        await sweep(
          chain,
          engine,
          { driver: 0.2, ramp: 1, bondDimension, noise: 1e-4, objectiveShare: 1, cutoff: 0, davidsonSteps: 2 },
          async () => false,
        );
    };
    const [kernels, plain] = [await fastest(threeSweeps(kernelEngine)), await fastest(threeSweeps(plainEngine), 2)];
    row(
      `3 sweeps of l-stiff, ${form} form`,
      time(kernels),
      `plain TypeScript: ${time(plain)}, ${times(plain / kernels)} as long`,
    );
  }
}
