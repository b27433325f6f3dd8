import { basename } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { readProblem } from '../../src/node/read-problem.js';
import { dynamicSpec, frictions, frictionsSpec } from '../support/problems.js';
import { qoblibFiles } from '../support/qoblib.js';
import { scratchFile, scratchFolder } from '../support/scratch.js';

const spec = frictionsSpec({ form: 'qoblib' });
const files = qoblibFiles(spec);
const [PRICES, COVARIANCES] = Object.keys(files);
const options = { risk: 1e-4, maxUnits: 4 };
const folderOf = (assets: number) => scratchFolder(qoblibFiles(frictionsSpec({ form: 'qoblib', assets })));

test('a QOBLIB folder is read, plain or gzip, and labelled by its name', async () => {
  const folder = scratchFolder({
    [PRICES]: files[PRICES].replaceAll('\n', '\r\n'),
    [`${COVARIANCES}.gz`]: gzipSync(files[COVARIANCES]),
  });
  const problem = await readProblem(`${folder}/`, options);
  expect(problem.costs).toEqual(frictions({ form: 'qoblib' }).costs);
  expect(problem.periods).toEqual(['0', '1', '2']);
  expect(problem.spec.data).toEqual({ source: basename(folder), synthetic: false, hindsight: true });
});

test('a folder needs a risk weight, and a limit unless its size implies one', async () => {
  await expect(readProblem(scratchFolder(files))).rejects.toThrow('needs a risk weight');
  await expect(readProblem(folderOf(6), { risk: 0 })).rejects.toThrow(/^maxUnits: .* not 6/);
  await expect(readProblem(scratchFolder(), options)).rejects.toThrow('has no stock_prices.txt');
});

// As QOBLIB lists them in 06-portfolio/instances/manifest.json.
test.each([
  [3, 3],
  [4, 4],
  [5, 4],
  [10, 4],
  [50, 20],
])('an instance of %i assets may hold %i units', async (assets, units) => {
  expect((await readProblem(folderOf(assets), { risk: 0 })).spec.maxUnits).toBe(units);
});

test.each([
  [PRICES, /^0 A1 .*/m, '0 A1 -4', ':3: A1 has price -4'],
  [PRICES, /^0 A1 .*/m, '0 A1', ':3: the line does not have the 3 fields'],
  [PRICES, /^0 A1/m, '0 A0', ':3: A0 has a second price on day 0'],
  [PRICES, /^1 A1 .*/m, '', ': there is no price of A1 on day 1'],
  [COVARIANCES, /^0 A0 A1/m, '0 A0 B', ':3: "B" has no prices'],
  [COVARIANCES, /^0 A0 A1/m, '3 A0 A1', ':3: the day 3 is not a whole number from 0 to 2'],
  [COVARIANCES, /^0 A0 A1 .*/m, '0 A0 A1 nan', ':3: the covariance "nan" is not a number'],
  [COVARIANCES, /^2 A2 A1 .*/m, '', ': there is no covariance of A2 and A1 on day 2'],
])('a fault in %s is placed: %s to "%s"', async (name, from, to, message) => {
  const folder = scratchFolder({ ...files, [name]: files[name].replace(from, to) });
  await expect(readProblem(folder, options)).rejects.toThrow(name + message);
});

test('the options replace the values of a frictions file, and are refused elsewhere', async () => {
  const file = scratchFile('p.json', JSON.stringify(spec));
  expect((await readProblem(file, { risk: 0 })).spec).toMatchObject({ riskWeight: 0, maxUnits: 4 });
  expect((await readProblem(file, { maxUnits: 2 })).spec).toMatchObject({ riskWeight: 1e-4, maxUnits: 2 });
  const dynamic = scratchFile('p.json', JSON.stringify(dynamicSpec()));
  await expect(readProblem(dynamic, { risk: 0 })).rejects.toThrow(/^risk: .* holds a dynamic problem/);
  await expect(readProblem(scratchFile('q', '0 0 1'), { maxUnits: 2 })).rejects.toThrow(/^maxUnits: .* holds a QUBO/);
});

test('content tells the format, not the ending', async () => {
  expect((await readProblem(scratchFile('a.qs', JSON.stringify(spec)))).kind).toBe('trajectory');
  expect([...(await readProblem(scratchFile('a.json', '2 1\n1 1 5'))).qubo.linear]).toEqual([5, 0]);
  expect([...(await readProblem(scratchFile('a.qs', gzipSync('1 1 5')))).qubo.linear]).toEqual([0, 5]);
  await expect(readProblem(scratchFile('a.csv', 'Date,A\n2020-01-01,3'))).rejects.toThrow('tensorfolio prepare');
});
