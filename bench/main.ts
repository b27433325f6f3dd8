// Runs bench/NAME.bench.ts for each name given, or all of them, and prints Markdown tables.
import { existsSync, readdirSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { missed, sharedData } from './harness.js';

const all = readdirSync(new URL('.', import.meta.url)).flatMap((file) => /^(.*)\.bench\.ts$/.exec(file)?.[1] ?? []);
const names = process.argv.length > 2 ? process.argv.slice(2) : all;
const unknown = names.find((name) => !all.includes(name));
if (unknown) {
  console.error(`There is no benchmark "${unknown}". Choose from ${all.join(', ')}.`);
  process.exit(2);
}

console.log(`${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.version}`);
for (const name of names) {
  console.log(`\n## ${name}\n\n| Case | Measured | Target | |\n| --- | --- | --- | --- |`);
  const { default: run, needsData = true } = await import(`./${name}.bench.ts`);
  if (needsData && !existsSync(sharedData('')))
    console.log('| skipped | the third-party data in ../shared/data is absent | | |');
  else await run();
}
if (missed.length > 0) console.log(`\nMissed: ${missed.join('; ')}`);
process.exitCode = missed.length > 0 ? 1 : 0;
