import { describe, expect, test } from 'vitest';
import { buildProgram } from '../../src/cli/program.js';
import { listSolvers } from '../../src/index.js';
import { commandWords, missing, pinned, RELEASES, solverWords } from './surface.js';

describe.each(RELEASES)('release %s', (release) => {
  test.each(Object.entries(pinned(release, 'flags')))(
    '%s keeps its arguments, flags and choices',
    async (name, list) => {
      const program = await buildProgram();
      const command = [program, ...program.commands].find((each) => each.name() === name);
      expect(command).toBeDefined();
      expect(missing(list, commandWords(command))).toEqual([]);
    },
  );

  test.each(Object.entries(pinned(release, 'solvers')))('the solver %s keeps its options and choices', (name, list) => {
    const solver = listSolvers().find((each) => each.name === name);
    expect(solver).toBeDefined();
    expect(missing(list, solverWords(solver))).toEqual([]);
  });
});
