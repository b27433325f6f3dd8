import type { ComponentChildren, VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Field } from '../settings/field.js';
import type { Card, Sheet } from '../tasks/sheet.js';
import type { Failure } from '../workers/protocol.js';
import { Cards } from './cards.js';
import { blames } from './form.js';
import { TakeAway } from './take-away.js';
import type { Job } from './use-job.js';

interface Props {
  title: string;
  lead: string;
  job: Job<Sheet>;
  /** Stands for the inputs as they are now. */
  inputKey: string;
  /** Absent if the view follows its settings by itself. */
  onRun?(): void;
  /** Whether only the button itself runs the view, and Enter in a field does not. */
  needsClick?: boolean;
  /** Work beside the job, which Stop also ends. */
  sideJob?: Job<unknown>;
  controls: ComponentChildren;
  /** The fields that a message may name. */
  fields: Field[];
  /** What stands above the results, and cards that follow them. */
  children?: ComponentChildren;
  moreCards?: Card[];
}

/** A failure's message, with a field's label in place of the library's name for it. */
export function explained(failure: Failure, fields: Field[]): string {
  const field = fields.find((each) => blames(failure, each));
  return field && !field.key.includes('.')
    ? failure.message.replace(failure.fault!.path!, field.label)
    : failure.message;
}

function statusOf({ phase, output, key, outputKey }: Job<Sheet>, isOutdated: boolean): string {
  if (phase === 'busy') return (key === outputKey && output?.progress) || 'Working…';
  if (isOutdated) return 'Settings have changed';
  return { idle: 'Not run yet', done: 'Done', stopped: 'Stopped', failed: 'Failed' }[phase];
}

const Lines = ({ lines }: { lines: string[] }): VNode => (
  <ul>
    {lines.map((line) => (
      <li>{line}</li>
    ))}
  </ul>
);

/** What every view has: its settings, a bar to run and stop it, and its results. */
export function Layout({
  title,
  lead,
  job,
  inputKey,
  onRun,
  needsClick,
  sideJob,
  controls,
  fields,
  children,
  moreCards = [],
}: Props): VNode {
  const [areSettingsOpen, openSettings] = useState(false);
  const { phase, output: sheet, failure } = job;
  const isOutdated = onRun !== undefined && phase !== 'idle' && job.key !== inputKey;

  return (
    <form class="view" onSubmit={(event) => event.preventDefault()}>
      <div class="intro">
        <h1>{title}</h1>
        <p>{lead}</p>
      </div>
      <div class="bar">
        {onRun && (
          <button class="primary" type={needsClick ? 'button' : 'submit'} onClick={onRun}>
            Run
          </button>
        )}
        <button
          type="button"
          disabled={phase !== 'busy' && sideJob?.phase !== 'busy'}
          onClick={() => [job, sideJob].forEach((each) => each?.stop())}
        >
          Stop
        </button>
        <span role="status" class={`status ${isOutdated && phase !== 'busy' ? 'outdated' : phase}`}>
          {statusOf(job, isOutdated)}
        </span>
        <ul class="labels">
          {sheet?.labels.map((label) => (
            <li>{label}</li>
          ))}
        </ul>
      </div>
      {failure && (
        <p class="notice failure" role="alert">
          {explained(failure, fields)}
          {sheet && <small>The results below are from the last run that worked.</small>}
        </p>
      )}
      <div class={`card controls ${areSettingsOpen ? 'open' : ''}`}>
        <button
          type="button"
          class="fold"
          aria-expanded={areSettingsOpen}
          onClick={() => openSettings(!areSettingsOpen)}
        >
          {areSettingsOpen ? 'Hide settings' : 'Settings and files'}
        </button>
        <div>{controls}</div>
      </div>
      <div class="results">
        {children}
        {!sheet && phase !== 'failed' && (
          <p class="card empty">
            {phase === 'busy'
              ? 'The results will appear here.'
              : `There are no results yet. ${onRun ? 'Press Run.' : 'Change a setting to try again.'}`}
          </p>
        )}
        {sheet && (
          <>
            {sheet.summary.length > 0 && (
              <div class="summary">
                {sheet.summary.map((line) => (
                  <p>{line}</p>
                ))}
              </div>
            )}
            {sheet.warnings?.length ? (
              <section class="notice">
                <h2>Warnings</h2>
                <Lines lines={sheet.warnings} />
              </section>
            ) : null}
            <Cards cards={[...sheet.cards, ...moreCards]} />
            <TakeAway sheet={sheet} />
            {sheet.notes.length > 0 && (
              <section class="card notes">
                <h2>Notes</h2>
                <Lines lines={sheet.notes} />
              </section>
            )}
          </>
        )}
      </div>
    </form>
  );
}
