import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parseProblem } from '../../src/problems/parse.js';
import { tensorfolio, tensorfolioJson } from '../support/cli.js';
import { bruteForce, dynamicSpec, frictionsSpec } from '../support/problems.js';
import { qoblibFiles } from '../support/qoblib.js';
import { scratchFolder } from '../support/scratch.js';

const spec = frictionsSpec({ form: 'qoblib', assets: 2 });
const optimum = bruteForce(parseProblem(spec));
const words = (line: string) => line.split(' ');

function workplace() {
  const instance = Object.entries(qoblibFiles(spec)).map(([name, text]) => [`po_tiny/${name}`, text]);
  return { cwd: scratchFolder({ ...Object.fromEntries(instance), 'dynamic.json': JSON.stringify(dynamicSpec()) }) };
}

test('solve writes a solution file, which score checks with no flags', async () => {
  const place = workplace();
  await tensorfolio(words('solve po_tiny --risk 1e-4 --max-units 4 --solution best.sol'), place);
  const solution = readFileSync(join(place.cwd, 'best.sol'), 'utf8');
  expect(solution).toContain(`instance po_tiny\nbudget 4\nlambda 0.0001\nobjective ${optimum}\n`);
  expect((await tensorfolio(words('score po_tiny best.sol'), place)).stdout).toMatch(
    new RegExp(`optimal, objective ${optimum}\n[^]*claimed objective ${optimum} matches[^]*Hindsight`),
  );

  const tighter = await tensorfolio(words('score po_tiny best.sol --max-units 1 --risk 0'), place);
  expect(tighter).toMatchObject({ status: 3, stdout: expect.stringMatching(/positions is \d, outside 0 to 1/) });
  expect(tighter.stderr).toContain('does not match');
  expect((await tensorfolio(words('score dynamic.json best.sol'), place)).stderr).toContain('best.sol: lambda:');
});

test('a converted QUBO is solved on its own, and its bits are scored on the model', async () => {
  const place = workplace();
  await tensorfolio(words('convert dynamic.json --output q.coo'), place);
  const printed = await tensorfolio(words('convert dynamic.json --format coo'), place);
  expect(printed.stdout).toBe(readFileSync(join(place.cwd, 'q.coo'), 'utf8'));
  writeFileSync(join(place.cwd, 'r.json'), (await tensorfolio(words('solve q.coo --json'), place)).stdout);
  expect(await tensorfolioJson(words('score dynamic.json r.json'), place)).toMatchObject({
    status: 'optimal',
    objective: expect.closeTo(bruteForce(parseProblem(dynamicSpec())), 10),
    claim: { matches: true },
  });
});

test("pareto tries the paper's eight weights, and labels its table", async () => {
  const place = workplace();
  const { points } = await tensorfolioJson(words('pareto po_tiny --max-units 4 --out report'), place);
  expect(points.map(({ risk }) => risk)).toEqual([0, 1e-6, 1e-5, 5e-5, 1e-4, 5e-4, 1e-3, 1e-2]);
  expect(points[4].result.objective).toBe(optimum);
  expect(readFileSync(join(place.cwd, 'report/pareto.csv'), 'utf8')).toMatch(
    new RegExp(`^0.0001,optimal,${optimum},${optimum},0,.*,po_tiny \\(hindsight\\),$`, 'm'),
  );
});

test.each([
  ['solve po_tiny', '--risk: the frictions model needs a risk weight'],
  ['solve po_tiny --risk 0', '--max-units: this is missing'],
  ['solve dynamic.json --solution x', 'for frictions problems only'],
  ['circuit --risk 1', '--risk: no problem is given'],
  ['convert dynamic.json --output x.txt', '--format: this is missing'],
  ['prepare --model frictions --risk 0 --size S', '--size: this is an option of the dynamic model'],
])('%s is refused', async (line, message) => {
  expect(await tensorfolio(words(line), workplace())).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(message),
  });
});
