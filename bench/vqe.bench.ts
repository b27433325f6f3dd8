import { dynamicCases, percent, record, solved, time } from './harness.js';

const TARGETS = {
  vqe: { xs: 0, s: 0, m: undefined },
  'vqe --ansatz real-amplitudes': { xs: 0, s: 0 },
  qaoa: { xs: undefined, s: undefined, m: undefined },
  'vqe-constrained': { xs: 0, s: 0, m: 0, l: 0, xl: 1e-4, 'xl-stiff': 5e-3, xxl: 1e-4, 'xxl-stiff': undefined },
};

export default function run(): void {
  for (const [line, targets] of Object.entries(TARGETS)) {
    for (const { name, path, gap } of dynamicCases().filter(({ name }) => name in targets)) {
      const [solver, ...args] = line.split(' ');
      const result = solved(path, solver, '--threads', 2, ...args);
      const { sampling, uniform } = result.details;
      const blind = uniform.objective === null ? 'nothing feasible' : `${percent(gap(uniform))} off`;
      const figure = `${percent(gap(result))} off, ${time(result.seconds)}, ${sampling.shots} shots; uniform sampling ${blind}`;
      const allowed = targets[name];
      record(
        `\`${line}\` on ${name}`,
        figure,
        allowed === undefined ? undefined : `${percent(allowed)}, 25 s`,
        gap(result) <= allowed && result.seconds <= 25,
      );
    }
  }
}
