// All that the page holds apart from its results, and how a link or some files change it.
import { listed } from '../../core/wording.js';
import type { Sorted } from '../tasks/sort-files.js';
import { CALIBRATED } from './ansatz.js';
import { LANGUAGES, type Language } from './examples.js';
import type { Values } from './field.js';
import { PICKERS, type FileKind, type Files, type Given } from './files.js';
import { fromFragment, toFragment } from './link.js';
import {
  byView,
  FIELDS,
  PLAIN,
  valuesNeeding,
  VIEW_NAMES,
  VIEWS,
  withoutExamples,
  type Settings,
  type ViewName,
} from './settings.js';

export interface State {
  view: ViewName;
  settings: Settings;
  /** A link's settings that speak of its files, such as their dates. They wait here until such files are given. */
  aside: Settings;
  files: Files;
  /** The languages whose code came with the link, and so runs only when the reader presses Run. */
  held: Language[];
  notice?: { lines: string[]; isAlert: boolean };
}

const NONE = byView(() => ({}));

const without = (values: Values, others: Values): Values =>
  Object.fromEntries(Object.entries(values).filter(([key]) => !(key in others)));

/** The state that a link opens, beside the files that the page already has. */
export function openLink(fragment: string, files: Files): State {
  const { view, settings: linked, ownFiles, message } = fromFragment(fragment);
  const aside = ownFiles ? valuesNeeding(linked, (kind) => !files[kind]) : NONE;
  const settings = byView((name) => ({ ...PLAIN[name], ...without(linked[name], aside[name]) }));
  const waiting = VIEWS.flatMap((name) =>
    FIELDS[name].filter(({ key }) => key in aside[name]).map(({ label }) => label),
  );
  const lines = [
    message,
    ownFiles &&
      !files.prices &&
      'These settings were used with files, which a link never holds. Until you add them again, the market is synthetic.',
    waiting.length > 0 && `These wait for their files: ${listed(waiting)}.`,
  ].filter((line) => typeof line === 'string');
  const held = (Object.keys(LANGUAGES) as Language[]).filter((name) => linked.ansatz[name] !== LANGUAGES[name].example);
  return { view, settings, aside, files, held, notice: lines.length > 0 ? { lines, isAlert: true } : undefined };
}

export function fragmentOf({ view, settings, aside, files }: State): string {
  const ownFiles = [files, ...Object.values(aside)].some((some) => Object.keys(some).length > 0);
  return toFragment({ view, settings: byView((name) => ({ ...settings[name], ...aside[name] })), ownFiles });
}

/** What the user types takes the place of a setting that was waiting. */
export const withSetting = (state: State, view: ViewName, key: string, value: string): State => ({
  ...state,
  settings: { ...state.settings, [view]: { ...state.settings[view], [key]: value } },
  aside: { ...state.aside, [view]: without(state.aside[view], { [key]: value }) },
});

export const withoutFiles = (state: State, kind: FileKind): State => ({
  ...state,
  files: Object.fromEntries(Object.entries(state.files).filter(([each]) => each !== kind)),
});

function withKind(state: State, kind: FileKind, given: Given[]): State {
  const due = valuesNeeding(state.aside, (needed) => needed === kind);
  const own = kind === 'prices' ? withoutExamples(state.settings) : state.settings;
  const next = {
    ...state,
    settings: byView((name) => ({ ...own[name], ...due[name] })),
    aside: byView((name) => without(state.aside[name], due[name])),
    files: { ...state.files, [kind]: given },
  };
  return kind === 'calibration' ? withSetting(next, 'ansatz', 'backend', CALIBRATED) : next;
}

function withCode(state: State, language: Language, code: string): State {
  const next = withSetting(withSetting(state, 'ansatz', language, code), 'ansatz', 'ansatz', language);
  return { ...next, held: state.held.filter((name) => name !== language) };
}

const namesOf = (given: Given[]): string =>
  listed(
    given.map(({ name }) => name),
    3,
  );

/**
 * Puts each file where it belongs, in place of those of its kind, and shows the view that it is for. The notice says where
 * each went, unless that is the `picker` that it was given to, and names those that were left out.
 */
export function withFiles(before: State, given: Given[], sorted: Sorted[], picker?: FileKind): State {
  const [byKind, skipped] = [new Map<FileKind | Language, Given[]>(), [] as string[]];
  let state = before;
  for (const [k, place] of sorted.entries()) {
    const { name } = given[k];
    if ('refusal' in place) {
      skipped.push(place.refusal);
      continue;
    }
    const kind = 'kind' in place ? place.kind : place.language;
    const others = byKind.get(kind) ?? [];
    if (others.length > 0 && !PICKERS[kind as FileKind]?.takesSeveral) {
      skipped.push(`${name}: only one such file is taken, and that is ${others[0].name}.`);
      continue;
    }
    byKind.set(kind, [...others, given[k]]);
    state =
      'kind' in place ? withKind(state, place.kind, byKind.get(kind)!) : withCode(state, place.language, place.code);
    if ('skipped' in place && place.skipped?.length)
      skipped.push(`${listed(place.skipped)} in ${name}: by name, no table of prices.`);
  }
  const homes = [...byKind].map(([kind, files]) => ({
    kind,
    files,
    ...(PICKERS[kind as FileKind] ?? { view: 'ansatz', label: 'the editor' }),
  }));
  const moved = homes.filter(({ kind }) => kind !== picker);
  const lines = [
    ...moved.map(({ files, label, view }) => `${namesOf(files)} went to ${label}, in ${VIEW_NAMES[view]}.`),
    ...skipped.map((line) => `${homes.length > 0 ? 'Skipped' : 'Refused'} ${line}`),
  ];
  const views: ViewName[] = homes.map(({ view }) => view);
  const view =
    views.includes(before.view) || moved.length === 0 ? before.view : VIEWS.find((name) => views.includes(name))!;
  return { ...state, view, notice: lines.length > 0 ? { lines, isAlert: skipped.length > 0 } : undefined };
}
