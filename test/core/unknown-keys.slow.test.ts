import ts from 'typescript';
import { expect, onTestFinished, test, vi } from 'vitest';
import { checkKeys } from '../../src/core/arguments.js';

/** The keys of each public function's options, as the compiler sees them. */
function keysByFunction() {
  const { options } = ts.convertCompilerOptionsFromJson(
    ts.readConfigFile('tsconfig.json', ts.sys.readFile).config.compilerOptions,
    '.',
  );
  const program = ts.createProgram(['src/index.ts'], options);
  const checker = program.getTypeChecker();
  const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile('src/index.ts')));
  const keysOf = (type) => {
    const known = checker.getBaseConstraintOfType(type) ?? type;
    if (known.isUnionOrIntersection()) return known.types.flatMap(keysOf);
    return known.flags & ts.TypeFlags.Object ? known.getProperties().map(({ name }) => name) : [];
  };
  return Object.fromEntries(
    exported.map((symbol) => [
      symbol.name,
      checker
        .getTypeOfSymbol(symbol)
        .getCallSignatures()
        .flatMap(({ parameters }) => parameters.slice(-1))
        .flatMap((parameter) => keysOf(checker.getTypeOfSymbol(parameter))),
    ]),
  );
}

test('no key of one public function is taken for a misspelling by another', () => {
  const warned = vi.spyOn(process, 'emitWarning').mockImplementation(() => undefined);
  onTestFinished(() => warned.mockRestore());
  // The last argument of these is data, not options.
  const { toIsing, checkSolver, ...keys } = keysByFunction();
  expect([toIsing, checkSolver]).toEqual([expect.arrayContaining(['pairs']), []]);
  expect(keys.prepare).toEqual(expect.arrayContaining(['size', 'form', 'cash', 'holdOut']));
  expect(keys.solve).toContain('timeLimit');
  // These refuse every unknown key, so they have nothing to tell apart.
  const lenient = Object.entries(keys).filter(([name]) => !['frontier', 'prepare', 'readProblem'].includes(name));
  const refused = lenient.flatMap(([name, known]) =>
    [...new Set(Object.values(keys).flat())].flatMap((key) => {
      try {
        checkKeys({ [key]: 1 }, known, name);
        return [];
      } catch (error) {
        return [error.message];
      }
    }),
  );
  expect(refused).toEqual([]);
});
