// Problems go to the real dimod and SCIP, and their answers come back through `score`.
import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { prepare, syntheticMarket } from '../../src/index.js';
import { tensorfolio, tensorfolioJson } from '../support/cli.js';
import { peerPath } from '../support/peers.js';
import { scratchFolder } from '../support/scratch.js';

const market = syntheticMarket({ assets: 4, years: 2 });
const single = { clusters: 'all', screen: false, preset: 'stiff' };

function withProblem(options) {
  const cwd = scratchFolder({ 'p.json': JSON.stringify(prepare(market, options).spec) });
  return { cwd, json: (...args) => tensorfolioJson(args, { cwd }), run: (...args) => tensorfolio(args, { cwd }) };
}

test.for([
  { ...single, size: '4x3x2x5' },
  { ...single, size: '4x3x3x8', linearFees: true, maxTurnover: 0.5, maxAssets: 3, minWeight: 0.25 },
  { model: 'frictions', risk: 1e-4, maxUnits: 3, periods: 2 },
])("SCIP's answer to the LP file of %j is the proven optimum", async (options, { skip }) => {
  const PATH = peerPath('scip') ?? skip('SCIP is absent: run .ci/install-peers scip');
  const { cwd, json, run } = withProblem(options);
  await run('convert', 'p.json', '--output', 'p.lp');
  const log = execFileSync('scip', ['-c', 'read p.lp optimize write solution p.sol quit'], {
    cwd,
    env: { PATH },
    encoding: 'utf8',
  });
  const { status, objective } = await json('score', 'p.json', 'p.sol');
  expect(status).toBe('optimal');
  expect(Number(/Primal Bound\s*:\s*(\S+)/.exec(log)[1]) / objective).toBeCloseTo(1, 4);
});

const SAMPLE_AND_REWRITE = `
import json, dimod
from dimod.serialization import coo
model = coo.load(open("p.coo"))
json.dump(dimod.ExactSolver().sample(model).truncate(20).to_serializable(), open("bits.json", "w"))
named = model.relabel_variables({v: f"v{v}" for v in model.variables}, inplace=False)
json.dump(named.spin.to_serializable(), open("spins-model.json", "w"))
spins = dimod.ExactSolver().sample(dimod.BQM(named.spin)).truncate(20)
json.dump(spins.to_serializable(pack_samples=False), open("spins.json", "w"))
open("named.lp", "w").write(dimod.lp.dumps(dimod.ConstrainedQuadraticModel.from_bqm(named)))
open("spins.coo", "w").write(coo.dumps(model.spin))
print(json.dumps([spins.first.energy, model.spin.offset]))
`;

test("dimod's samples of the QUBO are the proven optimum, and the models that it writes have its least energy", async ({
  skip,
}) => {
  const PATH = peerPath('dimod') ?? skip('dimod is absent: run .ci/install-peers dimod');
  const { cwd, json, run } = withProblem({ ...single, size: '4x2x2x5' });
  await run('convert', 'p.json', '--output', 'p.coo');
  const [least, spinOffset] = JSON.parse(
    execFileSync('python3', ['-c', SAMPLE_AND_REWRITE], { cwd, env: { PATH }, encoding: 'utf8' }),
  );
  expect(await json('score', 'p.json', 'bits.json')).toMatchObject({ status: 'optimal' });
  const optimum = { status: 'optimal', objective: expect.closeTo(least, 10) };
  expect(await json('score', 'spins-model.json', 'spins.json')).toMatchObject(optimum);
  expect(await json('solve', 'named.lp')).toMatchObject(optimum);
  // dimod writes COO text to six decimals, and without its offset.
  expect((await json('solve', 'spins.coo', '--input-format', 'coo-spin')).objective).toBeCloseTo(least - spinOffset, 4);
});
