// Bundles the playground into dist/page/: one flat folder, whose files name each other by relative addresses.
import { copyFileSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';

const OUT = 'dist/page';

/** Zod's messages in sixty other languages would be most of its size, and are never used. */
const withoutLocales = {
  name: 'without-locales',
  setup: ({ onLoad }) =>
    onLoad({ filter: /zod[\\/]v4[\\/]locales[\\/]index\.js$/ }, () => ({ contents: 'export {};' })),
};

const SHARED = {
  plugins: [withoutLocales],
  bundle: true,
  minify: true,
  target: 'es2023',
  metafile: true,
  legalComments: 'none',
  logLevel: 'error',
};

/** The licence of each package that has code in the bundles. */
function licences(metafiles) {
  const used = metafiles.flatMap(({ outputs }) => Object.values(outputs).flatMap(({ inputs }) => Object.keys(inputs)));
  const folders = new Set(used.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []));
  return [...folders].sort().map((folder) => {
    const { name, version, license } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
    const files = readdirSync(folder).filter((file) => /^(licen[cs]e|notice)/i.test(file));
    return [`${name} ${version} (${license})`, ...files.map((file) => readFileSync(`${folder}/${file}`, 'utf8'))].join(
      '\n\n',
    );
  });
}

export async function buildPage() {
  rmSync(OUT, { recursive: true, force: true });
  const workers = readdirSync('src/web/workers').filter((name) => name.endsWith('-worker.ts'));
  const [page, sandbox] = await Promise.all([
    build({
      ...SHARED,
      entryPoints: ['main.tsx', 'page.css', 'ui/editor.ts', ...workers.map((name) => `workers/${name}`)].map(
        (name) => `src/web/${name}`,
      ),
      format: 'esm',
      splitting: true,
      entryNames: '[name]',
      chunkNames: 'part-[name]-[hash]',
      outdir: OUT,
    }),
    build({ ...SHARED, entryPoints: ['src/web/sandbox/sandbox-worker.ts'], write: false }),
  ]);
  // The sandbox may load nothing, so its worker's code is a string inside it.
  const code = JSON.stringify(sandbox.outputFiles[0].text).replaceAll('<', '\\u003c');
  const frame = readFileSync('src/web/sandbox/sandbox.html', 'utf8');
  writeFileSync(
    `${OUT}/sandbox.html`,
    frame.replace('WORKER_CODE', () => code),
  );
  for (const name of ['index.html', 'icon.svg']) copyFileSync(`src/web/${name}`, `${OUT}/${name}`);
  for (const name of readdirSync('dist/kernels').filter((name) => name.endsWith('.wasm')))
    copyFileSync(`dist/kernels/${name}`, `${OUT}/${name}`);
  const texts = [readFileSync('LICENSE', 'utf8'), ...licences([page.metafile, sandbox.metafile])];
  writeFileSync(`${OUT}/licences.txt`, texts.join(`\n${'-'.repeat(80)}\n`));
}
