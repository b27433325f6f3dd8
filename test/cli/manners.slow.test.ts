// What holds for every command: help, option names, and care for the user's files.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { cautions } from '../../src/flags/cautions.js';
import { COMMANDS } from '../../src/cli/command-list.js';
import { buildProgram } from '../../src/cli/program.js';
import { parseGrid } from '../../src/flags/settings.js';
import { syntheticMarket } from '../../src/market/synthetic.js';
import { MODELS } from '../../src/problems/list.js';
import { MAIN, tensorfolio } from '../support/cli.js';
import { dynamicSpec, frictionsSpec } from '../support/problems.js';
import { scratchFolder } from '../support/scratch.js';

/** Parses a line as the command would, without running it. */
async function parse(line) {
  const program = await buildProgram();
  for (const command of program.commands)
    command.configureOutput({ writeErr: () => undefined }).action(() => undefined);
  program.parse(line.match(/"[^"]*"|\S+/g), { from: 'user' });
}

test.each(COMMANDS)('$usage takes its examples, and no unknown option', async ({ usage, load }) => {
  const { examples } = (await load()).command;
  expect(examples.filter((example) => example.split(' ')[0] === usage.split(' ')[0])).not.toEqual([]);
  for (const example of examples) await parse(example);
  await expect(parse(`${examples[0]} --no-such-thing`)).rejects.toThrow('unknown option');
});

test('every file in commands/ is listed', () => {
  expect(COMMANDS.map(({ usage }) => `${usage.split(' ')[0]}.ts`).sort()).toEqual(
    readdirSync('src/cli/commands').sort(),
  );
});

test('help is the same whether or not the commands are loaded', async () => {
  const [listed, loaded] = [await buildProgram(() => false), await buildProgram()];
  expect(listed.helpInformation()).toBe(loaded.configureHelp({}).helpInformation());
  expect((await tensorfolio(['help', 'solve'])).stdout).toContain('--solver <name or file>');
});

test('--model offers every model that the command can use', async () => {
  const { commands } = await buildProgram();
  const choices = (name) =>
    commands.find((command) => command.name() === name).options.find(({ long }) => long === '--model').argChoices;
  const names = Object.keys(MODELS);
  expect(choices('prepare')).toEqual(names);
  expect(choices('plan')).toEqual(names.filter((name) => MODELS[name].rebalancing));
});

test('every command that reads prices has all the options for them', async () => {
  const names = (await buildProgram()).commands.map(({ options }) => options.map(({ long }) => long));
  const readers = names.filter((own) => own.includes('--from'));
  expect(readers).toHaveLength(8);
  for (const own of readers)
    expect(own).toEqual(expect.arrayContaining(['--prices', '--to', '--decimal', '--date-order']));
});

function folder() {
  const { dates, assets, prices } = syntheticMarket({ assets: 6, years: 1.1 });
  const rows = dates.map((date, day) => [date, ...prices.map((series) => series[day])]);
  return scratchFolder({
    'p.csv': [['Date', ...assets], ...rows].join('\n'),
    'holdings.csv': 'Symbol,Mine,Yours\nbond-01,10,0\nCLOSED,0,1\n',
    'p.json': JSON.stringify(dynamicSpec()),
    'result.json': '{ "format": "tensorfolio.result" }',
  });
}

test.each([
  ['prepare --prices p.csv --size XS --output ./p.csv', '--output: ./p.csv is an input, and would be lost'],
  ['plan p.csv --fixed-fee 5', '--fixed-fee: this is an option of the shares model'],
  ['solve result.json', 'result.json: this is a file of the kind "result", not a problem'],
  ['solve .', 'so it is not a QOBLIB instance'],
  ['solve p.json --set bondDimension=3', 'choose a --solver from mps'],
  ['compare p.json', 'p.json: this is a problem file, not a table'],
  ['prepare p.csv --ceiling 20', '--ceiling: found 20, but expected number to be <=1. For 20%, write 0.2'],
])('%s is explained', async (line, message) => {
  const outcome = await tensorfolio(line.split(' '), { cwd: folder() });
  expect(outcome).toEqual({ status: 2, stdout: '', stderr: expect.stringContaining(message) });
});

test('a report keeps clear of the holdings that it was made from', async () => {
  const cwd = folder();
  const line = 'plan p.csv --size 2x2x2x4 --holdings holdings.csv --value-column Mine --out . --json';
  const { stdout } = await tensorfolio(line.split(' '), { cwd });
  expect(JSON.parse(stdout).today).toContainEqual(expect.objectContaining({ asset: 'BOND-01', current: 1 }));
  expect(readFileSync(join(cwd, 'holdings.csv'), 'utf8')).toMatch(/^Symbol,Mine/);
  expect(readFileSync(join(cwd, 'report-holdings.csv'), 'utf8')).toMatch(/^period/);
});

test('Ctrl-C in the middle of a long file leaves none', async () => {
  const cwd = scratchFolder({ 'p.json': JSON.stringify(frictionsSpec({ assets: 120, periods: 8 })) });
  const child = spawn(process.execPath, [MAIN, 'convert', 'p.json', '--output', 'p.qs'], { cwd });
  await vi.waitUntil(() => readdirSync(cwd).length > 1, { timeout: 60_000, interval: 5 });
  child.kill('SIGINT');
  expect(await once(child, 'close')).toEqual([1, null]);
  expect(readdirSync(cwd)).toEqual(['p.json']);
});

test('a second Ctrl-C ends a command that is stuck in a loop', async () => {
  const cwd = scratchFolder({
    'p.json': JSON.stringify(dynamicSpec()),
    'stuck.mjs': "import { writeSync } from 'node:fs'; export default () => { writeSync(1, 'stuck'); for (;;); };",
  });
  const child = spawn(process.execPath, [MAIN, 'solve', 'p.json', '--ansatz', 'stuck.mjs'], { cwd });
  onTestFinished(() => void child.kill('SIGKILL'));
  await once(child.stdout, 'data');
  const pressing = setInterval(() => child.kill('SIGINT'), 600);
  expect(await once(child, 'close').finally(() => clearInterval(pressing))).toEqual([null, 'SIGINT']);
});

test('options that do nothing together get a caution', () => {
  expect(cautions({ holdings: 'a', weights: 'b', dryRun: true })).toHaveLength(2);
  expect(cautions({ holdings: 'a', dryRun: true, solver: 'dwave', fee: 0.01 })).toEqual([]);
});

test('frontier warns of flags that its method does not use', async () => {
  const line = 'frontier p.csv --points 2 --targets 0 --method exact --cycles 1';
  const { stderr } = await tensorfolio(line.split(' '), { cwd: folder() });
  expect(stderr).toMatch(/--points has no effect[^]*--cycles and --intensification have no effect/);
});

test('values of one --grid key add up', () => {
  expect(parseGrid(['a=1,2', 'b=x', 'a=3'])).toEqual({ a: [1, 2, 3], b: ['x'] });
});
