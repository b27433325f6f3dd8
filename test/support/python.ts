import { execFileSync, spawnSync } from 'node:child_process';
import type { TestContext } from 'vitest';

/** The system's interpreter, which sees Debian's python3-* packages. */
const PYTHON = '/usr/bin/python3';

/** Call first in a test that runs Python with these modules. */
export function needPython(context: TestContext, ...modules: string[]): void {
  const found = `from importlib.util import find_spec; assert all(map(find_spec, ${JSON.stringify(modules)}))`;
  const { status } = spawnSync(PYTHON, ['-c', found]);
  context.skip(status !== 0, `${PYTHON} with ${modules.join(' and ')} is not installed`);
}

/** Runs a script that reads `data` and sets `result`. Both travel as JSON; typed and NumPy arrays become lists. */
export function runPython<Result>(script: string, data: unknown): Result {
  const program = [
    'import json, sys',
    'data = json.load(sys.stdin)',
    script,
    'json.dump(result, sys.stdout, default=lambda value: value.tolist())',
  ].join('\n');
  const input = JSON.stringify(data, (_, value) => (ArrayBuffer.isView(value) ? [...(value as Float64Array)] : value));
  return JSON.parse(execFileSync(PYTHON, ['-c', program], { input, encoding: 'utf8', maxBuffer: 2 ** 28 }));
}
