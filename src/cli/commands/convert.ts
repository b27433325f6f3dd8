import { extname } from 'node:path';
import { InputError } from '../../core/errors.js';
import { defineCommand } from '../command.js';
import { choice, given } from '../../flags/flag.js';
import { outputFile, outputFileFlags } from '../flags/output.js';
import { readFlags } from '../../flags/problem.js';
import { loadProblem } from '../load-problem.js';
import { checkNotInput } from '../own-files.js';
import { inform, interruptible, printChunks } from '../terminal.js';
import { formFlags } from '../../flags/running.js';

export const command = defineCommand({
  flags: {
    ...outputFileFlags,
    format: choice('<name>', ['qs', 'coo', 'lp', 'json'], "default: the output file's ending"),
    ...readFlags,
    ...formFlags,
  },
  examples: [
    'convert problem.json --output problem.lp',
    'convert problem.json --encoding domain-wall --output problem.coo',
    'convert po_a010_t10_orig --risk 1e-4 --format qs',
  ],
  async action(flags, path: string) {
    const { convert, holdsQubo, isFormat, modelsOwnEncoding } = await import('../../formats/convert.js');
    const { inputOf, problemNotes } = await import('../../problems/problem.js');
    const { writeAtomically } = await import('../../node/files.js');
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
    if (format !== 'json') checkNotInput(flags, 'output', flags.output);
    const problem = await loadProblem(path, flags);
    const form = given(flags, formFlags);
    const chunks = convert(problem, format, form);
    if (holdsQubo(format)) {
      const { quboCost } = await import('../../problems/qubo-cost.js');
      const { withQuboForm } = await import('../../problems/qubo-form.js');
      const { costLine } = await import('../../report/sections/samples.js');
      const formed = withQuboForm(problem, form);
      const cost = quboCost(formed, modelsOwnEncoding(formed)?.qubo);
      if (cost) inform(costLine(cost));
    }
    if (problem.kind === 'qubo') problemNotes(problem).forEach((note) => inform(note));
    if (inputOf(problem)?.sense === 'maximise' && format !== 'lp')
      inform(`Other tools minimise ${format} files, so the objective is written negated, with a comment that says so.`);
    if (output === undefined) return printChunks(chunks);
    await writeAtomically(output, chunks, interruptible());
    inform(`Wrote ${output}`);
  },
});
