import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { compare, fromQubo, prepare, runExperiment, solve, syntheticMarket } from '../../../src/index.js';
import { codeIn } from '../../../src/node/grids/queue.js';
import { MAIN } from '../../support/cli.js';
import { scratchFolder } from '../../support/scratch.js';

const market = syntheticMarket({ assets: 8, years: 1 });
const problem = prepare(market, { size: 'XS', preset: 'stiff' });
const ANSWER = `echo '{"holdings": [[1, 1, 0], [0, 1, 1]]}'`;

function script(body, name = 'mine.sh') {
  const file = join(scratchFolder({ [name]: `#!/bin/sh\n${body}\n` }), name);
  chmodSync(file, 0o755);
  return file;
}

/** A process that has ended may wait a while for its parent to notice, as a zombie. */
const isRunning = (pid) =>
  /^[^Z]/.test(spawnSync('ps', ['-o', 'stat=', '-p', pid], { encoding: 'utf8' }).stdout.trim());

/** Tries every bit string of the QUBO that it is sent. */
const BRUTE_FORCE = `
  import { readFileSync } from 'node:fs';
  const { qubo, problem, seed, timeLimit, options } = JSON.parse(readFileSync(0, 'utf8'));
  console.error(problem?.model, seed, timeLimit);
  const bitsOf = (state) => qubo.linear.map((_, i) => (state >> i) & 1);
  const energy = (bits) =>
    qubo.quadratic.reduce((sum, [i, j, value]) => sum + value * bits[i] * bits[j], 0) +
    qubo.linear.reduce((sum, value, i) => sum + value * bits[i], qubo.offset);
  const all = Array.from({ length: 2 ** qubo.linear.length }, (_, state) => bitsOf(state));
  const bits = all.sort((a, b) => energy(a) - energy(b))[options.rank ?? 0];
  process.stdout.write('\\n' + JSON.stringify({ bits, note: 'other keys are fine' }));`;

test('a program that minimises the QUBO it is sent finds the optimum, and gets its options', async () => {
  const solver = join(scratchFolder({ 'a b; c.mjs': BRUTE_FORCE }), 'a b; c.mjs');
  expect(await solve(problem, { solver })).toMatchObject({ solver: 'a b; c.mjs', status: 'feasible', gap: 0 });
  expect((await solve(problem, { solver, options: { rank: 63 } })).status).toBe('infeasible');
  const bare = fromQubo({ linear: [1, -2, 0.5], quadratic: [[0, 1, -3]], offset: 7 });
  expect(await solve(bare, { solver })).toMatchObject({ objective: 3, bits: [1, 1, 0] });
});

test('each way of failing is one failed cell with its reason', async () => {
  const cases = {
    'status 3: out of luck': `${ANSWER}; echo out of luck >&2; exit 3`,
    'killed by SIGSEGV': 'kill -s SEGV $$',
    '"hello", but each line must be JSON': 'echo hello',
    '"bits" must be a list of 6 zeros and ones': `echo '{"bits": [1, 2, 0, 0, 0, 0]}'`,
    '"holdings" must be 2 lists of 3 whole numbers': `echo '{"holdings": [[1, 0.5, 0], [0, 1, 1]]}'`,
    'a line needs "bits" or "holdings"': 'echo null',
    'far longer than any answer': 'cat /dev/zero',
    'it printed no answer': 'true',
  };
  const solvers = Object.values(cases).map((body, k) => script(body, `${k}.sh`));
  const { cells } = await compare(market, { sizes: ['XS'], solvers: [...solvers, script(ANSWER)], cutoff: 100 });
  expect(cells.slice(1, -1)).toMatchObject(
    Object.keys(cases).map((words) => ({ outcome: 'failed', reason: expect.stringContaining(words) })),
  );
  expect(cells.at(-1).result.holdings.flat()).toEqual([1, 1, 0, 0, 1, 1]);
});

const SPAWNER = `trap '' TERM; sleep 600 & echo $! $$ > "$0.new"; mv "$0.new" "$0.pids"`;
const pidsOf = (file) => readFileSync(`${file}.pids`, 'utf8').trim().split(' ');
const allEnded = (file) => vi.waitFor(() => expect(pidsOf(file).filter(isRunning)).toEqual([]), 20_000);

