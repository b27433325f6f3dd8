import { frontier } from '../frontier/frontier.js';
import { readOrLibrary } from '../node/read-problem.js';
import { frontierDocument } from '../report/frontier.js';
import { given, type Flags } from './flag-kinds.js';
import { frontierFlags } from './flags.js';
import { loadPrices, pricePaths } from './load-prices.js';
import { loadModelFiles } from './load-values.js';
import { checkOutput, deliver } from './output.js';
import { countProgress, EXIT, interruptible } from './terminal.js';

export async function run(flags: Flags, paths: string[]): Promise<void> {
  const files = pricePaths(paths, flags);
  const source = (files.length === 1 && (await readOrLibrary(files[0]))) || (await loadPrices(paths, flags));
  await checkOutput(flags);
  const options = await loadModelFiles(given(flags, frontierFlags()), flags);
  const found = await frontier(source, { ...options, signal: interruptible(), onProgress: countProgress });
  await deliver(flags, 'frontier', found, (forFile) => frontierDocument(found, forFile));
  if (found.points.length === 0) process.exitCode = EXIT.infeasible;
}
