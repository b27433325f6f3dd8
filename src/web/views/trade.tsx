import type { VNode } from 'preact';
import { SEED, TRADE_MODEL, tradeFields } from '../settings/fields.js';
import type { Sheet } from '../tasks/sheet.js';
import { FilePicker } from '../ui/file-picker.js';
import { Fields, Group } from '../ui/form.js';
import { Layout } from '../ui/layout.js';
import { viewWorkers } from '../ui/pools.js';
import { useJob } from '../ui/use-job.js';
import { sourceKey, useRunOnArrival, type ViewProps } from './view.js';

export function TradeView(props: ViewProps): VNode {
  const { source, values, set, files, setFiles } = props;
  const job = useJob<Sheet>();
  const [[holdings], [forecasts]] = [files.holdings, files.forecasts];
  const key =
    sourceKey(source) + JSON.stringify([values, [holdings, forecasts].map((file) => [file?.name, file?.lastModified])]);
  const run = (): void =>
    job.start(key, (context) => viewWorkers.run('trade', { source, values, holdings, forecasts }, context));
  useRunOnArrival(props, job.key, run);
  const form = { values, set, failure: job.failure };
  const fields = [TRADE_MODEL, ...tradeFields(values.model), SEED];
  return (
    <Layout
      title="Trade"
      lead="Plan today’s trades from past prices alone, and see what the same rule would have earned after fees."
      job={job}
      inputKey={key}
      onRun={run}
      fields={fields}
      controls={
        <>
          <Group title="Your position">
            <FilePicker
              label="Holdings"
              help="A table of assets and the shares held. Without it you start from cash."
              clear="Remove the holdings"
              files={files.holdings}
              onChange={(chosen) => setFiles('holdings', chosen)}
            />
            <FilePicker
              label="Forecasts"
              help="A table of assets and yearly returns. Without it, past means are used."
              clear="Remove the forecasts"
              files={files.forecasts}
              onChange={(chosen) => setFiles('forecasts', chosen)}
            />
          </Group>
          <Group title="Rule">
            <Fields fields={fields} form={form} />
          </Group>
        </>
      }
    />
  );
}
