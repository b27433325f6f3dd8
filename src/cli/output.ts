import { access, constants, mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError } from '../core/errors.js';
import { fileError } from '../node/files.js';
import { writeReport } from '../node/write-report.js';
import type { Document } from '../report/document.js';
import { toText } from '../report/text.js';
import type { Flags } from './flag-kinds.js';
import { inform, print, warn } from './terminal.js';

/** Finds out before the work, not after it, that the report cannot be written. */
export async function checkOutput({ out }: Flags): Promise<void> {
  if (out === undefined) return;
  if (out === '') throw new InputError({ path: 'out', cause: 'this is empty', fix: 'Name a folder' });
  try {
    await mkdir(out, { recursive: true });
    await access(out, constants.W_OK);
  } catch (error) {
    throw fileError(out, 'written', error);
  }
}

/** Prints a command's outcome, and writes its report if asked. `document(true)` is the form for files. */
export async function deliver(
  flags: Flags,
  name: string,
  json: unknown,
  document: (forFile: boolean) => Document,
): Promise<void> {
  print(flags.json ? `${JSON.stringify(json)}\n` : toText(document(false)));
  if (flags.out === undefined) return;
  const pathOf = (file: string): string => {
    const path = join(flags.out, file);
    if (!flags.isInput(path)) return path;
    warn(`${path} is an input, so the report's is named report-${file}.`);
    return pathOf(`report-${file}`);
  };
  await writeReport(pathOf, name, json, document(true));
  inform(`Wrote the report to ${flags.out}`);
}

/** The --output file, unless that is standard output. */
export const outputFile = ({ output }: Flags): string | undefined => (output === '-' ? undefined : output);
