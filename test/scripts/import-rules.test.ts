import { ESLint } from 'eslint';
import { expect, test } from 'vitest';

const eslint = new ESLint();

async function brokenRules(filePath, code) {
  const [{ messages }] = await eslint.lintText(code, { filePath });
  return messages.map(({ ruleId }) => ruleId);
}

test.each([
  ['src/market/returns.ts', "export * from '../core/arrays.js';", []],
  ['src/market/synthetic.ts', "export * from '../model/costs.js';", ['imports/layers']],
  ['src/mps/mps.ts', "await import('../classical/exact/exact.js');", ['imports/layers']],
  ['src/model/costs.ts', "export type { TrajectoryProblem } from './trajectory.js';", ['imports/circles']],
  ['src/report/document.ts', "import 'node:fs';", ['imports/portable']],
  ['src/report/document.ts', "import 'fs';", ['imports/portable']],
  ['src/report/document.ts', "Buffer.from('');", ['no-restricted-globals']],
  ['src/portable.ts', "import 'node:fs';", ['imports/portable']],
  ['src/browser/host.ts', "import 'node:fs';", ['imports/portable']],
  ['src/web/workers/pool.ts', "import '../../node/files.js';", ['imports/portable']],
  ['src/node/files.ts', "import 'node:fs';", []],
])('the linter judges %s with %s', async (file, code, broken) => {
  expect(await brokenRules(file, code)).toEqual(broken);
});
