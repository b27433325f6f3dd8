import fc from 'fast-check';
import { useHost } from '../../src/core/host.js';
import { nodeHost } from '../../src/node/host.js';

fc.configureGlobal({ seed: 20261220, numRuns: 100 });

useHost(nodeHost);

// Vega prints its warnings on the user's terminal, so any test that draws a chart fails on one.
const { warn } = console;
console.warn = (...words) => {
  if (words[0] === 'WARN') throw new Error(`Vega warns: ${words.slice(1).join(' ')}`);
  warn(...words);
};
