/**
 * A file that the build wrote, by its path under dist/. Threads load from there even when tests run from src/.
 * The build fails if a path that is written out in a call of this function does not exist.
 */
export function builtFile(path: string): URL {
  return new URL(`../../dist/${path}`, import.meta.url);
}
