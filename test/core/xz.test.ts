import { execFileSync, spawnSync } from 'node:child_process';
import { beforeEach, expect, test } from 'vitest';
import { range } from '../../src/core/arrays.js';
import { Random } from '../../src/core/random.js';
import { LIMITS } from '../../src/core/size-limits.js';
import { readBytes } from '../../src/node/files.js';
import { readProblem } from '../../src/node/read-problem.js';
import { frictions, frictionsSpec } from '../support/problems.js';
import { qoblibFiles } from '../support/qoblib.js';
import { scratchFile, scratchFolder } from '../support/scratch.js';

const hasXz = spawnSync('xz', ['--version']).status === 0;
beforeEach(({ skip }) => skip(!hasXz, 'xz is not installed; it is in the Debian package xz-utils'));

const xz = (input: string | Buffer, ...flags: string[]) => execFileSync('xz', flags, { input });
const read = (bytes: Buffer) => readBytes(scratchFile('q.qs.xz', bytes));
const QS = '# ObjectiveOffset 7\n2 3\n1 1 5\n1 2 -1.5\n2 2 -4\n';
const DAMAGED = 'q.qs.xz: the xz data is damaged or cut short';

test('a .qs.xz file gives the QUBO of its text', async () => {
  const { qubo } = await readProblem(scratchFile('q.qs.xz', xz(QS)));
  expect([qubo.offset, ...qubo.linear]).toEqual([7, 5, -4]);
  expect(qubo).toEqual((await readProblem(scratchFile('q.qs', QS))).qubo);
});

test("an instance's files may be xz", async () => {
  const files = Object.entries(qoblibFiles(frictionsSpec({ form: 'qoblib' })));
  const folder = scratchFolder(Object.fromEntries(files.map(([name, text]) => [`${name}.xz`, xz(text)])));
  expect((await readProblem(folder, { risk: 1e-4, maxUnits: 4 })).costs).toEqual(frictions({ form: 'qoblib' }).costs);
});

test.each(['-0', '-9', '--check=crc32', '--block-size=50000'])(
  'a long text made with %s comes back whole',
  async (flag) => {
    const random = new Random(1);
    const text = range(20_000)
      .map(() => random.normal())
      .join('\n');
    expect(String(await read(xz(text, flag))) === text).toBe(true);
  },
);

test('every stream of a file is read, with or without padding', async () => {
  const padding = Buffer.alloc(8);
  expect(String(await read(Buffer.concat([xz('one '), xz(''), padding, xz('two'), padding])))).toBe('one two');
});

test('a file that is cut anywhere after its opening is refused, even in a later stream', async () => {
  const whole = xz(QS);
  for (const length of range(whole.length).slice(6))
    await expect(read(whole.subarray(0, length))).rejects.toThrow(DAMAGED);
  for (const length of [3, 30])
    await expect(read(Buffer.concat([whole, whole.subarray(0, length)]))).rejects.toThrow(DAMAGED);
});

test('a change to any byte after the opening is refused', async () => {
  const whole = xz(QS);
  for (const at of range(whole.length).slice(6))
    await expect(read(Buffer.from(whole.with(at, whole[at] ^ 0x10)))).rejects.toThrow(DAMAGED);
});

test('a kind of xz that the decoder lacks is refused with a way round it', async () => {
  await expect(read(xz(QS, '--check=sha256'))).rejects.toThrow('unpack it with "xz -d"');
});

test('the limit on size counts all streams together, and the next file is still read', async () => {
  const part = xz(Buffer.alloc(LIMITS.fileBytes / 32, '1'), '-0');
  await expect(read(Buffer.concat(Array(33).fill(part)))).rejects.toThrow('limit of 256 MiB');
  expect(String(await read(xz(QS)))).toBe(QS);
});
