// The library names a setting by its flag. The page names it by the label of its control, and can show that control.
import { FLAG_IN_TEXT, InputError, settingOfFlag } from '../../core/errors.js';
import type { Field } from '../settings/field.js';
import { isFileKind, PICKERS, type FileKind } from '../settings/files.js';
import { GROUPING, READING, WINDOW } from '../settings/market.js';
import type { ViewName } from '../settings/settings.js';
import type { Failure } from '../workers/protocol.js';

export type Control = { label: string } & ({ view: ViewName; field: Field } | { kind: FileKind });

/** The control of a setting, by its name as a flag or as a solver's option. */
export type Controls = (setting: string) => Control | undefined;

/** A comparison has `sizes` where other commands have a `size`, and keeps a solver's options as SOLVER.OPTION. */
const isFor = (setting: string, { key, flag = key }: Field): boolean =>
  [setting, setting === 'size' && 'sizes', setting.replace(/^vqe\./, '')].includes(flag) ||
  flag.endsWith(`.${setting}`);

/** The controls that bear on a view: its own `fields`, those of Market, and the pickers. */
export const controlsOf =
  (view: ViewName, fields: Field[]): Controls =>
  (setting) => {
    const shared = view === 'file' ? [] : [...WINDOW, ...READING, ...GROUPING];
    const exact = fields.find(({ key, flag = key }) => flag === setting);
    const own = exact ?? fields.find((field) => isFor(setting, field));
    const field = own ?? shared.find(({ key }) => key === setting);
    if (field) return { label: field.label, view: own ? view : 'market', field };
    return isFileKind(setting) ? { label: PICKERS[setting].label, kind: setting } : undefined;
  };

/** The names by which a failure's setting may be known, the most exact first. */
const namesOf = (failure?: Failure): string[] =>
  failure?.setting === undefined ? [] : [failure.fault!.path!, failure.setting];

export const blames = (failure: Failure | undefined, field: Field): boolean =>
  namesOf(failure).some((name) => isFor(name, field));

export const blamedControl = (failure: Failure, controls: Controls): Control | undefined =>
  namesOf(failure).map(controls).find(Boolean);

/** A control's name in a sentence, with the value that `after` begins with if that is one of its choices. */
function named(control: Control, after: string, isOff: boolean): { words: string; taken: number } {
  const { kind, choices = [] }: Partial<Field> = 'field' in control ? control.field : {};
  const [text, choice] =
    choices.find(
      ([value]) => value && after.slice(1).startsWith(value) && !/[\w-]/.test(after.charAt(1 + value.length)),
    ) ?? [];
  const value = choice ?? (kind === 'toggle' ? (isOff ? 'off' : 'on') : undefined);
  const rest = text === undefined ? (kind === 'toggle' ? /^=true/ : /^ FILE/).exec(after)?.[0] : ` ${text}`;
  return { words: `“${control.label}${value ? `: ${value}` : ''}”`, taken: rest?.length ?? 0 };
}

/** A message with labels in place of flags, and the controls that it names. */
export function inPageWords(message: string, controls: Controls): { text: string; named: Control[] } {
  const found: Control[] = [];
  let [text, done] = ['', 0];
  for (const { 0: whole, 1: prefix, 2: words, index } of message.matchAll(FLAG_IN_TEXT)) {
    const [control, end] = [controls(settingOfFlag(words)), index + whole.length];
    const name = control
      ? named(control, message.slice(end), prefix === 'no-')
      : { words: `${whole} (on the command line)`, taken: 0 };
    [text, done] = [text + message.slice(done, index) + name.words, end + name.taken];
    if (control) found.push(control);
  }
  // A solver's options stand in its messages without dashes, as bondDimension does.
  const labelled = (text + message.slice(done)).replace(/(?<![\w"“.])[a-z]+(?:[A-Z][a-z]+)+\b/g, (name) => {
    const control = controls(name);
    if (!control || !('field' in control) || !control.field.isSolverOption) return name;
    found.push(control);
    return `“${control.label}”`;
  });
  return { text: labelled, named: found };
}

/** A failure's message, with the label of the control at fault in place of the library's name for it. */
export function failureText(failure: Failure, controls: Controls): string {
  const [{ fault }, control] = [failure, blamedControl(failure, controls)];
  if (!fault) return failure.message;
  const isOfSolver = control && 'field' in control && control.field.key.includes('.');
  // A key of the problem file, such as groups[0], means nothing to someone who never saw that file.
  const path = isOfSolver || (!control && fault.file !== undefined) ? fault.path : control?.label;
  const { message } = new InputError({ ...fault, path });
  return fault.file === undefined && !isOfSolver ? message[0].toUpperCase() + message.slice(1) : message;
}