test('a program that never ends is ended, with what it started, and keeps the answers that it gave', async () => {
  const [silent, slow, quick] = [`${SPAWNER}; wait`, `${SPAWNER}; ${ANSWER}; wait`, `${SPAWNER}; ${ANSWER}`].map(
    (body) => script(body),
  );
  const outcomes = await Promise.allSettled(
    [silent, slow, quick].map((solver) => solve(problem, { solver, timeLimit: 1.5 })),
  );
  expect(outcomes[0].reason.message).toContain('no answer when its time was up');
  expect(outcomes.slice(1).map(({ value }) => [value.status, value.stopped])).toEqual([
    ['feasible', 'time limit'],
    ['feasible', 'done'],
  ]);
  for (const file of [silent, slow, quick]) await allEnded(file);
});

test.each(['SIGINT', 'SIGKILL'])('no process is left when the command gets %s', async (signal) => {
  const file = script(`${SPAWNER}; wait`);
  const command = spawn(process.execPath, [MAIN, 'compare', '--sizes', 'XS', '--solvers', file, '--cutoff', 'none']);
  await vi.waitFor(() => expect(existsSync(`${file}.pids`)).toBe(true), 60_000);
  command.kill(signal);
  await once(command, 'exit');
  await allEnded(file);
});

test('no process is left when the command is killed at the very start of its program', async () => {
  const early = script(`echo $$ > "$0.pids"; kill -s KILL $PPID; exec sleep 600`);
  const command = spawn(process.execPath, [MAIN, 'compare', '--sizes', 'XS', '--solvers', early, '--cutoff', 'none']);
  expect((await once(command, 'exit'))[1]).toBe('SIGKILL');
  await allEnded(early);
});

test('modules and objects are rows, by their names or, where those clash, their paths', async () => {
  const module = (body) => `export default { name: 'same',\n solve(problem, run) {\n ${body} } }`;
  const folder = scratchFolder({
    'a.mjs': module('run.offer([1, 1, 0, 1, 1, 0])'),
    'b.ts': module('(run as any).nope()'),
  });
  const [a, b] = ['a.mjs', 'b.ts'].map((name) => join(folder, name));
  const own = { name: 'own', solve: async (_, run) => void run.offer([0, 1, 1, 0, 1, 1]) };
  const { cells } = await compare(market, {
    sizes: ['XS'],
    solvers: [a, b, own, 'experiments/solvers/hill-climb.mjs'],
  });
  expect(cells.slice(1)).toMatchObject([
    { solver: a, outcome: 'solved' },
    { solver: b, outcome: 'failed', reason: expect.stringContaining('b.ts:3: run.nope is not a function') },
    { solver: 'own', outcome: 'solved' },
    { solver: 'hill-climb', result: { gap: 0 } },
  ]);
  await expect(compare(market, { solvers: [{ ...own, name: 'mps' }] })).rejects.toThrow('two solvers are named "mps"');
});

test.each([
  ['mine.mjs', 'export const solve = 1;', 'there is no default export'],
  ['mine.mjs', 'export default () => 1;', 'has no solve method'],
  ['mine.rb', 'puts 1', 'chmod +x'],
])('a file that is no solver is refused before any work: %s', async (name, text, words) => {
  const solver = join(scratchFolder({ [name]: text }), name);
  await expect(compare(market, { solvers: [solver] })).rejects.toThrow(words);
});

test('a grid finds a program beside its file, and solves again when the program or its import changes', async () => {
  const folder = scratchFolder({
    'grid.yaml': 'sizes: XS\ndata: { synthetic: { assets: 8, years: 1 } }\nsolvers: [./mine.py]',
    'mine.py': 'import json, plans\nprint(json.dumps({"holdings": plans.BEST}))',
    'plans.py': 'BEST = [[1, 1, 0], [1, 1, 0]]',
  });
  const run = () => runExperiment(join(folder, 'grid.yaml'), { out: join(folder, 'out') });
  const [first, again] = [await run(), await run()];
  writeFileSync(join(folder, 'plans.py'), 'BEST = [[0, 1, 1], [0, 1, 1]] # another');
  const changed = await run();
  expect([first, again, changed].map(({ counts }) => counts.computed)).toEqual([1, 0, 1]);
  expect(changed.rows[0].figures.objective).not.toEqual(first.rows[0].figures.objective);
  const queued = runExperiment(join(folder, 'grid.yaml'), { out: join(folder, 'new'), queue: 'redis://127.0.0.1:1' });
  await expect(queued).rejects.toThrow('a solver of your own is code');
  expect(['/bin/true', 'mps'].map((solver) => codeIn({ solver, options: {} }))).toEqual([
    'solver of your own',
    undefined,
  ]);
});
