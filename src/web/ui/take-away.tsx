import type { VNode } from 'preact';
import type { Request } from '../settings/request.js';
import type { Sheet } from '../tasks/sheet.js';
import { CopyButton } from './copy-button.js';
import { DownloadButton, save } from './download-button.js';
import { inTurn, viewWorkers } from './pools.js';
import { isBusy, useJob } from './use-job.js';

interface Props {
  sheet: Sheet;
  /** The request that made the sheet. */
  request: Request;
  /** Whether to offer the prices and the other files as they were read. */
  offersInputs?: boolean;
}

/** A view's files, and the commands that give the same results. */
export function TakeAway({
  sheet: { downloads = [], report, commands = [], isWhole },
  request,
  offersInputs,
}: Props): VNode | null {
  const writing = useJob<string, void>();
  if (!report) return null;
  const writeButton = (label: string, file: string, write: () => Promise<Blob>): VNode => (
    <button type="button" class="download" onClick={() => writing.start(file, async () => save(file, await write()))}>
      {isBusy(writing) && writing.inputs === file ? 'Writing…' : label}
    </button>
  );
  const reportButton = (label: string, form: 'html' | 'zip'): VNode =>
    writeButton(label, `report.${form}`, () => inTurn((worker) => worker.run(form, report)));
  return (
    <section class="card">
      <h2>Take it with you</h2>
      <div class="buttons" role="group" aria-label="Downloads">
        {downloads.map((download) => (
          <DownloadButton {...download} />
        ))}
        {reportButton('Report', 'html')}
        {reportButton('Report in every form', 'zip')}
        {offersInputs && writeButton('What was read', 'read.json', () => viewWorkers.run('asRead', request))}
      </div>
      {writing.failure && (
        <p class="notice failure" role="alert">
          {writing.failure.message}
        </p>
      )}
      {commands.length > 0 && (
        <>
          <p class="caption">
            {isWhole ? 'The same on the command line:' : 'To run it to its end on the command line:'}
          </p>
          <div class="command">
            <pre>{commands.join('\n')}</pre>
            <CopyButton label="Copy" text={() => commands.join('\n')} />
          </div>
        </>
      )}
    </section>
  );
}
