import { extname } from 'node:path';
import type { Ansatz } from '../../circuit/ansatz.js';
import { readQasm } from '../../circuit/read-qasm.js';
import { InputError } from '../../core/errors.js';
import { readText } from '../files.js';
import { importDefault } from './import-module.js';
import { MODULE_EXTENSIONS } from './module-files.js';

/** The default export of a module, with whatever it throws made an input error. */
async function importAnsatz(file: string): Promise<Ansatz> {
  const { exported: ansatz, atExport, explained } = await importDefault(file, 'Correct the ansatz');
  if (typeof ansatz !== 'function') {
    throw new InputError({
      ...atExport,
      cause: ansatz === undefined ? 'there is no default export' : 'the default export is not a function',
      fix: 'Write "export default (circuit, context) => { … }"',
    });
  }
  return (circuit, context) => {
    let returned: unknown;
    try {
      returned = ansatz(circuit, context);
    } catch (error) {
      throw explained(error);
    }
    if (!(returned instanceof Promise)) return;
    returned.catch(() => undefined);
    throw new InputError({ ...atExport, cause: 'the ansatz returns a promise', fix: 'Add the gates without async' });
  };
}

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
