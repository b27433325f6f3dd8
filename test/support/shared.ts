import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

/** Path of third-party data, which lies beside the checkout and is not part of it. */
export const sharedData = (path: string) => fileURLToPath(new URL(`../../../shared/data/${path}`, import.meta.url));

/** Call first in a test that reads third-party data. */
export function needSharedData(context) {
  context.skip(!existsSync(sharedData('')), 'the third-party data in ../shared/data is absent');
}
