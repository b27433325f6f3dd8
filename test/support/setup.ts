import fc from 'fast-check';
import { useHost } from '../../src/core/host.js';
import { nodeHost } from '../../src/node/host.js';

fc.configureGlobal({ seed: 20261220, numRuns: 100 });

useHost(nodeHost);
