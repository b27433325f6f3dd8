import { describeSolver, findSolver, listSolvers, type SolverDescription } from '../solve/catalogue.js';
import type { Flags } from './flag-kinds.js';
import { print } from './terminal.js';

function describe({ name, summary, options }: SolverDescription): string {
  const keys = options.map((option) => `${option.name}${option.default === undefined ? '' : `=${option.default}`}`);
  const width = Math.max(...keys.map((key) => key.length));
  const lines = options.map(
    ({ description, choices }, i) =>
      `    ${keys[i].padEnd(width)}  ${description}${choices ? ` [${choices.join(', ')}]` : ''}\n`,
  );
  return `${name}\n  ${summary}\n${lines.join('')}`;
}

export function run(flags: Flags, name?: string): void {
  const solvers = name === undefined ? listSolvers() : [describeSolver(findSolver(name))];
  print(
    flags.json
      ? `${JSON.stringify(solvers)}\n`
      : `${solvers.map(describe).join('\n')}\nSet an option with --set KEY=VALUE.\n`,
  );
}
