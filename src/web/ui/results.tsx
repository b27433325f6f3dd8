import type { VNode } from 'preact';
import { useContext } from 'preact/hooks';
import { listed } from '../../core/wording.js';
import type { Request } from '../settings/request.js';
import type { Sheet } from '../tasks/sheet.js';
import { Cards } from './cards.js';
import { ControlsContext, Lines, useWords } from './messages.js';
import type { Standing } from './standing.js';
import { TakeAway } from './take-away.js';

interface Props {
  sheet: Sheet;
  /** The request that made the sheet. */
  request: Request;
  standing: Standing;
  /** Whether a newer result is on its way without the user's doing, so that a notice would only flicker. */
  isCatchingUp: boolean;
  offersInputs?: boolean;
}

function Mark({ sheet, standing: { mark, changes } }: Pick<Props, 'sheet' | 'standing'>): VNode | null {
  const controls = useContext(ControlsContext);
  if (mark === 'stopped')
    return (
      <p class="notice mark">
        <strong>Stopped before its end.</strong> {sheet.lacking}
      </p>
    );
  if (mark !== 'stale') return null;
  const labels = changes.flatMap((name) => (name === 'code' ? ['the code'] : (controls(name)?.label ?? [])));
  return (
    <p class="notice mark">
      <strong>Stale.</strong> These results are from an earlier{!sheet.isWhole && ', unfinished'} run
      {labels.length > 0 && `, before the change to ${listed([...new Set(labels)], 4)}`}. Press Run for new ones
      {sheet.hasOrders && ': these orders cannot be downloaded'}.
    </p>
  );
}

/** A sheet under its mark. Its warnings come before all its figures. */
export function Results({ sheet, request, standing, isCatchingUp, offersInputs }: Props): VNode {
  const [{ source, summary, warnings, read, cards, notes }, inWords] = [sheet, useWords()];
  const { mark, mayDownload } = standing;
  return (
    <div class="result" data-mark={mark}>
      {!isCatchingUp && <Mark sheet={sheet} standing={standing} />}
      {warnings.length > 0 && (
        <section class="notice warnings">
          <h2>Warnings</h2>
          <Lines lines={warnings} />
        </section>
      )}
      <div class="summary">
        {source && <p class="source">Prices: {source}</p>}
        {read.length > 0 && (
          <div class="read">
            <Lines lines={read} />
          </div>
        )}
        {summary.map((line) => (
          <p>{inWords(line)}</p>
        ))}
      </div>
      <Cards cards={cards} mayDownload={mayDownload} />
      {mayDownload && <TakeAway {...{ sheet, request, offersInputs }} />}
      {notes.length > 0 && (
        <section class="card notes">
          <h2>Notes</h2>
          <Lines lines={notes} />
        </section>
      )}
    </div>
  );
}
