import { referenceProblems } from './data.js';
import { percent, table, time } from './print.js';
import { solved } from './run.js';

const GAPS = { xxl: 1e-4, 'xxl-stiff': 5e-3 };

export default async function run(): Promise<void> {
  const problems = await referenceProblems(Object.keys(GAPS));
  const row = table();
  for (const { name, path, gap } of problems) {
    const result = solved(path, 'hybrid');
    const { subproblems, largestSubproblem } = result.details;
    row(
      `\`hybrid\` on ${name}`,
      `${percent(gap(result))} off, ${time(result.seconds)}, ${subproblems} sub-problems of up to ${largestSubproblem} bits`,
      `\`myopic\`: ${percent(gap(solved(path, 'myopic')))} off`,
    )
      .target(percent(GAPS[name]), gap(result) <= GAPS[name])
      .target('64 bits', largestSubproblem <= 64)
      .noisy('20 s', result.seconds <= 20);
  }
}
