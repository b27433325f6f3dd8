import type { Document } from '../report/document.js';
import { reportFiles } from '../report/forms/files.js';
import { writeAtomically } from './files.js';

/** Writes a report in every form. `pathOf` places each file. */
export async function writeReport(
  pathOf: (file: string) => string,
  name: string,
  json: unknown,
  document: Document,
): Promise<void> {
  for await (const [file, content] of reportFiles(name, json, document)) await writeAtomically(pathOf(file), content);
}
