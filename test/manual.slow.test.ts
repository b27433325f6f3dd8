// Runs the manual's examples, page by page, in a folder where the package is installed, and compiles them under strict tsc.
// - A block whose first line is `// NAME.ext` or `# NAME.ext` is saved under that name.
// - Other `js` and `ts` blocks are run, and so is every line of an `sh` block that starts with `npx tensorfolio` or `node`.
// - A `text` block is an excerpt of what the last such block printed. Its lines must come in that order, with `...`
//   standing for anything. A block marked `text varies`, such as a table of timings, is not compared.
// Examples that need an account or a server are indented blocks instead.
import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { transform } from 'sucrase';
import { expect, test } from 'vitest';
import { parseProblem } from '../src/problems/parse.js';
import { tensorfolio } from './support/cli.js';
import { scratchFolder } from './support/scratch.js';

const FENCED = /^ *```(.+)\n([^]*?)^ *```/gm;
const PAGES = [
  'README.md',
  ...readdirSync('docs')
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

const blocksOf = (page) =>
  [...readFileSync(page, 'utf8').matchAll(FENCED)].map(([, language, code]) => ({
    language,
    code,
    file: /^(?:\/\/|#) ([\w-]+\.\w+)\n/.exec(code)?.[1],
  }));
const proseOf = (page) => readFileSync(page, 'utf8').replace(FENCED, '');

const node = (args, cwd) => execFileSync(process.execPath, args, { cwd, encoding: 'utf8' });
const runModule = (code, cwd) =>
  node(
    ['--input-type=module', '--eval', transform(code, { transforms: ['typescript'], disableESTransforms: true }).code],
    cwd,
  );
const isProgram = ({ language }) => /^(js|ts|javascript|typescript)$/.test(language);

/** Every page starts with the prices.csv that the guide has its reader make: 12 assets over 5 years. */
function installedFolder() {
  const folder = scratchFolder({});
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(process.cwd(), join(folder, 'node_modules/tensorfolio'));
  symlinkSync(join(process.cwd(), 'experiments'), join(folder, 'experiments'));
  runModule(blocksOf('docs/first-hour.md').find(({ file }) => file === 'make-prices.mjs').code, folder);
  return folder;
}

/** Runs the commands of an `sh` block, and gives all that they printed. */
async function runCommands(code, cwd) {
  let printed = '';
  for (const [, program, line] of code.matchAll(/^(npx tensorfolio|node) (.*?)(?: +#.*)?$/gm)) {
    // The playground's server runs until it is stopped, and has tests of its own.
    if (line === 'play') continue;
    if (program === 'node') {
      printed += node(line.split(/ +/), cwd);
      continue;
    }
    const { status, stdout, stderr } = await tensorfolio(line.split(/ +/), { cwd });
    expect(status, `${line}\n${stderr}`).toBe(0);
    printed += stderr + stdout;
  }
  return printed;
}

/** The first line of an excerpt that the output lacks at its place. The widths of columns do not count. */
function missingLine(excerpt, output) {
  const linesOf = (text) => text.split('\n').map((line) => line.trim().replace(/ +/g, ' '));
  const literal = (text) => text.replace(/[^\w ]/g, '\\$&');
  const printed = linesOf(output);
  let last = -1;
  return linesOf(excerpt)
    .filter((line) => line !== '' && line !== '...')
    .find((line) => {
      const pattern = new RegExp(`^${line.split('...').map(literal).join('.*')}$`);
      last = printed.findIndex((candidate, at) => at > last && pattern.test(candidate));
      return last < 0;
    });
}

test('an excerpt may leave things out, but may not change or reorder them', () => {
  const output = 'gap  0.5%\n0.007 s; seed 1.\nDone.';
  expect(missingLine('gap 0.5%\n...\n... s; seed 1.\nDone.', output)).toBeUndefined();
  expect(missingLine('gap 0.6%', output)).toBe('gap 0.6%');
  expect(missingLine('gap 0', output)).toBe('gap 0');
  expect(missingLine('Done.\ngap 0.5%', output)).toBe('gap 0.5%');
});

test.each(PAGES.filter((page) => blocksOf(page).length > 0))(
  'the examples in %s work, and print what it shows',
  { timeout: 300_000 },
  async (page) => {
    const cwd = installedFolder();
    let printed = '';
    for (const { language, code, file } of blocksOf(page)) {
      // CSV and JSON have no comments, so there the line with the name is no part of the file.
      const content = file && ['csv', 'json'].includes(language) ? code.replace(/.*\n/, '') : code;
      if (language === 'json') expect(parseProblem(JSON.parse(content)).kind).toBe('trajectory');
      if (file) writeFileSync(join(cwd, file), content);
      else if (isProgram({ language })) printed = runModule(code, cwd);
      else if (language === 'sh') printed = await runCommands(code, cwd);
      else if (language === 'text') expect.soft(missingLine(code, printed), printed).toBeUndefined();
    }
  },
);

test('every example compiles under strict tsc, against the built package', { timeout: 300_000 }, () => {
  const cwd = installedFolder();
  // The recipes of CONTRIBUTING.md are files of src/, so the built declarations stand in for their neighbours.
  cpSync('dist', join(cwd, 'src'), { recursive: true, filter: (path) => !/(?<!\.d)\.\w+$/.test(path) });
  symlinkSync(join(process.cwd(), 'node_modules/zod'), join(cwd, 'node_modules/zod'));
  const files = [...PAGES, 'CONTRIBUTING.md'].flatMap((page) =>
    blocksOf(page)
      .filter(isProgram)
      .map(({ language, code }, k) => {
        const ending = language.startsWith('t') ? 'ts' : 'js';
        const file = /^ *\/\/ (src\/\S+)/.exec(code)?.[1] ?? `${page.replaceAll('/', '-')}-${k + 1}.${ending}`;
        mkdirSync(dirname(join(cwd, file)), { recursive: true });
        writeFileSync(join(cwd, file), code);
        return file;
      }),
  );
  // One program is wrong on purpose, to show that the package's types were found and applied.
  writeFileSync(join(cwd, 'wrong.ts'), "import { prepare } from 'tensorfolio';\nprepare('prices.csv');");
  writeFileSync(join(cwd, 'package.json'), '{ "type": "module" }');
  const flags = '--strict --allowJs --checkJs --noEmit --skipLibCheck --module nodenext --target es2023 --types node';
  const tsc = [
    resolve('node_modules/typescript/bin/tsc'),
    ...flags.split(' '),
    '--typeRoots',
    resolve('node_modules/@types'),
  ];
  const { stdout } = spawnSync(process.execPath, [...tsc, ...files, 'wrong.ts'], { cwd, encoding: 'utf8' });
  expect(stdout.match(/^\S.*/gm)).toEqual([expect.stringMatching(/^wrong\.ts\(2,/)]);
});

test.each([...PAGES, 'CONTRIBUTING.md'])('the links in %s lead somewhere', (page) => {
  const anchorsOf = (file) =>
    [...proseOf(file).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
      heading
        .toLowerCase()
        .replace(/[^\p{L}\d -]/gu, '')
        .replaceAll(' ', '-'),
    );
  for (const [link, path, anchor] of proseOf(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]+))?\)/g)) {
    const file = path ? join(dirname(page), path) : page;
    expect(existsSync(file), link).toBe(true);
    if (anchor) expect(anchorsOf(file), link).toContain(anchor);
  }
});
