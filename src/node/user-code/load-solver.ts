// A user's solver from a file: a module that runs here, or a program that runs on its own.
import { constants } from 'node:fs';
import { access, open } from 'node:fs/promises';
import { basename, extname, resolve } from 'node:path';
import { InputError } from '../../core/errors.js';
import type { Solver } from '../../solver/solver.js';
import { fileError, readText } from '../files.js';
import { programSolver } from '../programs/program-solver.js';
import { importDefault } from './import-module.js';
import { MODULE_EXTENSIONS } from './module-files.js';
import { snapshotOf } from './snapshot.js';

const DEFAULT_EXPORT = /\bexport\s+default\b|\bas\s+default\b|\bexport\s*\{\s*default\b|\bexports\b/;
const ACTS_AS_PROGRAM = /^#!|\bstdin\b|\breadFileSync\(\s*0\b|\bconsole\.log\b/;

/** Whether a solver's file is a module. JavaScript that exports nothing, and reads or prints, is a program. */
export async function isSolverModule(file: string): Promise<boolean> {
  if (!MODULE_EXTENSIONS.includes(extname(file))) return false;
  const snapshot = snapshotOf(file);
  const text = snapshot?.modules[snapshot.path]?.text ?? (await readText(file));
  return DEFAULT_EXPORT.test(text) || !ACTS_AS_PROGRAM.test(text) || file.endsWith('ts');
}

async function startsWithShebang(file: string): Promise<boolean> {
  try {
    const handle = await open(file);
    const { buffer } = await handle.read(Buffer.alloc(2), 0, 2, 0).finally(() => handle.close());
    return buffer.toString() === '#!';
  } catch (error) {
    throw fileError(file, 'read', error);
  }
}

/** The command that runs a program, with its arguments. */
async function commandFor(file: string): Promise<string[]> {
  const [path, hasShebang] = [resolve(file), await startsWithShebang(file)];
  const isExecutable = await access(path, constants.X_OK).then(
    () => true,
    () => false,
  );
  const interpreter =
    extname(file) === '.py' ? 'python3' : MODULE_EXTENSIONS.includes(extname(file)) && process.execPath;
  if (interpreter && !(isExecutable && hasShebang)) return [interpreter, path];
  if (isExecutable) return [path];
  throw new InputError({
    file,
    cause: 'this is no module or Python file, and is not executable',
    fix: 'Make it so with chmod +x, and begin a script with a #! line',
  });
}

async function importSolver(file: string): Promise<Solver> {
  const { exported, atExport, explained } = await importDefault(file, 'Correct the solver');
  const own: Partial<Solver> = Object(exported);
  const refusal = (cause: string, fix: string): InputError => new InputError({ ...atExport, cause, fix });
  if (typeof own.solve !== 'function')
    throw refusal(
      exported === undefined ? 'there is no default export' : 'the default export has no solve method',
      'Write "export default { name: \'mine\', async solve(problem, run) { … } }"',
    );
  if (own.options !== undefined && typeof own.options?.safeParse !== 'function')
    throw refusal('its options are not a zod schema', 'Write them as z.strictObject({ … })');
  return {
    name: typeof own.name === 'string' && own.name !== '' ? own.name : basename(file),
    summary: own.summary ?? '',
    options: own.options,
    traits: own.traits,
    declines(problem, options) {
      try {
        return own.declines?.(problem, options);
      } catch (error) {
        throw explained(error);
      }
    },
    async solve(problem, run, options) {
      try {
        return await own.solve!(problem, run, options);
      } catch (error) {
        // The solver has failed, which is no fault of the input.
        throw new Error(explained(error).message, { cause: error });
      }
    },
  };
}

/** The solver in a file. It is code, and runs with the caller's rights. */
export async function loadSolver(file: string): Promise<Solver> {
  return (await isSolverModule(file)) ? importSolver(file) : programSolver(basename(file), await commandFor(file));
}
