import type { ComponentChildren, VNode } from 'preact';
import { useId } from 'preact/hooks';
import type { Field, Values } from '../settings/field.js';
import type { Failure } from '../workers/protocol.js';

export interface Form {
  values: Values;
  set(key: string, value: string): void;
  /** The last run's failure, which marks the field that it names. */
  failure?: Failure;
}

/** Whether a failure lies in a field. The library names an option by its key, by SOLVER.KEY or by its flag. */
export const blames = (failure: Failure | undefined, { key }: Field): boolean =>
  [key, `vqe.${key}`, `--${key}`].includes(failure?.fault?.path ?? '');

function Control({ field, form }: { field: Field; form: Form }): VNode {
  const id = useId();
  const { key, label, help, kind, choices, placeholder } = field;
  const value = form.values[key] ?? '';
  const shared = { id, 'aria-describedby': help && `${id}-help`, 'aria-invalid': blames(form.failure, field) };
  const onInput = ({ currentTarget }: { currentTarget: { value: string } }): void => form.set(key, currentTarget.value);
  // A link may hold a value that the list does not offer, such as a size of its own.
  const offered = choices?.some(([each]) => each === value) ? choices : choices && [...choices, [value, value]];
  return (
    <div class={`field ${kind === 'toggle' ? 'toggle' : choices ? 'whole' : ''}`}>
      <label for={id}>{label}</label>
      {kind === 'toggle' ? (
        <input
          {...shared}
          type="checkbox"
          checked={value === 'on'}
          onChange={({ currentTarget }) => form.set(key, currentTarget.checked ? 'on' : 'off')}
        />
      ) : offered ? (
        <select {...shared} value={value} onChange={onInput}>
          {offered.map(([each, text]) => (
            <option value={each}>{text}</option>
          ))}
        </select>
      ) : (
        <input
          {...shared}
          type="text"
          value={value}
          placeholder={placeholder}
          autocomplete="off"
          spellcheck={false}
          onInput={onInput}
        />
      )}
      {help && <small id={`${id}-help`}>{help}</small>}
    </div>
  );
}

export function Fields({ fields, form }: { fields: Field[]; form: Form }): VNode {
  return (
    <div class="fields">
      {fields.map((field) => (
        <Control key={field.key} field={field} form={form} />
      ))}
    </div>
  );
}

export function Group({ title, children }: { title: string; children: ComponentChildren }): VNode {
  return (
    <fieldset>
      <legend>{title}</legend>
      {children}
    </fieldset>
  );
}

/** Fields that are folded away. They unfold if one of them is at fault. */
export function More({ title, fields, form }: { title: string; fields: Field[]; form: Form }): VNode {
  const changed = fields.filter(({ key, initial = '' }) => (form.values[key] ?? '') !== initial).length;
  const isBlamed = fields.some((field) => blames(form.failure, field));
  return (
    <details ref={(element) => void (element && isBlamed && (element.open = true))}>
      <summary>
        {title}
        {changed > 0 && ` (${changed} set)`}
      </summary>
      <Fields fields={fields} form={form} />
    </details>
  );
}
