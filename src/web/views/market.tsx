import type { VNode } from 'preact';
import { CLUSTERS, GROUPING, MARKET_FIELDS, pricesRequest, READING, WINDOW } from '../settings/market.js';
import { changesBetween, keyOf, type Request } from '../settings/request.js';
import type { Sheet } from '../tasks/sheet.js';
import { FilePicker } from '../ui/file-picker.js';
import { Fields, Group, More, type Form } from '../ui/form.js';
import { Layout } from '../ui/layout.js';
import { formOf, usePage } from '../ui/page.js';
import { viewWorkers } from '../ui/pools.js';
import { useJob, useWhenSettled } from '../ui/use-job.js';

const MOST_CLUSTERS = 20;

/** Milliseconds without a change before the view follows: while the slider moves, and while text is typed. */
const [DRAGGING, TYPING] = [30, 400];

function ClusterSlider({ form, counts }: { form: Form; counts: Sheet['counts'] }): VNode {
  const most = Math.min(MOST_CLUSTERS, counts?.assets ?? MOST_CLUSTERS);
  const count = Math.min(most, Number(form.values.clusters) || (counts?.clusters ?? 2));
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
      <button type="button" disabled={!counts} onClick={() => form.set('clusters', 'elbow')}>
        Use the elbow
      </button>
    </div>
  );
}

export function MarketView(): VNode {
  const [page, job] = [usePage(), useJob<Request, Sheet>()];
  const { market } = page.settings;
  const request = pricesRequest({ ...market, clusters: market.clusters || 'elbow' }, page.files, [
    CLUSTERS,
    ...GROUPING,
  ]);
  const run = (): void => job.start(request, (context) => viewWorkers.run('market', request, context));
  const changes = job.inputs ? changesBetween(job.inputs, request) : ['prices'];
  const isTyped = changes.some((name) => name !== 'clusters' && name !== 'prices');
  useWhenSettled(
    page.view + keyOf(request),
    isTyped ? TYPING : DRAGGING,
    () => page.view === 'market' && changes.length > 0 && run(),
  );
  const form = formOf(page, 'market', job.failure);
  return (
    <Layout
      view="market"
      lead="Keep the synthetic market or drop your own prices, and see how the assets fall into clusters. The other views use these prices."
      {...{ job, request }}
      onRun={run}
      follows
      offersInputs
      fields={MARKET_FIELDS}
      controls={
        <>
          <Group title="Prices">
            <FilePicker kind="prices" />
            <Fields fields={WINDOW} form={form} />
            <More title="How files are read" fields={READING} form={form} />
          </Group>
          <Group title="Clustering">
            <ClusterSlider form={form} counts={job.result?.output.counts} />
            <Fields fields={GROUPING} form={form} />
          </Group>
        </>
      }
    />
  );
}
