import type { VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import { filledAmong, type Field } from '../settings/field.js';
import type { Request } from '../settings/request.js';
import {
  ACCOUNT,
  CASH_AND_ORDERS,
  ESTIMATES,
  isTakenBy,
  LIMITS,
  RULE,
  SIDE_READING,
  TRADE_FIELDS,
  TRADE_FILES,
  tradeRequest,
} from '../settings/trade.js';
import type { Sheet } from '../tasks/sheet.js';
import { FilePicker } from '../ui/file-picker.js';
import { Fields, Group, More } from '../ui/form.js';
import { Layout } from '../ui/layout.js';
import { formOf, usePage } from '../ui/page.js';
import { viewWorkers } from '../ui/pools.js';
import { useJob } from '../ui/use-job.js';

export function TradeView(): VNode {
  const [page, job] = [usePage(), useJob<Request, Sheet>()];
  const form = formOf(page, 'trade', job.failure);
  const [{ values }, { files }] = [form, page];
  const request = tradeRequest(values, page.settings.market, files);
  const run = (): void => job.start(request, (context) => viewWorkers.run('trade', request, context));
  useEffect(run, []);
  // What the model lacks is hidden, unless it has been given and so may need to be taken back.
  const offered = (fields: Field[]): Field[] =>
    fields.filter((field) => isTakenBy(values.model, field.key) || filledAmong([field], values).length > 0);
  const otherFiles = TRADE_FILES.filter(
    (kind) => kind !== 'holdings' && (isTakenBy(values.model, kind) || files[kind]),
  );
  return (
    <Layout
      view="trade"
      lead="Plan today’s trades from past prices alone, and see what the same rule would have earned after fees."
      {...{ job, request }}
      onRun={run}
      offersInputs
      fields={TRADE_FIELDS}
      controls={
        <>
          <Group title="Your account">
            <FilePicker kind="holdings" />
            <Fields fields={ACCOUNT} form={form} />
            <More
              title="Forecasts and other files"
              fields={SIDE_READING}
              form={form}
              set={otherFiles.filter((kind) => files[kind]).length}
            >
              {otherFiles.map((kind) => (
                <FilePicker key={kind} kind={kind} />
              ))}
            </More>
          </Group>
          <Group title="Rule">
            <Fields fields={offered(RULE)} form={form} />
            <More title="Cash and orders" fields={offered(CASH_AND_ORDERS)} form={form} />
            {offered(LIMITS).length > 0 && <More title="More limits" fields={offered(LIMITS)} form={form} />}
            <More title="Estimates and seed" fields={offered(ESTIMATES)} form={form} />
          </Group>
        </>
      }
    />
  );
}
