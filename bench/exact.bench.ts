import { dynamicCases, record, solved, time } from './harness.js';

const SECONDS = { xxl: 1, 'xxl-stiff': 3 };

export default function run(): void {
  for (const { name, path, gap } of dynamicCases()) {
    const result = solved(path, 'exact');
    const limit = SECONDS[name];
    const met = result.status === 'optimal' && gap(result) === 0 && !(result.seconds > limit) && result.gigabytes < 1;
    const figure = `${result.status}, ${time(result.seconds)}, ${result.gigabytes.toFixed(2)} GB`;
    record(`\`exact\` on ${name}`, figure, `the listed optimum to 1e-9${limit ? `, ${limit} s, 1 GB` : ''}`, met);
  }
}
