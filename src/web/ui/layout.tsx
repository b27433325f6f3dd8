import type { ComponentChildren, VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { Field } from '../settings/field.js';
import type { Request } from '../settings/request.js';
import { VIEW_NAMES, type ViewName } from '../settings/settings.js';
import type { Sheet } from '../tasks/sheet.js';
import { ControlsContext, FailureNotice } from './messages.js';
import { Results } from './results.js';
import { controlsOf } from './settings-in-text.js';
import { standingOf } from './standing.js';
import { isBusy, type Job } from './use-job.js';

interface Props {
  view: ViewName;
  lead: string;
  job: Job<Request, Sheet>;
  /** What the screen asks for now. */
  request: Request;
  onRun(): void;
  /** Whether the view runs by itself when its settings change. */
  follows?: boolean;
  /** Whether only the button itself runs the view, and Enter in a field does not. */
  needsClick?: boolean;
  /** Work beside the job, which Stop also ends. A failure that the two share is shown by that one alone. */
  sideJob?: Pick<Job<unknown, unknown>, 'phase' | 'failure' | 'stop'>;
  offersInputs?: boolean;
  controls: ComponentChildren;
  /** The view's own fields, which a message may name. */
  fields: Field[];
  /** What stands above the results, and below them. */
  children?: ComponentChildren;
  below?: ComponentChildren;
}

/** What every view has: its settings, a bar to run and stop it, and its results. */
export function Layout(props: Props): VNode {
  const {
    view,
    lead,
    job,
    request,
    onRun,
    follows = false,
    needsClick,
    sideJob,
    offersInputs,
    controls,
    fields,
  } = props;
  const [areSettingsOpen, openSettings] = useState(false);
  const [{ result, phase }, standing] = [job, standingOf(job, request)];
  const { status, failure } = standing;

  // A remedy changes a setting, and the run must wait for the request that follows from that.
  const [mends, setMends] = useState(0);
  useEffect(() => void (mends > 0 && !follows && onRun()), [mends]);
  const notice = useRef<HTMLDivElement>(null);
  useEffect(
    () => void (phase === 'failed' && !follows && notice.current?.scrollIntoView({ block: 'nearest' })),
    [job.failure],
  );

  return (
    <ControlsContext.Provider value={controlsOf(view, fields)}>
      <form class="view" onSubmit={(event) => event.preventDefault()}>
        <div class="intro">
          <h1>{VIEW_NAMES[view]}</h1>
          <p>{lead}</p>
        </div>
        <div class="bar">
          <button class="primary" type={needsClick ? 'button' : 'submit'} onClick={onRun}>
            Run
          </button>
          <button
            type="button"
            disabled={phase !== 'busy' && sideJob?.phase !== 'busy'}
            onClick={() => [job, sideJob].forEach((each) => each?.stop())}
          >
            Stop
          </button>
          <span role="status" class={`status ${status.tone}`}>
            {status.text}
          </span>
          <ul class="labels">
            {standing.mark === 'stale' && <li class="stale">Stale results</li>}
            {result?.output.labels.map((label) => (
              <li>{label}</li>
            ))}
          </ul>
        </div>
        <div class="faults" ref={notice}>
          {failure && failure.message !== sideJob?.failure?.message && (
            <FailureNotice failure={failure} onMended={() => setMends(mends + 1)} />
          )}
        </div>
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
          {props.children}
          {result ? (
            <Results
              sheet={result.output}
              request={result.inputs}
              isCatchingUp={follows && (isBusy(job) || (phase === 'done' && result.output.isWhole))}
              {...{ standing, offersInputs }}
            />
          ) : (
            !failure && (
              <p class="card empty">
                {isBusy(job) ? 'The results will appear here.' : 'There are no results yet. Press Run.'}
              </p>
            )
          )}
          {props.below}
        </div>
      </form>
    </ControlsContext.Provider>
  );
}
