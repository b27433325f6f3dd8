import type { ComponentChildren, VNode } from 'preact';
import { useEffect, useId, useRef } from 'preact/hooks';
import type { Field, Values } from '../settings/field.js';
import type { Failure } from '../workers/protocol.js';
import { blames } from './settings-in-text.js';

export interface Form {
  values: Values;
  set(key: string, value: string): void;
  /** The last run's failure, which marks the field that it names. */
  failure?: Failure;
}

interface TickProps {
  label: string;
  help?: string;
  isTicked: boolean;
  isFixed?: boolean;
  onToggle(): void;
}

export function Tick({ label, help, isTicked, isFixed, onToggle }: TickProps): VNode {
  const id = useId();
  return (
    <div class="field toggle">
      <label for={id}>{label}</label>
      <input
        id={id}
        type="checkbox"
        checked={isTicked}
        disabled={isFixed}
        aria-describedby={help && `${id}-help`}
        onChange={onToggle}
      />
      {help && <small id={`${id}-help`}>{help}</small>}
    </div>
  );
}

function Control({ field, form }: { field: Field; form: Form }): VNode {
  const id = useId();
  const { key, label, help, kind, choices, placeholder } = field;
  const value = form.values[key] ?? '';
  if (kind === 'toggle')
    return (
      <Tick
        {...{ label, help }}
        isTicked={value === 'on'}
        onToggle={() => form.set(key, value === 'on' ? 'off' : 'on')}
      />
    );
  const shared = { id, 'aria-describedby': help && `${id}-help`, 'aria-invalid': blames(form.failure, field) };
  const onInput = ({ currentTarget }: { currentTarget: { value: string } }): void => form.set(key, currentTarget.value);
  // A link may hold a value that the list does not offer, such as a size of its own.
  const offered = choices?.some(([each]) => each === value) ? choices : choices && [...choices, [value, value]];
  return (
    <div class={choices ? 'field whole' : 'field'}>
      <label for={id}>{label}</label>
      {offered ? (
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

interface MoreProps {
  title: string;
  fields: Field[];
  form: Form;
  /** Further controls, and how many of those are set. */
  children?: ComponentChildren;
  set?: number;
}

/** Fields that are folded away. They unfold if one of them is at fault. */
export function More({ title, fields, form, children, set = 0 }: MoreProps): VNode {
  const changed = set + fields.filter(({ key, initial = '' }) => (form.values[key] ?? '') !== initial).length;
  const [details, isBlamed] = [useRef<HTMLDetailsElement>(null), fields.some((field) => blames(form.failure, field))];
  useEffect(() => void (isBlamed && (details.current!.open = true)), [isBlamed]);
  return (
    <details ref={details}>
      <summary>
        {title}
        {changed > 0 && ` (${changed} set)`}
      </summary>
      <Fields fields={fields} form={form} />
      {children}
    </details>
  );
}

/** A list of names with commas between, with one ticked or unticked. It follows the order of `offered`, and keeps any others. */
export function toggled(list: string, name: string, offered: string[]): string {
  const ticked = list.split(',').filter(Boolean);
  return [...new Set([...offered, ...ticked])].filter((each) => ticked.includes(each) !== (each === name)).join();
}
