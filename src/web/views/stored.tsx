import type { VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import { keyOf, type Request } from '../settings/request.js';
import { QUBO_READING, storedFields, storedRequest } from '../settings/stored.js';
import type { Sheet } from '../tasks/sheet.js';
import { FilePicker } from '../ui/file-picker.js';
import { Fields, Group, More } from '../ui/form.js';
import { Layout } from '../ui/layout.js';
import { formOf, usePage } from '../ui/page.js';
import { viewWorkers } from '../ui/pools.js';
import { useJob, useLoaded } from '../ui/use-job.js';

/** The view File. It opens each file as it is given. */
export function StoredView(): VNode {
  const [page, job] = [usePage(), useJob<Request, Sheet>()];
  const form = formOf(page, 'file', job.failure);
  const request = storedRequest(form.values, page.files);
  const run = (): void => job.start(request, (context) => viewWorkers.run('stored', request, context));
  useEffect(() => void (Object.keys(request.files).length > 0 && run()), [keyOf({ ...request, typed: {} })]);
  const { loaded: solvers = [] } = useLoaded(() => viewWorkers.run('solverForms', undefined), job.inputs);
  const fields = storedFields(solvers.map(({ name }) => name));
  return (
    <Layout
      view="file"
      lead="A problem file is solved. A result is shown, and is scored again if its problem stands beside it."
      {...{ job, request }}
      fields={[...fields, ...QUBO_READING]}
      offersInputs={Boolean(page.files.problem)}
      onRun={run}
      controls={
        <>
          <Group title="Files">
            <FilePicker kind="problem" />
            <FilePicker kind="stored" />
            <More title="How a QUBO file is read" fields={QUBO_READING} form={form} />
          </Group>
          {!page.files.stored && (
            <Group title="Solving">
              <Fields fields={fields} form={form} />
            </Group>
          )}
        </>
      }
    />
  );
}
