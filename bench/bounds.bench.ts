// `branch-and-bound` on the reference problems, and beside the WebAssembly build of HiGHS on QOBLIB's instances without
// risk, which are linear. The last rows leave 64 shares unclustered, so that a proof needs the trees of `exact`.
import { solveLp } from '../test/support/highs.js';
import { dataPath, dynamicProblem, QOBLIB_ROWS, referenceProblems } from './data.js';
import { percent, table, time } from './print.js';
import { command, solved } from './run.js';

const HIGHS_SECONDS = 3;

export default async function run(): Promise<void> {
  const [problems, qoblib] = [await referenceProblems(), dataPath('qoblib')];
  const row = table();
  for (const { name, path, gap, optimum } of problems) {
    const result = solved(path, 'branch-and-bound', '--time-limit', 3);
    const below = -gap({ objective: result.bound });
    const proven = result.status === 'optimal';
    const small = ['xs', 's', 'm'].includes(name);
    const outcome = proven ? 'proven' : `plan ${percent(gap(result))} above the optimum, bound ${percent(below)} below`;
    const { noisy } = row(
      `\`branch-and-bound\` on ${name}, 3 s limit`,
      `${outcome}, ${time(result.seconds)}`,
      `the optimum: ${optimum.toFixed(6)}`,
    )
      .target('a valid bound', below >= 0)
      .noisy('3.3 s', result.seconds < 3.3);
    if (small) noisy('a proof', proven);
  }

  for (const assets of [10, 50]) {
    const instances = QOBLIB_ROWS.filter((each) => each.risk === '0' && each.assets === assets);
    let [agreed, finished, ours, theirs] = [0, 0, 0, 0];
    for (const { instance, published } of instances) {
      const folder = `${qoblib}/${instance}`;
      const result = solved(folder, 'branch-and-bound', '--risk', 0);
      const text = command('convert', folder, '--risk', 0, '--format', 'lp').stdout;
      const began = performance.now();
      const { status, objective } = await solveLp(text, HIGHS_SECONDS);
      [ours, theirs] = [ours + result.seconds, theirs + (performance.now() - began) / 1000];
      // Where HiGHS runs out of time, its plan must be no better than the proven one.
      const fits =
        status === 'Optimal' ? Math.abs(objective - result.objective) < 1e-3 : !(objective < result.objective - 1e-3);
      agreed += Number(result.status === 'optimal' && result.objective === published && fits);
      finished += Number(status === 'Optimal');
    }
    row(
      `\`branch-and-bound\` on QOBLIB, ${assets} assets, risk weight 0`,
      `proves ${agreed} of ${instances.length} published optima in ${time(ours)}`,
      `HiGHS, given ${HIGHS_SECONDS} s for each: proves ${finished} in ${time(theirs)}`,
    ).target('every optimum proven, in agreement with HiGHS', agreed === instances.length);
  }

  const settings = {
    paper: {},
    stiff: { preset: 'stiff' },
    'stiff, linear fees': { preset: 'stiff', linearFees: true },
    'stiff, 10% fees': { preset: 'stiff', fee: 0.1 },
  } as const;
  for (const [name, options] of Object.entries(settings)) {
    const { path } = await dynamicProblem('XXL', { assets: 64, clusters: 'all', screen: false, ...options });
    const { status, gap, seconds } = JSON.parse(command('solve', path, '--json').stdout);
    row(
      `\`auto\` on 64 FTSE shares over 53 periods, ${name}`,
      `${status === 'optimal' ? 'proven' : `${percent(gap)} above its bound`}, ${time(seconds)}`,
    );
  }
}
