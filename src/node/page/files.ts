import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { builtFile } from '../built-files.js';
import { writeAtomically } from '../files.js';

/** The playground's files by name. They lie in one folder. */
export async function pageFiles(): Promise<Map<string, Buffer>> {
  const names = (await readdir(builtFile('page'))).filter((name) => !name.startsWith('.'));
  return new Map(
    await Promise.all(names.map(async (name) => [name, await readFile(builtFile(`page/${name}`))] as const)),
  );
}

/** Writes the playground into a folder. Files of the same name are replaced, and others stay. */
export async function writePage(folder: string): Promise<void> {
  for (const [name, content] of await pageFiles()) await writeAtomically(join(folder, name), content);
}
