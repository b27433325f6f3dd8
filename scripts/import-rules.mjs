// Lint rules on the imports of src/. docs/architecture.md explains the layers.
import { existsSync, readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { dirname, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';

/** A folder imports only from the rows above its own. Folders on one row do not import each other. */
const LAYERS = [
  ['core'],
  ['table', 'statistics'],
  ['market'],
  ['cluster'],
  ['model'],
  ['qubo'],
  ['problems'],
  ['formats'],
  ['state'],
  ['circuit'],
  ['tensor'],
  ['simulator'],
  ['solver'],
  ['classical', 'mps', 'vqe', 'hybrid'],
  ['catalogue'],
  ['study', 'trading', 'frontier'],
  ['report', 'portable.ts', 'portable-circuit.ts', 'portable-tensor.ts'],
  ['flags'],
  ['node', 'browser'],
  ['cli', 'web', 'index.ts', 'circuit.ts', 'tensor.ts'],
];

const NEED_NODE = ['node', 'cli', 'index.ts', 'circuit.ts', 'tensor.ts'];
const SOURCE = fileURLToPath(new URL('../src', import.meta.url));

const folderOf = (file) => relative(SOURCE, file).split(sep)[0];
const rowOf = (folder) => LAYERS.findIndex((row) => row.includes(folder));

/** The source file behind a relative import, which names the compiled one. */
function sourceOf(importer, specifier) {
  if (!specifier.startsWith('.')) return undefined;
  const stem = resolve(dirname(importer), specifier).replace(/\.js$/, '');
  return [`${stem}.ts`, `${stem}.tsx`].find(existsSync);
}

const importsByFile = new Map();

function importsOf(file) {
  if (!importsByFile.has(file)) {
    const { importedFiles } = ts.preProcessFile(readFileSync(file, 'utf8'));
    importsByFile.set(
      file,
      importedFiles.flatMap(({ fileName }) => sourceOf(file, fileName) ?? []),
    );
  }
  return importsByFile.get(file);
}

/** A chain of imports from one file to another, if there is one. */
function chainBetween(from, to, seen = new Set()) {
  if (from === to) return [to];
  if (seen.has(from)) return undefined;
  seen.add(from);
  for (const next of importsOf(from)) {
    const rest = chainBetween(next, to, seen);
    if (rest) return [from, ...rest];
  }
  return undefined;
}

/** A rule that judges every import: static, dynamic, or of types alone. `fault` gives a message or nothing. */
function importRule(fault) {
  return {
    create(context) {
      const check = ({ source }) => {
        const message = typeof source?.value === 'string' && fault(context.filename, source.value);
        if (message) context.report({ node: source, message });
      };
      return {
        'ImportDeclaration, ImportExpression, ExportNamedDeclaration, ExportAllDeclaration, TSImportType': check,
      };
    },
  };
}

export default {
  rules: {
    layers: importRule((file, specifier) => {
      const target = sourceOf(file, specifier);
      const [from, to] = [file, target ?? file].map(folderOf);
      if (rowOf(from) < 0) return `src/${from} is in no layer: add it to scripts/import-rules.mjs.`;
      return (
        from !== to &&
        rowOf(to) >= rowOf(from) &&
        `src/${from} may import only from earlier layers, not from src/${to}.`
      );
    }),
    circles: importRule((file, specifier) => {
      const target = sourceOf(file, specifier);
      const chain = target && chainBetween(target, file);
      return (
        chain && `These import each other in a circle: ${chain.map((each) => relative(SOURCE, each)).join(' → ')}.`
      );
    }),
    portable: importRule((file, specifier) => {
      const needsNode = isBuiltin(specifier) || NEED_NODE.includes(folderOf(sourceOf(file, specifier) ?? file));
      return (
        needsNode && !NEED_NODE.includes(folderOf(file)) && 'Only src/node and src/cli may use Node. Ask the host.'
      );
    }),
  },
};
