// Runs the manual's examples, page by page, in a folder where the package is installed.
// A block whose first line is `// NAME.ext` is saved under that name; `js` blocks are run, and so is every line of an
// `sh` block that starts with `npx tensorfolio`. Examples that need an account or a server are indented blocks instead.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { syntheticMarket } from '../src/market/synthetic.js';
import { parseProblem } from '../src/problems/parse.js';
import { tensorfolio } from './support/cli.js';
import { scratchFolder } from './support/scratch.js';

const blocksOf = (page) =>
  [...readFileSync(page, 'utf8').matchAll(/^```(\w+)\n([^]*?)^```/gm)].map(([, language, code]) => ({
    language,
    code,
  }));
const PAGES = [
  'README.md',
  ...readdirSync('docs')
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

function installedFolder() {
  const { dates, assets, prices } = syntheticMarket({ assets: 12, years: 5 });
  const rows = dates.map((date, day) => [date, ...prices.map((series) => series[day].toFixed(4))]);
  const folder = scratchFolder({ 'prices.csv': [['Date', ...assets], ...rows].join('\n') });
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(process.cwd(), join(folder, 'node_modules/tensorfolio'));
  symlinkSync(join(process.cwd(), 'experiments'), join(folder, 'experiments'));
  return folder;
}

test.each(PAGES.filter((page) => blocksOf(page).length > 0))(
  'the examples in %s work',
  { timeout: 300_000 },
  async (page) => {
    const cwd = installedFolder();
    for (const { language, code } of blocksOf(page)) {
      const name = /^(?:\/\/|#) ([\w-]+\.\w+)\n/.exec(code)?.[1];
      if (name) writeFileSync(join(cwd, name), language === 'csv' ? code.replace(/.*\n/, '') : code);
      else if (language === 'js') execFileSync(process.execPath, ['--input-type=module', '--eval', code], { cwd });
      else if (language === 'json') expect(parseProblem(JSON.parse(code)).kind).toBe('trajectory');
      if (language !== 'sh') continue;
      for (const [, line] of code.matchAll(/^npx tensorfolio (.*?)(?: +#.*)?$/gm)) {
        const { status, stderr } = await tensorfolio(line.split(/ +/), { cwd });
        expect(status, `${line}\n${stderr}`).toBe(0);
      }
    }
  },
);
