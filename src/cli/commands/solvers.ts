import type { SolverDescription } from '../../catalogue/solvers.js';
import { defineCommand } from '../command.js';
import { toggle } from '../../flags/flag.js';
import { print } from '../terminal.js';

function describe({ name, summary, options }: SolverDescription): string {
  const keys = options.map((option) => `${option.name}${option.default === undefined ? '' : `=${option.default}`}`);
  const width = Math.max(...keys.map((key) => key.length));
  const lines = options.map(
    ({ description, choices }, i) =>
      `    ${keys[i].padEnd(width)}  ${description}${choices ? ` [${choices.join(', ')}]` : ''}\n`,
  );
  return `${name}\n  ${summary}\n${lines.join('')}`;
}

export const command = defineCommand({
  flags: { json: toggle('print JSON') },
  examples: ['solvers mps'],
  async action(flags, name: string | undefined) {
    const { describeSolver, findSolver, listSolvers } = await import('../../catalogue/solvers.js');
    const solvers = name === undefined ? listSolvers() : [describeSolver(findSolver(name))];
    print(
      flags.json
        ? `${JSON.stringify(solvers)}\n`
        : `${solvers.map(describe).join('\n')}\nSet an option with --set KEY=VALUE.\n`,
    );
  },
});
