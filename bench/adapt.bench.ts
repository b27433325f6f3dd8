// The two-qubit gates that each ansatz needs to make the optimum of stiff S likely, on ten markets, trained on the
// mean. A fixed ansatz is given the least depth from 1 to 3 at which that chance is 0.9.
import { range } from '../dist/core/arrays.js';
import { prepare, solve, syntheticMarket, type Problem } from '../dist/index.js';
import { ANSATZE } from '../dist/vqe/circuits/ansatze.js';
import { prices } from './data.js';
import { table } from './print.js';

const LIKELY = 0.9;

/** `adapt` was developed on the synthetic markets of seeds 101 to 108. */
async function markets() {
  const real = async (set: 'ftse100' | 'us20', year: number) =>
    [`${set} from ${year}`, await prices(set, { from: `${year}-01-01`, to: `${year + 1}-12-31` })] as const;
  return [
    ...(await Promise.all([2003, 2008, 2013, 2018].map((year) => real('ftse100', year)))),
    ...(await Promise.all([1995, 2005, 2015].map((year) => real('us20', year)))),
    ...range(3).map((k) => [`synthetic seed ${11 + k}`, syntheticMarket({ seed: 11 + k })] as const),
  ];
}

async function trained(problem: Problem, options: object): Promise<{ chance: number; gates: number }> {
  const { details } = await solve(problem, { solver: 'vqe', options: { alpha: 1, controls: false, ...options } });
  return { chance: details.trained.optimum, gates: details.twoQubitGates };
}

/** The fixed ansatz with entangling gates that needs the fewest. A deeper one is tried only while it could have fewer. */
async function leanest(problem: Problem): Promise<{ ansatz: string; gates: number }> {
  let best = { ansatz: 'none', gates: Infinity };
  for (const ansatz of Object.keys(ANSATZE).filter((name) => !ANSATZE[name].traits.grows)) {
    for (const depth of [1, 2, 3]) {
      const { chance, gates } = await trained(problem, { ansatz, depth });
      if (chance >= LIKELY && gates < best.gates) best = { ansatz, gates };
      if (gates >= best.gates) break;
    }
  }
  return best;
}

export default async function run(): Promise<void> {
  const row = table([
    'Market',
    '`adapt`: chance, CNOTs',
    'Its chance as grown',
    'The leanest fixed ansatz',
    'Chance with no two-qubit gate',
  ]);
  let wins = 0;
  for (const [name, market] of await markets()) {
    const problem = prepare(market, { size: 'S', preset: 'stiff' });
    const [adapt, fixed] = [await trained(problem, { ansatz: 'adapt' }), await leanest(problem)];
    const grown = await trained(problem, { ansatz: 'adapt', anneal: false, iterations: 1, restarts: 1 });
    const product = await trained(problem, { ansatz: 'real-amplitudes', depth: 0 });
    wins += Number(adapt.chance >= LIKELY && adapt.gates < fixed.gates);
    row(
      name,
      `${adapt.chance.toFixed(2)}, ${adapt.gates}`,
      grown.chance.toFixed(2),
      `\`${fixed.ansatz}\`, ${fixed.gates}`,
      product.chance.toFixed(2),
    );
  }
  row('All ten', `likely with the fewest CNOTs on ${wins}`).target('most of the ten, against depths from 1', wins > 5);
}
