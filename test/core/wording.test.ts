import { expect, test } from 'vitest';
import { nearest } from '../../src/core/wording.js';

const KNOWN = [
  'minWeight',
  'maximise',
  'penaltyStart',
  'seed',
  'reads',
  'timeLimit',
  'bondDimension',
  'solvers',
  'c0',
  'group1',
];

test.each([
  ['minWieght', 'minWeight'],
  ['time_limit', 'timeLimit'],
  ['timelimt', 'timeLimit'],
  ['bondDimention', 'bondDimension'],
  ['maximize', 'maximise'],
  ['solver', 'solvers'],
])('%s is a slip for %s', (given, meant) => expect(nearest(given, KNOWN)).toBe(meant));

test.each(['maxWeight', 'minimise', 'penaltyEnd', 'seeds', 'threads', 'd0', 'group2'])(
  '%s looks like a known name, but means something else',
  (given) => expect(nearest(given, KNOWN)).toBeUndefined(),
);
