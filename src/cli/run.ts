import { runExperiment, runFolder } from '../node/runs/run-experiment.js';
import { runDocument } from '../report/run.js';
import type { Flags } from './flag-kinds.js';
import { deliver } from './output.js';
import { countProgress, EXIT, inform, interruptible } from './terminal.js';

export async function run(flags: Flags, file: string): Promise<void> {
  const { out = runFolder(file), queue, threads } = flags;
  const summary = await runExperiment(file, {
    out,
    queue,
    threads,
    signal: interruptible(),
    onProgress: countProgress,
    onMessage: inform,
  });
  await deliver({ ...flags, out }, 'run', summary, (forFile) => runDocument(summary, forFile));
  if (summary.counts.failed > 0) process.exitCode = EXIT.other;
}
