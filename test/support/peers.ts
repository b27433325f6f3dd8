// Other people's programs that slow tests and benchmarks compare with. .ci/install-peers gives each its own environment.
import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, join } from 'node:path';

const FOLDER = process.env.TENSORFOLIO_PEERS ?? join(homedir(), '.cache/tensorfolio-peers');

/** A PATH on which a peer's environment comes first. Undefined if it is not installed. */
export function peerPath(name: string): string | undefined {
  const programs = join(FOLDER, name, 'bin');
  return existsSync(programs) ? `${programs}${delimiter}${process.env.PATH}` : undefined;
}
