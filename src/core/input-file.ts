/** A user's file. Its bytes are read only when asked for, so that many files need not lie in memory at once. */
export interface InputFile {
  /** The path that messages show. */
  path: string;
  /** The content, decompressed if it was gzip. */
  bytes(): Promise<Uint8Array>;
}

/** The last part of a path, on any system. */
export function baseName(path: string): string {
  return path.slice(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
}
