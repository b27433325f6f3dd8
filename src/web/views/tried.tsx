import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { Table } from '../../report/document.js';
import { csvFile, tableCard } from '../tasks/sheet.js';
import { Cards } from '../ui/cards.js';
import { keep, kept } from '../ui/kept.js';

/** The trainings that ran to their end, the latest first. `latest` is one of them as a table of one row. */
export function Tried({ latest }: { latest?: Table }): VNode | null {
  const [tried, setTried] = useState(() => kept<Table>('tried'));
  useEffect(() => {
    if (!latest) return;
    setTried((old) => ({
      ...latest,
      rows: [...latest.rows, ...(old?.header.join() === latest.header.join() ? old.rows : [])],
    }));
  }, [JSON.stringify(latest)]);
  useEffect(() => keep('tried', tried), [tried]);
  if (!tried) return null;
  return (
    <>
      <Cards
        cards={[tableCard(tried, csvFile('Download the table', tried, 'as each row says (hindsight, simulated)'))]}
      />
      <button type="button" class="forget" onClick={() => setTried(undefined)}>
        Clear the table
      </button>
    </>
  );
}
