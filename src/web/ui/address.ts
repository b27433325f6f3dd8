// The address follows the settings, and the browser's history follows the views.
import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { ViewName } from '../settings/settings.js';
import { keep, kept } from './kept.js';
import { useWhenSettled } from './use-job.js';

/** Milliseconds without a change before the address follows. Browsers limit how often it may change. */
const DELAY = 200;

/** An entry of the history. Entries of one `visit` share their settings, and a pasted link begins another visit. */
interface Entry {
  visit: number;
  view: ViewName;
}

const entry = (): Entry | undefined => history.state ?? undefined;

const isReload = (): boolean =>
  performance.getEntriesByType('navigation').some((each) => (each as PerformanceNavigationTiming).type === 'reload');

/** The fragment to open. A reload may come before the address has followed the last keystroke, which is then kept here. */
export function latestFragment(): string {
  const latest = kept<{ visit: number; fragment: string }>('link');
  // Chromium loses the entry of a reload during which the address changes.
  const isSameVisit = entry() ? latest?.visit === entry()!.visit : isReload();
  return latest && isSameVisit ? latest.fragment : location.hash;
}

interface Moves {
  /** Back or Forward led to another view, or else to another link. */
  onView(view: ViewName): void;
  onLink(fragment: string): void;
}

export function useAddress(view: ViewName, fragment: string, { onView, onLink }: Moves): void {
  const visit = useRef(entry()?.visit ?? Date.now());
  // The address stays as it came, bare or damaged, until something changes.
  const [isBehind] = useState(() => location.hash !== '' && latestFragment() !== location.hash);
  const [first, hasChanged] = [useRef(fragment), useRef(isBehind)];
  const follow = (method: 'pushState' | 'replaceState'): void => {
    hasChanged.current ||= fragment !== first.current;
    history[method]({ visit: visit.current, view } satisfies Entry, '', hasChanged.current ? fragment : undefined);
  };
  useLayoutEffect(() => keep('link', { visit: visit.current, fragment }), [fragment, visit.current]);
  // After Back or Forward the entry has its view already, but the settings of an earlier time.
  useLayoutEffect(
    () => follow(entry() && entry()!.view !== view ? 'pushState' : 'replaceState'),
    [view, visit.current],
  );
  useWhenSettled(fragment, DELAY, () => follow('replaceState'));
  useEffect(() => {
    addEventListener('popstate', () => {
      const { visit: own, view: shown } = entry() ?? {};
      if (own === visit.current) return onView(shown!);
      visit.current = own ?? Date.now();
      onLink(location.hash);
    });
  }, []);
}
