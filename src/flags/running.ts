// The flags that say how solvers run, and how their QUBO is written.
import type { QuboForm } from '../problems/qubo-form.js';
import { ENCODING_NAMES } from '../qubo/encodings/list.js';
import type { RunSettings } from '../solver/run.js';
import { choice, group, input, number, repeated, text, type Flag, type FlagsFor } from './flag.js';

export const runFlags = group('Running', {
  timeLimit: number('<seconds>', 'for each solver run; without it, the built-in solvers do a fixed amount of work'),
  seed: number('<number>', 'default 1'),
  threads: number('<count>', 'default: the number of cores'),
} satisfies FlagsFor<RunSettings>);

export const backendFlag = text(
  '<name>',
  'the device of a circuit: sim:heron, sim:eagle, sim:nighthawk or sim:FILE, simulated; ibm:NAME or ibm:least-busy, real',
);

/** Solver options that are common enough to have flags of their own. */
export const solverFlags = group('Running', {
  ansatz: input(
    text('<name or file>', 'the circuit of vqe and vqe-constrained: a built-in name, or a .mjs, .ts or .qasm file'),
  ),
  backend: backendFlag,
});

export function setFlag(placeholder: string, description: string): Flag<string[]> {
  return { ...repeated(placeholder, description), heading: 'Running' };
}

/** How a portfolio problem is written as a QUBO. */
export const formFlags = group('The QUBO', {
  encoding: choice(
    '<name>',
    ENCODING_NAMES,
    'how a holding is written in bits; default binary, or unary where that will not do',
  ),
  penaltyScale: number('<multiple>', 'of the derived penalties; default 1'),
} satisfies FlagsFor<QuboForm>);
