import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { tensorfolioJson } from '../support/cli.js';
import { scratchFolder } from '../support/scratch.js';
import { needSharedData, sharedData } from '../support/shared.js';

// The columns that QOBLIB's checker requires, in order.
const COLUMNS = `Problem,Submitter,Affiliation,Date,Reference,Best Objective Value,Optimality Bound,Modeling Approach,
# Decision Variables,# Binary Variables,# Integer Variables,# Continuous Variables,# Non-Zero Coefficients,Coefficients Type,
Coefficients Range,Workflow,Algorithm Type,Paradigm,# Runs,# Feasible Runs,# Successful Runs,Success Threshold,
Hardware Specifications,Total Runtime,Time to Solution,CPU Runtime,GPU Runtime,QPU Runtime,Other HW Runtime,Remarks`;

const submission = (...args) => spawnSync('npx', ['tsx', 'bench/submission.ts', ...args], { encoding: 'utf8' });

test("a submission has QOBLIB's files and columns, and its solution is worth what it says", async (context) => {
  needSharedData(context);
  const [folder, name] = [join(scratchFolder({}), 'mine'), 'po_a010_t10_orig_b004_l1e-4'];
  expect(submission(folder, 'po_a010_t10_orig:1e-4', '--runs', '2')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('into 06-portfolio/submissions/'),
    stderr: 'Warning: QOBLIB asks for 5 runs of each row, but --runs is 2.\n',
  });
  expect(readdirSync(folder)).toEqual(['README.md', name]);
  const path = (ending) => join(folder, name, `${name}_${ending}`);
  const [summary] = parse(readFileSync(path('summary.csv')), { columns: true });
  expect(Object.keys(summary)).toEqual(COLUMNS.split(/,\n?/));
  expect(summary).toMatchObject({
    Problem: name,
    'Best Objective Value': '-69482',
    'Optimality Bound': '-69482',
    '# Runs': '2',
  });
  const series = JSON.parse(readFileSync(path('objective_time_series.json'), 'utf8'));
  expect(series.map((run) => run.at(-1).Incumbent)).toEqual([-69482, -69482]);
  const scored = await tensorfolioJson(['score', sharedData('qoblib/po_a010_t10_orig'), path('solution.sol')]);
  expect(scored.claim).toEqual({ objective: -69482, matches: true });
  expect(submission(folder).stderr).toMatch(/exists already/);
});

test('a row that has no time for its proof draws a warning, and five runs draw none', (context) => {
  needSharedData(context);
  const { status, stderr } = submission(join(scratchFolder(), 'mine'), 'po_a050_t10_orig:1e-3', '--seconds', '0.01');
  expect(status).toBe(0);
  expect(stderr).toMatch(/^Warning: po_a050_t10_orig_b020_l1e-3: .*lacks the proof.*--seconds.*\n$/);
});
