import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parseExperiment } from '../../../src/node/grids/experiment-file.js';
import { gridCell } from '../../../src/node/grids/grid-cell.js';
import { planGrid } from '../../../src/node/grids/grid.js';

test.each(readdirSync('experiments').filter((name) => name.endsWith('.yaml')))(
  'experiments/%s plans, and its first cell runs',
  async (name) => {
    const file = join('experiments', name);
    const { cells, sources } = await planGrid(await parseExperiment(readFileSync(file, 'utf8'), file), file);
    const [{ cell }] = cells;
    const { outcome, figures } = await gridCell.run({ cell, source: sources.get(cell.source) });
    expect([outcome, Object.values(figures)[0]]).toEqual(['solved', expect.any(Number)]);
  },
);
