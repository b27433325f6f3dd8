// Each folder of fixtures/ holds what one release wrote, from synthetic prices. None of it may be written again.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readProblem, runExperiment, score } from '../src/index.js';

describe.each(readdirSync('test/fixtures'))('what release %s stored', (release) => {
  const stored = (name) => join('test/fixtures', release, name);

  test.each(['dynamic', 'frictions', 'shares', 'strategies'])('a %s problem and its result agree', async (model) => {
    const result = JSON.parse(readFileSync(stored(`${model}.result.json`), 'utf8'));
    expect((await score(await readProblem(stored(`${model}.json`)), result, { bound: false })).claim.matches).toBe(
      true,
    );
  });

  test.each(['prices.yaml', 'problems.yaml'])('the run folder answers every cell of %s', async (name) => {
    const { counts } = await runExperiment(stored(name), { out: stored('run'), signal: AbortSignal.abort() });
    expect(counts).toMatchObject({ reused: counts.cells, missing: 0 });
  });
});
