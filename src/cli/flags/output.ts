// The flags that say where a command's outcome goes, and in what form.
import { access, constants, mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError } from '../../core/errors.js';
import type { Document } from '../../report/document.js';
import { toText } from '../../report/forms/text.js';
import type { CircuitCounts, CountsSettings } from '../../solver/counts.js';
import { group, text, toggle, type Values } from '../../flags/flag.js';
import type { Inputs } from '../own-files.js';
import { provenance } from '../provenance.js';
import { inform, print, remarks, warn } from '../terminal.js';

/** For the commands that print a report. */
export const outputFlags = group('Output', {
  json: toggle('print JSON in place of tables'),
  out: text('<folder>', 'also write the report there, in every form'),
});

/** For the commands that write one file. */
export const outputFileFlags = { output: text('<file>', 'default: standard output') };

/** Creates the --out folder before the work starts, so that no work is lost to a folder that cannot be written. */
export async function checkOutput({ out }: Values<typeof outputFlags>): Promise<void> {
  if (out === undefined) return;
  if (out === '') throw new InputError({ path: 'out', cause: 'this is empty', fix: 'Name a folder' });
  const { fileError } = await import('../../node/files.js');
  try {
    await mkdir(out, { recursive: true });
    await access(out, constants.W_OK);
  } catch (error) {
    throw fileError(out, 'written', error);
  }
}

/** Prints a command's outcome, and writes its report if asked. `document(true)` is the form for files. */
export async function deliver(
  { json, out, isInput }: Values<typeof outputFlags> & Inputs,
  name: string,
  outcome: unknown,
  document: (forFile: boolean) => Document,
): Promise<void> {
  print(json ? `${JSON.stringify(outcome)}\n` : toText(document(false)));
  if (out === undefined) return;
  const { writeReport } = await import('../../node/write-report.js');
  const pathOf = (file: string): string => {
    const path = join(out, file);
    if (!isInput(path)) return path;
    warn(`${path} is an input, so the report's is named report-${file}.`);
    return pathOf(`report-${file}`);
  };
  await writeReport(pathOf, name, outcome, { ...remarks.shownIn(document(true)), provenance: await provenance() });
  inform(`Wrote the report to ${out}`);
}

/** Does some work, and writes the counts that a device gave it to the --out folder. They may be paid for, so a failure keeps them too. */
export async function keepingCounts<Outcome>(
  { out }: Values<typeof outputFlags>,
  work: (onCounts: CountsSettings['onCounts']) => Promise<Outcome>,
): Promise<Outcome> {
  const circuits: CircuitCounts[] = [];
  try {
    return await work(out === undefined ? undefined : (circuit) => circuits.push(circuit));
  } finally {
    const { writeCounts } = await import('../../node/write-counts.js');
    if (circuits.length > 0) await writeCounts(join(out!, 'counts.jsonl.gz'), circuits);
  }
}

/** The --output file, or undefined for standard output. */
export function outputFile({ output }: Values<typeof outputFileFlags>): string | undefined {
  return output === '-' ? undefined : output;
}
