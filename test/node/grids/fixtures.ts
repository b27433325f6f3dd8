import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { runExperiment } from '../../../src/node/grids/run-experiment.js';
import { scratchFolder } from '../../support/scratch.js';

/** An experiment file in a scratch folder, with ways to run it and to read what it stored. */
export function experiment(yaml, files = {}) {
  const folder = scratchFolder({ 'e.yaml': yaml, ...files });
  const file = join(folder, 'e.yaml');
  const stored = (out) =>
    existsSync(join(folder, out, 'cells'))
      ? readdirSync(join(folder, out, 'cells')).filter((name) => name.endsWith('.json'))
      : [];
  const plans = (out) =>
    stored(out)
      .map((name) => JSON.parse(readFileSync(join(folder, out, 'cells', name), 'utf8')))
      .map(({ hash, output }) => [hash, output.objective, output.holdings]);
  return {
    folder,
    file,
    stored,
    plans,
    run: (out = 'out', options = {}) => runExperiment(file, { out: join(folder, out), ...options }),
  };
}
