// What outlasts a reload: the latest link, and the table of ansätze tried. It goes when the tab is closed.

/** Undefined if nothing was kept, or the browser forbids it. */
export function kept<Value>(name: string): Value | undefined {
  try {
    return JSON.parse(sessionStorage.getItem(`tensorfolio.${name}`)!) ?? undefined;
  } catch {
    return undefined;
  }
}

export function keep(name: string, value: unknown): void {
  try {
    sessionStorage.setItem(`tensorfolio.${name}`, JSON.stringify(value ?? null));
  } catch {
    // The page works without it.
  }
}
