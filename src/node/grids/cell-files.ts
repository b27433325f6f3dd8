// The files that a grid's options name. Each is read once, hashed by its content, and run as it was read.
import { dirname, extname, resolve } from 'node:path';
import { fileOptionPaths, replaceAt } from '../../catalogue/file-options.js';
import { calibrationFile, simulatedDevice } from '../../circuit/device/simulated.js';
import { readQasm } from '../../circuit/read-qasm.js';
import type { GivenOptions, Solver } from '../../solver/solver.js';
import { combinations } from '../../study/combinations.js';
import { resolveAnsatz } from '../../vqe/circuits/choice.js';
import { loadAnsatz } from '../user-code/load-ansatz.js';
import { isSolverModule, loadSolver } from '../user-code/load-solver.js';
import { takeSnapshot, watchProgram, withSnapshots, type Snapshot } from '../user-code/snapshot.js';
import { readText } from '../files.js';
import type { GridCell } from './grid-cell.js';

/** The parts of a cell that may name files. */
export type Settings = Pick<GridCell, 'options' | 'target'>;

/** What stands for an option's text when the cell runs, and when it is hashed. */
interface Opened {
  toRun: unknown;
  toHash: unknown;
  module?: Snapshot;
}

/** The forms that are hashed are those of earlier releases wherever those were sound, so that their cells are found. */
async function open(name: string, folder: string): Promise<Opened> {
  if (/^(sim|ibm):/.test(name)) {
    const calibration = calibrationFile(name);
    if (calibration === undefined) return { toRun: name, toHash: name };
    const toRun = `sim:${resolve(folder, calibration)}`;
    return { toRun, toHash: (await simulatedDevice(toRun)).device };
  }
  if (extname(name) === '') return resolveAnsatz(name).then(() => ({ toRun: name, toHash: name }));
  const file = resolve(folder, name);
  if (extname(file).toLowerCase() === '.qasm') {
    const qasm = await readText(file);
    await readQasm(qasm, file);
    return { toRun: { qasm }, toHash: file.endsWith('.qasm') ? { qasm } : qasm };
  }
  const module = await takeSnapshot(file);
  await withSnapshots([module], () => loadAnsatz(file));
  const { text, dependencies } = module;
  return { toRun: file, toHash: dependencies.length > 0 ? { text, dependencies } : text, module };
}

/** The files of one experiment, which lie relative to its own. */
export class CellFiles {
  private readonly opened = new Map<string, Opened>();

  constructor(private readonly experimentFile: string) {}

  /** A solver of the user's own, with its path when it runs and its content when it is hashed. */
  async solver(name: string): Promise<Required<Opened> & { toRun: string; solver: Solver }> {
    const file = resolve(dirname(this.experimentFile), name);
    const isModule = await isSolverModule(file);
    const module = isModule ? await takeSnapshot(file) : await loadSolver(file).then(() => watchProgram(file));
    const solver = await withSnapshots([module], () => loadSolver(file));
    return { toRun: file, toHash: { text: module.text, dependencies: module.dependencies }, module, solver };
  }

  /** Reads and checks the files in a solver's options and in `target.grid`, and gives the settings in their two forms. */
  async settle(
    solver: string,
    { options, target }: Settings,
  ): Promise<{ toRun: Settings; toHash: Settings; modules: Snapshot[] }> {
    // The grid of a target may choose the inner solver, and so which options are files.
    const found = combinations(target?.grid ?? {}).flatMap((point) =>
      fileOptionPaths(solver, { ...options, ...point }),
    );
    const paths = [...new Map(found.map((path) => [path.join(), path])).values()];
    const replaced = (replace: (name: string) => unknown): Settings => {
      const within = (given: GivenOptions): GivenOptions => replaceAt(given, paths, replace);
      const axes = Object.entries(target?.grid ?? {}).map(([key, values]) => [
        key,
        values.map((value) => within({ [key]: value })[key]),
      ]);
      return { options: within(options), target: target && { ...target, grid: Object.fromEntries(axes) } };
    };

    const names = new Set<string>();
    replaced((name) => names.add(name));
    for (const name of names)
      if (!this.opened.has(name)) this.opened.set(name, await open(name, dirname(this.experimentFile)));
    return {
      toRun: replaced((name) => this.opened.get(name)!.toRun),
      toHash: replaced((name) => this.opened.get(name)!.toHash),
      modules: [...names].flatMap((name) => this.opened.get(name)!.module ?? []),
    };
  }
}
