import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { Table } from '../../report/document.js';
import { runCode } from '../sandbox/run-code.js';
import { isLanguage, LANGUAGES } from '../settings/examples.js';
import { plainChoices, type Field, type Values } from '../settings/field.js';
import { ANSATZ_PROBLEM, DEPTH, SEED, TRAINING } from '../settings/fields.js';
import type { CircuitInput, Drawing } from '../tasks/circuit.js';
import type { TrainingSheet } from '../tasks/train.js';
import { Fields, Group } from '../ui/form.js';
import { Layout } from '../ui/layout.js';
import { viewWorkers } from '../ui/pools.js';
import { useJob, useWhenSettled } from '../ui/use-job.js';
import { sourceKey, useRunOnArrival, type ViewProps } from './view.js';
import { Workbench } from './workbench.js';

/** Milliseconds without a keystroke before the circuit is drawn again. */
const TYPING = 250;

const FIELDS = [...ANSATZ_PROBLEM, DEPTH, ...TRAINING, SEED];

const ansatzField = (builtIn: string[]): Field => ({
  key: 'ansatz',
  label: 'Ansatz',
  kind: 'text',
  help: 'A circuit whose angles are left open.',
  choices: [
    ...Object.entries(LANGUAGES).map(([name, { label }]): [string, string] => [name, `your own, in ${label}`]),
    ...plainChoices(builtIn),
  ],
});

/** The input of a task, with the gates that the user's JavaScript makes, if that is the ansatz. */
async function withRecording(input: CircuitInput, signal: AbortSignal): Promise<CircuitInput> {
  if (input.values.ansatz !== 'javascript') return input;
  const context = await viewWorkers.run('context', input, { signal });
  return {
    ...input,
    recording: await runCode({ code: input.values.javascript, file: LANGUAGES.javascript.file, context }, signal),
  };
}

/** The languages whose code is not the page's own example. When the view opens, such code can only be from a link. */
const foreignCode = (values: Values): string[] =>
  Object.entries(LANGUAGES).flatMap(([name, { example }]) => (values[name] === example ? [] : [name]));

/** The table of earlier runs with one more, whose size and noise stand beside its name. */
function withRun(tried: Table | undefined, { header, rows: [[name, ...figures]], id }: Table, values: Values): Table {
  const changed = TRAINING.flatMap(({ key, label }) => (values[key] ? [`${label.toLowerCase()} ${values[key]}`] : []));
  const row = [name, [values.size, values.preset, ...changed].join(', '), ...figures];
  return {
    id,
    title: 'Ansätze tried so far',
    header: header.toSpliced(1, 0, 'settings'),
    rows: [row, ...(tried?.rows ?? [])],
  };
}

export function AnsatzView(props: ViewProps): VNode {
  const { isShown, source, values, set } = props;
  const [training, drawing, names] = [useJob<TrainingSheet>(), useJob<Drawing>(), useJob<string[]>()];
  const [held, setHeld] = useState(() => foreignCode(values));
  const [tried, setTried] = useState<Table>();
  const isHeld = held.includes(values.ansatz);
  const key = sourceKey(source) + JSON.stringify(values);
  const input = { source, values };

  const run = (): void => {
    setHeld(held.filter((name) => name !== values.ansatz));
    training.start(key, async (context) => {
      const sheet = await viewWorkers.run('train', await withRecording(input, context.signal), context);
      const row = sheet.tried;
      if (row) setTried((earlier) => withRun(earlier, row, values));
      return sheet;
    });
  };
  useRunOnArrival(props, training.key, () => isHeld || run());
  useEffect(() => names.start('', () => viewWorkers.run('ansatzNames', undefined)), []);

  const { ansatz, size, depth } = values;
  const circuitKey = JSON.stringify([sourceKey(source), ansatz, isLanguage(ansatz) && values[ansatz], size, depth]);
  useWhenSettled(`${isHeld} ${isShown} ${circuitKey}`, TYPING, () => {
    if (isHeld || !isShown || drawing.key === circuitKey) return;
    drawing.start(circuitKey, async ({ signal }) =>
      viewWorkers.run('drawing', await withRecording(input, signal), { signal }),
    );
  });

  const form = { values, set, failure: drawing.failure ?? training.failure };
  // A fault in the circuit is shown once, beside the code, and goes when the code is mended.
  const isShownBelow = training.key !== key || training.failure?.message === drawing.failure?.message;
  return (
    <Layout
      title="Ansatz"
      lead="Design a quantum circuit, and train it on a simulator to find a good portfolio. Does it beat guessing?"
      job={isShownBelow ? { ...training, failure: undefined } : training}
      sideJob={drawing}
      inputKey={key}
      onRun={run}
      needsClick={isHeld}
      fields={FIELDS}
      moreCards={tried && [{ id: 'ansatze-table', table: tried }]}
      controls={
        <>
          <Group title="Circuit">
            <Fields fields={[ansatzField(names.output ?? []), DEPTH, SEED]} form={form} />
          </Group>
          <Group title="Problem">
            <Fields fields={ANSATZ_PROBLEM} form={form} />
          </Group>
          <Group title="Training">
            <Fields fields={TRAINING} form={form} />
          </Group>
        </>
      }
    >
      <Workbench form={form} fields={FIELDS} drawing={drawing} isHeld={isHeld} />
    </Layout>
  );
}
