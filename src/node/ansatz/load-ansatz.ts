import { extname } from 'node:path';
import type { Ansatz } from '../../circuit/ansatz.js';
import { readQasm } from '../../circuit/read-qasm.js';
import { InputError } from '../../core/errors.js';
import { readText } from '../files.js';
import { importAnsatz } from './import-module.js';
import { MODULE_EXTENSIONS } from './module-files.js';

/**
 * The ansatz in an OpenQASM file, or the default export of a module. A module is code, and runs with the caller's rights.
 * Faults in the file, found now or when the ansatz runs, are input errors that give their line.
 */
export async function loadAnsatz(file: string): Promise<Ansatz> {
  const extension = extname(file);
  if (extension.toLowerCase() === '.qasm') return readQasm(await readText(file), file);
  if (MODULE_EXTENSIONS.includes(extension)) return importAnsatz(file);
  throw new InputError({
    file,
    cause: 'this is not a kind of ansatz file',
    fix: `Give a file that ends in ${MODULE_EXTENSIONS.join(', ')} or .qasm`,
  });
}
