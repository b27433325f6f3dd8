import { useEffect } from 'preact/hooks';
import type { Values } from '../settings/field.js';
import type { Files } from '../settings/settings.js';
import type { Source } from '../tasks/prices.js';

/** What the page gives each view. A view stays alive, and keeps its results, while another is shown. */
export interface ViewProps {
  isShown: boolean;
  source: Source;
  values: Values;
  set(key: string, value: string): void;
  files: Files;
  setFiles(kind: keyof Files, files: File[]): void;
}

/** Changes whenever the prices, or the settings of Market, do. */
export const sourceKey = ({ revision, values }: Source): string => JSON.stringify([revision, values]);

/** Runs a view when it is first shown, and when it is shown with other prices than those of its last run. */
export function useRunOnArrival({ isShown, source }: ViewProps, lastKey: string | undefined, run: () => void): void {
  useEffect(() => {
    if (isShown && !lastKey?.startsWith(sourceKey(source))) run();
  }, [isShown]);
}
