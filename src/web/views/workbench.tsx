// The top of the Ansatz view: the code beside its drawing.
import type { VNode } from 'preact';
import { useRef } from 'preact/hooks';
import { isLanguage, LANGUAGES, type Language } from '../settings/examples.js';
import { keyOf, type Request } from '../settings/request.js';
import type { Drawing } from '../tasks/circuit.js';
import { download } from '../tasks/sheet.js';
import { CodeBox } from '../ui/code-box.js';
import { DownloadButton } from '../ui/download-button.js';
import type { Form } from '../ui/form.js';
import { FailureNotice } from '../ui/messages.js';
import { Scrolling } from '../ui/scrolling.js';
import { isBusy, type Job } from '../ui/use-job.js';

interface Props {
  form: Form;
  drawing: Job<Request, Drawing>;
  /** The circuit that the screen asks for now. */
  circuit: Request;
  /** Whether the code came from a link, and has not been run. */
  isHeld: boolean;
  /** Changes with each press of Run. */
  attempt: unknown;
}

const HELP: Record<Language, string> = {
  javascript:
    'Gates such as h, x, rx, ry, rz, cx, cz and givens take qubits, then an angle. circuit.parameter() is an angle to train.',
  openqasm: 'The inputs are the angles to train. The problem gives qubits and depth.',
};

function captionOf({ drawing, isHeld }: Props, isCurrent: boolean): string {
  const { phase, result } = drawing;
  if (isHeld) return 'It is drawn once you press Run.';
  if (isCurrent) return `${result!.output.summary} Each line is a qubit, and time runs to the right.`;
  const state =
    isBusy(drawing) || phase === 'done' || phase === 'idle'
      ? 'Drawing…'
      : phase === 'stopped'
        ? 'Stopped. Press Run to draw it.'
        : 'It cannot be drawn.';
  return result ? `${state} This is an earlier circuit.` : state;
}

export function Workbench(props: Props): VNode {
  const { form, drawing, circuit, isHeld, attempt } = props;
  const { values, set } = form;
  const [{ ansatz }, { result }] = [values, drawing];
  const isCurrent = result !== undefined && keyOf(result.inputs) === keyOf(circuit);
  const failure = isHeld ? undefined : drawing.failure;
  const message = failure && <FailureNotice failure={failure} />;
  // An editor stays alive once it has been shown, and so keeps its history of undoing.
  const { current: opened } = useRef(new Set<Language>());
  if (isLanguage(ansatz)) opened.add(ansatz);
  return (
    <div class="cards">
      {[...opened].map((language) => {
        const { label, file } = LANGUAGES[language];
        return (
          <section key={language} class="card" hidden={language !== ansatz}>
            <header>
              <h2>{label}</h2>
              <DownloadButton {...download('Save the code', file, values[language])} />
            </header>
            <p class="caption">{HELP[language]}</p>
            {isHeld && language === ansatz && (
              <p class="notice">This code came with the link, and has not run. Read it, then press Run.</p>
            )}
            <CodeBox
              code={values[language]}
              faultyLine={failure?.fault?.file === file ? failure.fault.line : undefined}
              attempt={attempt}
              onChange={(code) => set(language, code)}
            />
            {language === ansatz && message}
          </section>
        );
      })}
      <section
        key="drawing"
        data-card="circuit"
        data-mark={isCurrent ? 'current' : 'stale'}
        class={isLanguage(ansatz) ? 'card' : 'card wide'}
      >
        <h2>Circuit</h2>
        <p class="caption">{captionOf(props, isCurrent)}</p>
        {!isLanguage(ansatz) && message}
        {!isHeld && result && (
          <Scrolling
            html={`<div class="scroll drawing" tabindex="0" role="group" aria-label="The circuit">${result.output.svg}</div>`}
          />
        )}
      </section>
    </div>
  );
}
