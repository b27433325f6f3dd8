import { expect, test } from 'vitest';
import { shortfalls } from '../../bench/records.js';

const [PROVEN, OPEN] = [
  { ours: -100, bound: -100 },
  { ours: -100, bound: -120 },
];
const [SHORT, UNPROVEN] = [
  expect.stringContaining('-90 falls short of -100'),
  expect.stringContaining('lacks the proof'),
];

test.each([
  ['repeats a proof', PROVEN, -100, -100, []],
  ['loses a proof', PROVEN, -100, -101, [UNPROVEN]],
  ['has no bound', PROVEN, -100, -Infinity, [UNPROVEN]],
  ['misses a proven optimum', PROVEN, -90, -100, [SHORT, UNPROVEN]],
  ['ties an open record with a weaker bound', OPEN, -100, -130, []],
  ['misses an open record', OPEN, -90, -120, [SHORT]],
  ['beats a record', OPEN, -110, -120, []],
  ['is the first of its row', { ours: Infinity, bound: -Infinity }, -90, -120, []],
])('the shortfalls of a run that %s', (_, kept, objective, bound, wanted) => {
  expect(shortfalls(kept, objective, bound)).toEqual(wanted);
});
