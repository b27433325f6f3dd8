import { createRequire } from 'node:module';
import { afterAll, beforeAll, beforeEach, vi } from 'vitest';
import { TFJS_NODE } from '../../support/peers.js';
import { describeEngine } from './suite.js';

beforeEach(({ skip }) => skip(!TFJS_NODE, 'tfjs-node is not installed; .ci/install-peers installs it'));

// The package is the real one. It lies outside the project, where the engine's import would not find it.
beforeAll(() => vi.doMock('@tensorflow/tfjs-node', () => ({ default: createRequire(import.meta.url)(TFJS_NODE) })));
afterAll(() => vi.doUnmock('@tensorflow/tfjs-node'));

describeEngine('tensorflow');
