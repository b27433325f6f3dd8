import { referenceProblems } from './data.js';
import { percent, table, time } from './print.js';
import { solved } from './run.js';

/** The problems that each solver runs on, with the gap that it is held to, if any. */
const GAPS = {
  vqe: { xs: 0, s: 0, m: undefined },
  'vqe --ansatz real-amplitudes': { xs: 0, s: 0 },
  qaoa: { xs: undefined, s: undefined, m: undefined },
  'vqe-constrained': { xs: 0, s: 0, m: 0, l: 0, xl: 1e-4, 'xl-stiff': 5e-3, xxl: 1e-4, 'xxl-stiff': undefined },
};

export default async function run(): Promise<void> {
  const problems = await referenceProblems();
  const row = table();
  for (const [line, allowed] of Object.entries(GAPS)) {
    for (const { name, path, gap } of problems.filter(({ name }) => name in allowed)) {
      const [solver, ...args] = line.split(' ');
      const result = solved(path, solver, '--threads', 2, ...args);
      const { sampling, uniform } = result.details;
      const { target } = row(
        `\`${line}\` on ${name}`,
        `${percent(gap(result))} off, ${time(result.seconds)}, ${sampling.shots.toLocaleString('en-US')} shots`,
        `uniform sampling: ${uniform.objective === null ? 'nothing feasible' : `${percent(gap(uniform))} off`}`,
      );
      if (allowed[name] !== undefined)
        target(`${percent(allowed[name])}, 25 s`, gap(result) <= allowed[name] && result.seconds <= 25);
    }
  }
}
