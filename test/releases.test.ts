// Each folder of fixtures/ holds what one release wrote, from synthetic prices. None of it may be written again.
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { parsePlan } from '../src/formats/plan-text.js';
import { convert, openCloud, readProblem, runExperiment, score } from '../src/index.js';
import { VERSION } from '../src/node/version.js';
import { scratchFolder } from './support/scratch.js';

const FIXTURES = 'test/fixtures';
const RELEASES = readdirSync(FIXTURES);

/** The stored files whose names match, as RELEASE/NAME. */
function stored(pattern: RegExp): string[] {
  const files = RELEASES.flatMap((release) =>
    readdirSync(join(FIXTURES, release)).flatMap((name) => (pattern.test(name) ? [`${release}/${name}`] : [])),
  );
  if (files.length === 0) throw new Error(`no stored file matches ${pattern}`);
  return files;
}

const textOf = (file: string) => readFileSync(join(FIXTURES, file), 'utf8');
const jsonOf = (file: string) => JSON.parse(textOf(file));
const problemIn = (file: string) => readProblem(join(FIXTURES, file));
const ending = (file: string, other: string) => file.replace(/\.[a-z.]+$/, other);

async function scoreOf(problemFile: string, planFile: string) {
  const problem = await problemIn(problemFile);
  return score(problem, await parsePlan(Buffer.from(textOf(planFile)), planFile, problem), { bound: false });
}

/** Equal up to rounding, however large or small the objective. */
const expectObjective = (found: number, wanted: number) =>
  expect(Math.abs(found - wanted)).toBeLessThanOrEqual(1e-9 * Math.abs(wanted));

describe.each(stored(/^[\w-]+\.json$/))('the problem %s', (file) => {
  test('opens with nothing lost', async () => {
    expect((await problemIn(file)).spec).toMatchObject(jsonOf(file));
  });

  test('gives its stored result the stored objective and figures', async () => {
    const { objective, holdings, metrics } = jsonOf(ending(file, '.result.json'));
    const scored = await scoreOf(file, ending(file, '.result.json'));
    expectObjective(scored.objective, objective);
    expect(scored).toMatchObject({ status: 'feasible', holdings, claim: { matches: true } });
    for (const [name, value] of Object.entries(metrics))
      expect(scored.metrics[name], name).toEqual(value === null ? null : expect.closeTo(value, 8));
  });
});

test.each(stored(/\.(qs|coo|lp)$/))('converting its problem gives %s', async (file) => {
  const chunks = convert(await problemIn(ending(file, '.json')), file.split('.').at(-1));
  // Those releases did not name the encoding.
  expect([...chunks].join('').replace(/^# tensorfolio: encoding .*\n/m, '')).toBe(textOf(file));
});

test.each(stored(/\.(qs|coo)$/))('the QUBO %s opens with nothing lost', async (file) => {
  expect([...convert(await problemIn(file), file.split('.').at(-1))].join('')).toBe(textOf(file));
});

test.each(stored(/\.bits$/))('%s has the stored objective on the QUBO and on the model', async (file) => {
  const { objective } = jsonOf(ending(file, '.qs.result.json'));
  for (const form of ['.qs', '.json']) expectObjective((await scoreOf(ending(file, form), file)).objective, objective);
});

test.each(stored(/\.sol$/))('the solution %s has the objective that it states', async (file) => {
  const scored = await scoreOf(ending(file, '.json'), file);
  expect(scored.objective).toBe(Number(/^objective (.*)$/m.exec(textOf(file))[1]));
});

test.each(stored(/^jobs$/))('every job in %s is listed whole', async (folder) => {
  const records = readdirSync(join(FIXTURES, folder)).map((name) => jsonOf(`${folder}/${name}`));
  const jobs = await openCloud({ env: {}, home: scratchFolder(), jobsFolder: join(FIXTURES, folder) }).jobs();
  expect(jobs).toMatchObject(records.sort((a, b) => a.created.localeCompare(b.created)));
  expect(jobs.map(({ service }) => service)).toEqual(['dwave', 'ibm']);
});

test.each(RELEASES)('every cell in the run folder of %s is reused, and none worked out again', async (release) => {
  const out = scratchFolder();
  cpSync(join(FIXTURES, release, 'run'), out, { recursive: true });
  const cells = readdirSync(join(out, 'cells')).map((name) => jsonOf(`${release}/run/cells/${name}`));
  expect(cells[0].release).not.toBe(VERSION);
  let reused = 0;
  for (const file of stored(/\.yaml$/).filter((name) => name.startsWith(`${release}/`))) {
    const { counts, notes } = await runExperiment(join(FIXTURES, file), { out });
    expect(counts, file).toMatchObject({ reused: counts.cells, computed: 0, failed: 0, missing: 0 });
    expect(notes, file).toContain(`Some cells were worked out by release ${cells[0].release}.`);
    reused += counts.reused;
  }
  expect(reused).toBe(cells.length);
});
