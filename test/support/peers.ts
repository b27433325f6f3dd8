// Other people's programs that slow tests and benchmarks compare with. .ci/install-peers gives each its own environment.
import { cpSync, existsSync, mkdirSync, symlinkSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const FOLDER = process.env.TENSORFOLIO_PEERS ?? join(homedir(), '.cache/tensorfolio-peers');

/** A PATH on which a peer's environment comes first. Undefined if it is not installed. */
export function peerPath(name: string): string | undefined {
  const programs = join(FOLDER, name, 'bin');
  return existsSync(programs) ? `${programs}${delimiter}${process.env.PATH}` : undefined;
}

const tfjsNode = join(FOLDER, 'tfjs-node/node_modules/@tensorflow/tfjs-node');

/** The folder of the package @tensorflow/tfjs-node. Undefined if its binding has not been compiled. */
export const TFJS_NODE = existsSync(join(tfjsNode, 'lib/napi-v8/tfjs_binding.node')) ? tfjsNode : undefined;

/** Copies the build into an empty folder where it finds tfjs-node, as in a user's project, and gives the copy's dist/. */
export function buildBesideTfjsNode(folder: string): string {
  const [project, copy] = [fileURLToPath(new URL('../..', import.meta.url)), join(folder, 'tensorfolio')];
  for (const name of ['dist', 'package.json']) cpSync(join(project, name), join(copy, name), { recursive: true });
  symlinkSync(join(project, 'node_modules'), join(folder, 'node_modules'));
  mkdirSync(join(copy, 'node_modules/@tensorflow'), { recursive: true });
  symlinkSync(tfjsNode, join(copy, 'node_modules/@tensorflow/tfjs-node'));
  return join(copy, 'dist');
}
