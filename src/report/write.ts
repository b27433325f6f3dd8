import { join } from 'node:path';
import { writeAtomically } from '../core/files.js';
import { toCsv } from './csv.js';
import type { Document } from './document.js';
import { toMarkdown } from './markdown.js';

/** Writes NAME.json, NAME.md and one CSV file for each table into a folder. */
export async function writeReport(folder: string, name: string, json: unknown, document: Document): Promise<void> {
  await writeAtomically(join(folder, `${name}.json`), `${JSON.stringify(json)}\n`);
  await writeAtomically(join(folder, `${name}.md`), toMarkdown(document));
  for (const table of document.tables)
    await writeAtomically(join(folder, `${table.id}.csv`), toCsv(table, document.data));
}
