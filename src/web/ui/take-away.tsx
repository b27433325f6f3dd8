import type { VNode } from 'preact';
import type { Sheet } from '../tasks/sheet.js';
import { CopyButton } from './copy-button.js';
import { DownloadButton, save } from './download-button.js';
import { inTurn } from './pools.js';
import { useJob } from './use-job.js';

/** A view's files, and the commands that give the same results. */
export function TakeAway({ sheet: { downloads = [], report, commands = [] } }: { sheet: Sheet }): VNode | null {
  const writing = useJob<void>();
  if (!report) return null;
  const reportButton = (label: string, form: 'html' | 'zip'): VNode => (
    <button
      type="button"
      class="download"
      onClick={() =>
        writing.start(form, async () => save(`report.${form}`, await inTurn((worker) => worker.run(form, report))))
      }
    >
      {writing.phase === 'busy' && writing.key === form ? 'Writing…' : label}
    </button>
  );
  return (
    <section class="card">
      <h2>Take it with you</h2>
      <div class="buttons" role="group" aria-label="Downloads">
        {downloads.map((download) => (
          <DownloadButton {...download} />
        ))}
        {reportButton('Report', 'html')}
        {reportButton('Report in every form', 'zip')}
      </div>
      {writing.failure && (
        <p class="notice failure" role="alert">
          {writing.failure.message}
        </p>
      )}
      <p class="caption">The same on the command line:</p>
      <div class="command">
        <pre>{commands.join('\n')}</pre>
        <CopyButton label="Copy" text={() => commands.join('\n')} />
      </div>
    </section>
  );
}
