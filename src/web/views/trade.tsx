import type { VNode } from 'preact';
import { SEED, TRADE_MODEL, tradeFields } from '../settings/fields.js';
import { tradeFiles } from '../settings/trade-files.js';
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
  const pickers = tradeFiles(values.model);
  const chosen = Object.fromEntries(pickers.map((picker) => [picker.key, files[picker.key][0]]));
  const key =
    sourceKey(source) + JSON.stringify([values, Object.values(chosen).map((file) => [file?.name, file?.lastModified])]);
  const run = (): void =>
    job.start(key, (context) => viewWorkers.run('trade', { source, values, files: chosen }, context));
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
          <Group title="Your files">
            {pickers.map(({ key: kind, label, help }) => (
              <FilePicker
                key={kind}
                label={label}
                help={help}
                clear={`Remove the ${label.toLowerCase()}`}
                files={files[kind]}
                onChange={(picked) => setFiles(kind, picked)}
              />
            ))}
          </Group>
          <Group title="Rule">
            <Fields fields={fields} form={form} />
          </Group>
        </>
      }
    />
  );
}
