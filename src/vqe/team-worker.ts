import { workerData } from 'node:worker_threads';
import { help } from './team.js';

help(workerData);
