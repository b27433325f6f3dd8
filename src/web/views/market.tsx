import type { VNode } from 'preact';
import { CLUSTERS, GROUPING, READING, WINDOW } from '../settings/fields.js';
import type { MarketSheet } from '../tasks/market.js';
import { FilePicker } from '../ui/file-picker.js';
import { Fields, Group, More, type Form } from '../ui/form.js';
import { Layout } from '../ui/layout.js';
import { viewWorkers } from '../ui/pools.js';
import { useJob, useWhenSettled } from '../ui/use-job.js';
import { sourceKey, type ViewProps } from './view.js';

const MOST_CLUSTERS = 20;

/** Milliseconds without a change before the view follows: while the slider moves, and while text is typed. */
const [DRAGGING, TYPING] = [30, 400];

function ClusterSlider({ form, sheet }: { form: Form; sheet?: MarketSheet }): VNode {
  const most = Math.min(MOST_CLUSTERS, sheet?.assets ?? MOST_CLUSTERS);
  const count = Math.min(most, Number(form.values.clusters) || (sheet?.clusters ?? 2));
  return (
    <div class="field slider">
      <label for="clusters">Clusters</label>
      <span class="count" aria-hidden>
        {count}
      </span>
      <input
        id="clusters"
        type="range"
        min={Math.min(2, most)}
        max={most}
        value={count}
        onInput={({ currentTarget }) => form.set('clusters', currentTarget.value)}
      />
      <small>Groups of assets with like trends.</small>
      <button type="button" disabled={!sheet} onClick={() => form.set('clusters', 'elbow')}>
        Use the elbow
      </button>
    </div>
  );
}

export function MarketView({ source, values, set, files, setFiles }: ViewProps): VNode {
  const job = useJob<MarketSheet>();
  const key = sourceKey(source);
  const typed = sourceKey({ ...source, values: { ...values, clusters: '' } });
  useWhenSettled(key, job.key === typed ? DRAGGING : TYPING, () =>
    job.start(typed, (context) => viewWorkers.run('market', source, context)),
  );
  const form = { values, set, failure: job.failure };
  return (
    <Layout
      title="Market"
      lead="Keep the synthetic market or drop your own prices, and see how the assets fall into clusters. The other views use these prices."
      job={job}
      inputKey={typed}
      fields={[...WINDOW, ...READING, CLUSTERS, ...GROUPING]}
      controls={
        <>
          <Group title="Prices">
            <FilePicker
              label="Price files"
              help="CSV or Excel: dates, and a column or a file for each asset. They never leave your machine."
              clear="Use the synthetic market"
              multiple
              files={files.prices}
              onChange={(chosen) => setFiles('prices', chosen)}
            />
            <Fields fields={WINDOW} form={form} />
            <More title="How files are read" fields={READING} form={form} />
          </Group>
          <Group title="Clustering">
            <ClusterSlider form={form} sheet={job.output} />
            <Fields fields={GROUPING} form={form} />
          </Group>
        </>
      }
    />
  );
}
