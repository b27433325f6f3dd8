import { solveLp } from '../test/support/highs.js';
import { command, csvRows, dynamicCases, percent, record, scratch, sharedData, solved, time } from './harness.js';

const HIGHS_SECONDS = 3;

export default async function run(): Promise<void> {
  for (const { name, path, gap } of dynamicCases()) {
    const result = solved(path, 'branch-and-bound', '--time-limit', 3);
    const below = -gap({ objective: result.bound });
    const small = ['xs', 's', 'm'].includes(name);
    const figure = `${result.status === 'optimal' ? 'proven' : `plan ${percent(gap(result))} above, bound ${percent(below)} below the optimum`}, ${time(result.seconds)}`;
    const met = below >= 0 && result.seconds < 3.3 && (!small || result.status === 'optimal');
    record(`\`branch-and-bound\` on ${name}, 3 s limit`, figure, small ? 'proof' : 'a valid bound', met);
  }

  for (const size of ['a010', 'a050']) {
    const instances = csvRows('qoblib/records.csv').filter(
      ([instance, risk]) => risk === '0' && instance.includes(size),
    );
    let [agreed, finished, ours, theirs] = [0, 0, 0, 0];
    for (const [instance, , listed] of instances) {
      const folder = sharedData(`qoblib/${instance}`);
      const result = solved(folder, 'branch-and-bound', '--risk', 0);
      const text = command('convert', folder, '--risk', 0, '--format', 'lp').stdout;
      const began = performance.now();
      const { status, objective } = await solveLp(text, HIGHS_SECONDS);
      [ours, theirs] = [ours + result.seconds, theirs + (performance.now() - began) / 1000];
      // Where HiGHS runs out of time, its plan must be no better than the proven one.
      const fits =
        status === 'Optimal' ? Math.abs(objective - result.objective) < 1e-3 : !(objective < result.objective - 1e-3);
      agreed += Number(result.status === 'optimal' && result.objective === Number(listed) && fits);
      finished += Number(status === 'Optimal');
    }
    const figure = `${agreed} of ${instances.length} proven and in agreement, in ${time(ours)}; HiGHS proves ${finished} in ${time(theirs)}, at ${HIGHS_SECONDS} s each at most`;
    record(`QOBLIB ${size} at risk 0, beside HiGHS`, figure, 'all agree', agreed === instances.length);
  }

  const problem = `${scratch}/ftse.json`;
  const dates = ['--from', '2015-06-01', '--to', '2023-05-31'];
  for (const preset of ['paper', 'stiff']) {
    command(
      'prepare',
      sharedData('prices/ftse100-2000-2023.csv.gz'),
      ...dates,
      '--clusters',
      'all',
      '--preset',
      preset,
      '--output',
      problem,
    );
    const result = JSON.parse(command('solve', problem, '--json').stdout);
    record(
      `\`auto\` on 64 FTSE shares over 53 periods, ${preset}`,
      `${percent(result.gap)} above the bound, ${time(result.seconds)}`,
    );
  }
}
