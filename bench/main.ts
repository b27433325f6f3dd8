// Runs bench/NAME.bench.ts for each name given, or all of them. With --write, their tables replace those of the manual.
// The library's entry point sets the host, without which no kernel loads.
import '../dist/index.js';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { conclusion, printed, Skipped, verdicts } from './print.js';
import { publish } from './publish.js';

const PAGE = new URL('../docs/benchmarks.md', import.meta.url);

const all = readdirSync(new URL('.', import.meta.url)).flatMap((file) => /^(.*)\.bench\.ts$/.exec(file)?.[1] ?? []);
const write = process.argv.includes('--write');
const names = process.argv.slice(2).filter((word) => word !== '--write');
const unknown = names.find((name) => !all.includes(name));
if (unknown) {
  console.error(`There is no benchmark "${unknown}". Choose from ${all.join(', ')}.`);
  process.exit(2);
}

console.log(`${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.version}`);
for (const name of names.length > 0 ? names : all) {
  console.log(`\n## ${name}`);
  const earlier = printed.length;
  try {
    const { default: run } = await import(`./${name}.bench.ts`);
    await run();
    const tables = printed.slice(earlier);
    console.log(['', ...verdicts(tables)].join('\n'));
    if (!write) continue;
    const { page, files } = publish(readFileSync(PAGE, 'utf8'), name, tables);
    for (const [file, text] of Object.entries(files)) writeFileSync(new URL(file, PAGE), text);
    writeFileSync(PAGE, page);
  } catch (error) {
    if (!(error instanceof Skipped)) throw error;
    console.log(`\nSkipped: ${error.message}.`);
  }
}
const { lines, status } = conclusion(printed);
if (lines.length > 0) console.log(`\nMissed targets:\n\n${lines.join('\n')}`);
process.exitCode = status;
