// The entry point of a thread that helps with the passes over one statevector.
import { workerData } from 'node:worker_threads';
import { help } from '../../simulator/team.js';
import { loadKernel } from '../kernels.js';

help(loadKernel('statevector'), workerData);
