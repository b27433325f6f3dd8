import { writeAtomically } from '../core/files.js';
import { prepare } from '../experiment/prepare.js';
import { dataNotes } from '../model/problem-file.js';
import { qubitCount } from '../solver/problem.js';
import { given, modelFlags, type Flags } from './flags.js';
import { loadModelFiles, loadPrices } from './inputs.js';
import { inform, print } from './terminal.js';

export async function run(flags: Flags, paths: string[]): Promise<void> {
  const model = await loadModelFiles(given(flags, modelFlags()), flags);
  const problem = prepare(await loadPrices(paths, flags), model);
  const content = `${JSON.stringify(problem.spec)}\n`;
  if (flags.output === undefined) return print(content);
  await writeAtomically(flags.output, content);
  inform(
    `Wrote ${flags.output}: ${problem.assets.length} assets, ${problem.periods.length} periods, ${qubitCount(problem)} qubits.`,
  );
  dataNotes(problem.spec).forEach(inform);
}
