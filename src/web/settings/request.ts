import type { Typed } from '../../flags/typed.js';
import { isFileKind, type FileKind, type Files } from './files.js';

/**
 * All that a view's result rests on: the flags of its commands, and the files and the code that those name. A result keeps
 * its request, and is stale exactly when the screen's differs.
 */
export interface Request {
  typed: Typed;
  files: Files;
  /** The text of the user's own ansatz. */
  code?: string;
  /** Says which settings are given, but cannot apply. */
  unapplied: string[];
}

/** Those of some kinds of files that have been given. */
export const filesOf = (files: Files, ...kinds: FileKind[]): Files =>
  Object.fromEntries(kinds.flatMap((kind) => (files[kind] ? [[kind, files[kind]]] : [])));

/** A request as text by setting. Files go by their ids. */
function bySetting({ typed: { set = [], ...flags }, files, code, unapplied }: Request): Map<string, string> {
  const entries = [
    ...Object.entries(flags).filter(([name]) => !(isFileKind(name) && files[name])),
    ...[set].flat().map((option) => [String(option).split('=')[0], option]),
    ...Object.entries(files).map(([kind, given]) => [kind, given.map(({ id }) => id)]),
    ['code', code ?? ''],
    ['unapplied', unapplied],
  ];
  return new Map(entries.map(([name, value]) => [String(name), JSON.stringify(value)]));
}

/** The settings in which two requests differ. */
export function changesBetween(first: Request, second: Request): string[] {
  const [a, b] = [first, second].map(bySetting);
  return [...new Set([...a.keys(), ...b.keys()])].filter((name) => a.get(name) !== b.get(name));
}

/** The same for two requests exactly when nothing differs between them. */
export const keyOf = (request: Request): string => JSON.stringify([...bySetting(request)].sort());
