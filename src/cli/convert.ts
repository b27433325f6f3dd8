import { extname } from 'node:path';
import { InputError } from '../core/errors.js';
import { convert, isFormat } from '../formats/convert.js';
import { writeAtomically } from '../node/files.js';
import type { Flags } from './flag-kinds.js';
import { loadProblem } from './load-problem.js';
import { outputFile } from './output.js';
import { checkNotInput } from './own-files.js';
import { inform, interruptible, printChunks } from './terminal.js';

export async function run(flags: Flags, path: string): Promise<void> {
  const output = outputFile(flags);
  const format =
    flags.format ??
    extname(output ?? '')
      .slice(1)
      .toLowerCase();
  if (!isFormat(format)) {
    throw new InputError({
      path: 'format',
      cause: 'this is missing, and no ending of an --output file implies it',
      fix: 'Give qs, coo, lp or json',
    });
  }
  // A problem file may be rewritten in place, as with another --risk.
  if (format !== 'json') checkNotInput(flags, 'output');
  const chunks = convert(await loadProblem(path, flags), format);
  if (output === undefined) return printChunks(chunks);
  await writeAtomically(output, chunks, interruptible());
  inform(`Wrote ${output}`);
}
