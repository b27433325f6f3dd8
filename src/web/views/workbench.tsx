// The top of the Ansatz view: the code beside its drawing.
import type { VNode } from 'preact';
import { isLanguage, LANGUAGES } from '../settings/examples.js';
import type { Field } from '../settings/field.js';
import type { Drawing } from '../tasks/circuit.js';
import { CodeBox } from '../ui/code-box.js';
import type { Form } from '../ui/form.js';
import { explained } from '../ui/layout.js';
import type { Job } from '../ui/use-job.js';

interface Props {
  form: Form;
  fields: Field[];
  drawing: Job<Drawing>;
  /** Whether the code came from a link, and has not been run. */
  isHeld: boolean;
}

function captionOf({ phase, output }: Job<Drawing>, isHeld: boolean): string {
  if (isHeld) return 'It is drawn once you press Run.';
  if (phase === 'busy') return 'Drawing… If your code never ends, press Stop.';
  if (phase === 'stopped') return 'Stopped. Edit the code to draw it again.';
  if (phase === 'failed') return output ? 'The last circuit that could be drawn.' : 'There is nothing to draw yet.';
  return output
    ? `${output.summary}. ${output.text ? 'Each line is a qubit, and time runs to the right.' : 'That is too many to draw.'}`
    : '';
}

export function Workbench({ form: { values, set }, fields, drawing, isHeld }: Props): VNode {
  const { ansatz } = values;
  const failure = isHeld ? undefined : drawing.failure;
  const message = failure && (
    <p class="notice failure" role="alert">
      {explained(failure, fields)}
    </p>
  );
  return (
    <div class="cards">
      {isLanguage(ansatz) && (
        <section class="card">
          <h2>{LANGUAGES[ansatz].label}</h2>
          <p class="caption">
            {ansatz === 'javascript'
              ? 'Gates such as h, x, rx, ry, rz, cx, cz and givens take qubits, then an angle. circuit.parameter() is an angle to train.'
              : 'The inputs are the angles to train. The problem gives qubits and depth.'}
          </p>
          {isHeld && <p class="notice">This code came with the link, and has not run. Read it, then press Run.</p>}
          <CodeBox
            key={ansatz}
            code={values[ansatz]}
            faultyLine={failure?.fault?.file === LANGUAGES[ansatz].file ? failure.fault.line : undefined}
            onChange={(code) => set(ansatz, code)}
          />
          {message}
        </section>
      )}
      <section class={isLanguage(ansatz) ? 'card' : 'card wide'}>
        <h2>Circuit</h2>
        <p class="caption">{captionOf(drawing, isHeld)}</p>
        {!isLanguage(ansatz) && message}
        {!isHeld && drawing.output?.text && (
          <pre class="drawing" tabindex={0} role="img" aria-label={`Circuit of ${drawing.output.summary}`}>
            {drawing.output.text}
          </pre>
        )}
      </section>
    </div>
  );
}
