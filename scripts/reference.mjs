// Generates the API reference in reference/, from the doc comments. It fails on an undocumented export or a broken link.
import { Application, TSConfigReader } from 'typedoc';

const OUT = 'reference';

const SHARED = {
  name: 'tensorfolio',
  entryPoints: ['src/index.ts', 'src/circuit.ts', 'src/tensor.ts', 'src/browser/index.ts'],
  tsconfig: 'tsconfig.build.json',
  readme: 'none',
  skipErrorChecking: true,
  disableSources: true,
  logLevel: 'Warn',
};

/** Reads the source with these options, and sets the exit status if TypeDoc finds fault with it. */
async function read(options, validation) {
  const app = await Application.bootstrapWithPlugins(
    { ...SHARED, ...options, validation: { notExported: false, ...validation } },
    [new TSConfigReader()],
  );
  const project = await app.convert();
  if (project) app.validate(project);
  if (project && options.out) await app.generateOutputs(project);
  if (!project || app.logger.hasErrors() || app.logger.hasWarnings()) process.exitCode = 1;
}

// First the exports alone, each of which must have a comment.
await read(
  { requiredToBeDocumented: ['Module', 'Function', 'Class', 'Interface', 'TypeAlias', 'Variable', 'Method'] },
  { notDocumented: true, invalidLink: true },
);
// The pages also spell out options that are declared as schemas, and the types that are reached only through an export.
await read(
  {
    out: OUT,
    plugin: ['typedoc-plugin-zod', 'typedoc-plugin-missing-exports'],
    internalModule: 'reached through the exports',
    excludeExternals: true,
  },
  { invalidLink: true },
);
if (!process.exitCode) console.log(`Wrote ${OUT}/index.html`);
