import { defineCommand } from '../command.js';
import { number, text, toggle } from '../../flags/flag.js';
import { deliver } from '../flags/output.js';
import { countProgress, EXIT, inform, interruptible } from '../terminal.js';

export const command = defineCommand({
  flags: {
    out: text('<folder>', 'the run folder; default runs/NAME'),
    queue: text('<url>', 'a Redis address: workers do the cells, in place of local threads'),
    threads: number('<count>', 'default: the number of cores'),
    json: toggle('print JSON in place of tables'),
  },
  examples: ['run experiments/dynamic.yaml', 'run grid.yaml --queue redis://localhost:6379'],
  async action(flags, file: string) {
    const { runExperiment, runFolder } = await import('../../node/grids/run-experiment.js');
    const { runDocument } = await import('../../report/documents/run.js');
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
  },
});
