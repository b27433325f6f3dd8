import { referenceProblems } from './data.js';
import { percent, table, time, times } from './print.js';
import { scratchJson, solved } from './run.js';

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
    if (allowed !== undefined) target(percent(allowed), gap(result) <= allowed).noisy('3 s', result.seconds <= 3);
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
  row('xxl repeated to 530 periods', time(long), `53 periods: ${times(long / short)} faster`).noisy(
    'under 13×',
    long / short < 13,
  );
}
