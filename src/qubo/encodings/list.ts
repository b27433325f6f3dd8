import { binary } from './binary.js';
import { domainWall } from './domain-wall.js';
import { oneHot } from './one-hot.js';
import { unary } from './unary.js';

export const ENCODINGS = { binary, unary, 'one-hot': oneHot, 'domain-wall': domainWall };

/** How each holding is written in the bits of a QUBO. */
export type EncodingName = keyof typeof ENCODINGS;

export const ENCODING_NAMES = Object.keys(ENCODINGS) as EncodingName[];
