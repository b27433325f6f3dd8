// One solver on one stored problem, in a process of its own: `node time-limits-case.mjs FILE SOLVER OPTIONS LIMIT…`.
// It prints a line of JSON for each limit.
import { readFileSync } from 'node:fs';
import { performance } from 'node:perf_hooks';
import { deserialize } from 'node:v8';
import { InputError, solve } from '../dist/index.js';

const [file, solver, options, ...limits] = process.argv.slice(2);
for (const timeLimit of limits.map(Number)) {
  // Read afresh, so that nothing that was worked out for one limit serves the next.
  const problem = deserialize(readFileSync(file));
  const began = performance.now();
  const declined = await solve(problem, { solver, options: JSON.parse(options), timeLimit }).then(
    () => false,
    (error) => {
      if (error instanceof InputError) return true;
      throw error;
    },
  );
  const late = (performance.now() - began) / 1000 - timeLimit;
  console.log(
    JSON.stringify({
      declined,
      late,
      gigabytes: process.resourceUsage().maxRSS / 1e6,
    }),
  );
}
