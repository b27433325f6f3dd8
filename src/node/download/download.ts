import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { InputError, messageOf } from '../../core/errors.js';
import type { Progress } from '../../core/progress.js';
import { decompress, readBytes, writeAtomically } from '../files.js';
import { Http, secureUrl, type Environment } from '../http.js';
import type { PublicSet } from './public-sets.js';

interface DownloadOptions {
  cache: string;
  /** For the proxy settings. */
  env?: Environment;
  /** An address that serves SET/FILE, in place of each set's origin. */
  mirror?: string;
  signal?: AbortSignal;
  onProgress?: Progress;
}

/** The SHA-256 of a file's trimmed, non-blank lines, since line endings and padding differ between copies. */
function checksumOf(bytes: Buffer): string {
  const lines = bytes
    .toString('latin1')
    .split('\n')
    .map((line) => line.trim());
  return createHash('sha256').update(lines.filter(Boolean).join('\n'), 'latin1').digest('hex');
}

/** The file of a set that has only one, or else its folder. */
export function locate({ name, files }: PublicSet, cache: string): { folder: string; path: string } {
  const folder = join(cache, name);
  return { folder, path: files.length === 1 ? join(folder, files[0].path) : folder };
}

/** The files that the cache lacks, or holds damaged. */
export async function missingFiles(set: PublicSet, cache: string): Promise<PublicSet['files']> {
  const { folder } = locate(set, cache);
  const found = await Promise.all(
    set.files.map(({ path }) => readBytes(join(folder, path)).then(checksumOf, () => undefined)),
  );
  return set.files.filter(({ checksum }, k) => found[k] !== checksum);
}

/** Fills the cache, and gives the set's path in it. A file is kept only if it has its pinned checksum. */
export async function download(
  set: PublicSet,
  { cache, env = {}, mirror, signal, onProgress }: DownloadOptions,
): Promise<string> {
  const base = mirror === undefined ? set.origin : `${secureUrl(mirror, 'mirror').href.replace(/\/$/, '')}/${set.name}`;
  const http = new Http(set.name, { env, pause: 0.1 }, signal);
  const missing = await missingFiles(set, cache);
  const place = locate(set, cache);
  for (const [done, { path, checksum }] of missing.entries()) {
    onProgress?.(done, missing.length, path);
    const url = `${base}/${path}`;
    const { body } = await http.send({ method: 'GET', url, headers: () => ({}) }).catch((error) => {
      if (signal?.aborted) throw new Error('interrupted; the finished files are kept');
      throw new Error(`${messageOf(error)}. Check the network and HTTPS_PROXY, or give --mirror.`);
    });
    if (checksumOf(await decompress(body, path)) !== checksum)
      throw new InputError({
        file: path,
        cause: 'the download does not have its pinned checksum, and was not kept',
        fix: 'Try again, or give --mirror with a true copy',
      });
    await writeAtomically(join(place.folder, path), body);
  }
  return place.path;
}
