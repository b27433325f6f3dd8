import { gzipSync } from 'node:zlib';
import { counted } from '../core/wording.js';
import { writeAtomically } from '../node/files.js';
import { dataNotes } from '../problems/notes.js';
import { prepare } from '../problems/prepare.js';
import { declinesQubo, qubitCount } from '../problems/problem.js';
import { given, type Flags } from './flag-kinds.js';
import { modelFlags } from './flags.js';
import { loadPrices, warnOfScreening } from './load-prices.js';
import { loadModelFiles } from './load-values.js';
import { outputFile } from './output.js';
import { checkNotInput } from './own-files.js';
import { inform, interruptible, print } from './terminal.js';

export async function run(flags: Flags, paths: string[]): Promise<void> {
  checkNotInput(flags, 'output');
  const output = outputFile(flags);
  const model = await loadModelFiles(given(flags, modelFlags()), flags);
  const prices = await loadPrices(paths, flags);
  const problem = prepare(prices, model);
  warnOfScreening(prices, problem);
  const content = `${JSON.stringify(problem.spec)}\n`;
  if (output === undefined) return print(content);
  await writeAtomically(output, output.endsWith('.gz') ? gzipSync(content) : content, interruptible());
  const sizes = [counted(problem.assets.length, 'asset'), counted(problem.periods.length, 'period')];
  inform(
    `Wrote ${output}: ${[...sizes, ...(declinesQubo(problem) ? [] : [counted(qubitCount(problem), 'qubit')])].join(', ')}.`,
  );
  dataNotes(problem.spec).forEach(inform);
}
