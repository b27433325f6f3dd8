// `exact` on the nine reference problems, each checked against a recursion that prunes no state.
import { referenceProblems } from './data.js';
import { table, time } from './print.js';
import { solved } from './run.js';

const SECONDS = { xxl: 1, 'xxl-stiff': 3 };

export default async function run(): Promise<void> {
  const problems = await referenceProblems();
  const row = table();
  for (const { name, path, gap, optimum } of problems) {
    const result = solved(path, 'exact');
    const limit = SECONDS[name];
    const { noisy } = row(
      `\`exact\` on ${name}`,
      `${result.objective.toFixed(6)}, ${result.status}, ${time(result.seconds)}, ${result.gigabytes.toFixed(2)} GB`,
      `unpruned recursion: ${optimum.toFixed(6)}`,
    )
      .target('the optimum to 1e-9', result.status === 'optimal' && gap(result) === 0)
      .target('1 GB', result.gigabytes < 1);
    if (limit) noisy(`${limit} s`, result.seconds <= limit);
  }
}
