import { createContext } from 'preact';
import { useContext } from 'preact/hooks';
import type { Language } from '../settings/examples.js';
import type { FileKind, Given } from '../settings/files.js';
import type { ViewName } from '../settings/settings.js';
import type { State } from '../settings/state.js';
import type { Failure } from '../workers/protocol.js';
import type { Form } from './form.js';

/** The page's state, and the ways to change it. */
export interface Page extends State {
  set(view: ViewName, key: string, value: string): void;
  /** Puts files where their content belongs. `picker` is the one that they were given to, if any. */
  take(given: Promise<Given[]>, picker?: FileKind): void;
  clear(kind: FileKind): void;
  /** Lets code from a link run. */
  release(language: Language): void;
}

export const PageContext = createContext<Page | undefined>(undefined);

export const usePage = (): Page => useContext(PageContext)!;

export const formOf = ({ settings, set }: Page, view: ViewName, failure?: Failure): Form => ({
  values: settings[view],
  set: (key, value) => set(view, key, value),
  failure,
});
