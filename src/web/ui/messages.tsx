// Messages in the page's own words, each with the controls that it speaks of.
import { createContext, type VNode } from 'preact';
import { useContext } from 'preact/hooks';
import type { Remedy } from '../../core/errors.js';
import type { Failure } from '../workers/protocol.js';
import { FilePicker } from './file-picker.js';
import { Fields } from './form.js';
import { formOf, usePage } from './page.js';
import { blamedControl, failureText, inPageWords, type Control, type Controls } from './settings-in-text.js';

/** The controls that bear on the view which a message stands in. */
export const ControlsContext = createContext<Controls>(() => undefined);

/** Gives a line of text with labels in place of flags. */
export function useWords(): (message: string) => string {
  const controls = useContext(ControlsContext);
  return (message) => inPageWords(message, controls).text;
}

const distinct = (controls: (Control | undefined)[]): Control[] => [
  ...new Map(controls.filter((control) => control !== undefined).map((control) => [control.label, control])).values(),
];

function Shown({ controls }: { controls: Control[] }): VNode {
  const page = usePage();
  return (
    <div class="remedies">
      {controls.map((control) =>
        'kind' in control ? (
          <FilePicker key={control.label} kind={control.kind} />
        ) : (
          <Fields key={control.label} fields={[control.field]} form={formOf(page, control.view)} />
        ),
      )}
    </div>
  );
}

/** Warnings or notes. The controls that one names are folded away beneath it. */
export function Lines({ lines }: { lines: string[] }): VNode {
  const controls = useContext(ControlsContext);
  return (
    <ul>
      {lines.map((line) => {
        const { text, named } = inPageWords(line, controls);
        const own = distinct(named);
        return (
          <li key={line}>
            <span>{text}</span>
            {own.length > 0 && (
              <details>
                <summary>Change {own.map(({ label }) => label).join(', ')}</summary>
                <Shown controls={own} />
              </details>
            )}
          </li>
        );
      })}
    </ul>
  );
}

/** A button that gives a setting the value which a failure offers. */
function Offer({ remedy: { setting, value }, onTaken }: { remedy: Remedy; onTaken?(): void }): VNode | null {
  const [control, page] = [useContext(ControlsContext)(setting), usePage()];
  if (value === undefined || !control || 'kind' in control) return null;
  const { key, label, choices = [] } = control.field;
  const take = (): void => {
    page.set(control.view, key, value);
    onTaken?.();
  };
  return (
    <button type="button" onClick={take}>
      {label}: {choices.find(([each]) => each === value)?.[1] ?? value}
    </button>
  );
}

/** A failure, with the control at fault and those that may mend it. `onMended` follows a click on an offered value. */
export function FailureNotice({ failure, onMended }: { failure: Failure; onMended?(): void }): VNode {
  const controls = useContext(ControlsContext);
  const { remedies = [], warnings = [] } = failure;
  const { text, named } = inPageWords(failureText(failure, controls), controls);
  const shown = distinct([
    blamedControl(failure, controls),
    ...remedies.map(({ setting }) => controls(setting)),
    ...named,
  ]);
  return (
    <div class="notice failure">
      <p role="alert">{text}</p>
      {remedies.some(({ value }) => value !== undefined) && (
        <div class="buttons">
          {remedies.map((remedy) => (
            <Offer remedy={remedy} onTaken={onMended} />
          ))}
        </div>
      )}
      {shown.length > 0 && <Shown controls={shown} />}
      {warnings.length > 0 && <Lines lines={warnings} />}
    </div>
  );
}
