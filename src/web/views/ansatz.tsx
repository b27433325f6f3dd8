import type { VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import {
  ANSATZ_FIELDS,
  ANSATZ_MODEL,
  ANSATZ_PROBLEM,
  ansatzField,
  ansatzRequest,
  CALIBRATED,
  CIRCUIT_FIELDS,
  DEPTH,
  DEVICE,
  NOISE,
  TRAIN_ON,
  TRAINING,
} from '../settings/ansatz.js';
import { isLanguage } from '../settings/examples.js';
import { SEED } from '../settings/problem.js';
import { keyOf, type Request } from '../settings/request.js';
import type { Drawing } from '../tasks/circuit.js';
import type { Sheet } from '../tasks/sheet.js';
import { FilePicker } from '../ui/file-picker.js';
import { Fields, Group, More } from '../ui/form.js';
import { Layout } from '../ui/layout.js';
import { formOf, usePage } from '../ui/page.js';
import { viewWorkers } from '../ui/pools.js';
import { useJob, useLoaded, useWhenSettled } from '../ui/use-job.js';
import { Tried } from './tried.js';
import { useEvaluation } from './use-evaluation.js';
import { Workbench } from './workbench.js';

/** Milliseconds without a keystroke before the circuit is drawn again. */
const TYPING = 250;

export function AnsatzView(): VNode {
  const [page, training, drawing, evaluate] = [
    usePage(),
    useJob<Request, Sheet>(),
    useJob<Request, Drawing>(),
    useEvaluation(),
  ];
  const form = formOf(page, 'ansatz', drawing.failure ?? training.failure);
  const { ansatz, backend } = form.values;
  const [request, circuit] = [ANSATZ_FIELDS, CIRCUIT_FIELDS].map((fields) =>
    ansatzRequest(fields, form.values, page.settings.market, page.files),
  );
  const isHeld = isLanguage(ansatz) && page.held.includes(ansatz);
  const isDrawn = drawing.inputs !== undefined && keyOf(drawing.inputs) === keyOf(circuit);

  const draw = (): void =>
    drawing.start(circuit, async ({ signal }) =>
      viewWorkers.run('drawing', { ...circuit, evaluation: await evaluate(circuit, signal) }, { signal }),
    );
  const run = (): void => {
    if (isHeld) page.release(ansatz);
    if (!isDrawn || !['busy', 'done'].includes(drawing.phase)) draw();
    training.start(request, async (context) =>
      viewWorkers.run('train', { ...request, evaluation: await evaluate(circuit, context.signal) }, context),
    );
  };
  useEffect(() => void (isHeld || run()), []);
  useWhenSettled(
    `${isHeld} ${page.view} ${keyOf(circuit)}`,
    TYPING,
    () => !isHeld && page.view === 'ansatz' && !isDrawn && draw(),
  );

  const { loaded: names = [] } = useLoaded(() => viewWorkers.run('ansatzNames', undefined), training.inputs);
  // A fault in the circuit is shown once, beside the code, and goes when the code is mended.
  const isOfOtherCode = training.inputs?.code !== request.code;
  return (
    <Layout
      view="ansatz"
      lead="Design a quantum circuit, and train it on a simulator to find a good portfolio. Does it beat guessing?"
      job={isOfOtherCode ? { ...training, failure: undefined } : training}
      sideJob={drawing}
      request={request}
      onRun={run}
      needsClick={isHeld}
      fields={[ansatzField(names), ...ANSATZ_FIELDS]}
      below={<Tried latest={training.result?.output.tried} />}
      controls={
        <>
          <Group title="Circuit">
            <Fields fields={[ansatzField(names), DEPTH, SEED]} form={form} />
          </Group>
          <Group title="Problem">
            <Fields fields={ANSATZ_PROBLEM} form={form} />
            <More title="Risk, fee and encoding" fields={ANSATZ_MODEL} form={form} />
          </Group>
          <Group title="Training">
            <Fields fields={backend ? [DEVICE, TRAIN_ON] : [DEVICE]} form={form} />
            {backend === CALIBRATED && <FilePicker kind="calibration" />}
            <More title="Optimiser and shots" fields={TRAINING} form={form} />
            <More title="Simple noise" fields={NOISE} form={form} />
          </Group>
        </>
      }
    >
      <Workbench {...{ form, drawing, circuit, isHeld }} attempt={training.inputs} />
    </Layout>
  );
}
