import { dynamicCases, percent, record, solved, time } from './harness.js';

const TARGETS = { xxl: 1e-4, 'xxl-stiff': 5e-3 };

export default function run(): void {
  for (const { name, path, gap } of dynamicCases().filter(({ name }) => name in TARGETS)) {
    const result = solved(path, 'hybrid');
    const { subproblems, largestSubproblem } = result.details;
    const figure = `${percent(gap(result))} off, ${time(result.seconds)}, ${subproblems} sub-problems of up to ${largestSubproblem} bits`;
    record(
      `\`hybrid\` on ${name}`,
      figure,
      `${percent(TARGETS[name])}, 20 s, 64 bits`,
      gap(result) <= TARGETS[name] && result.seconds <= 20 && largestSubproblem <= 64,
    );
  }
}
