import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';

const read = (file) => JSON.parse(readFileSync(file, 'utf8'));
const floorOf = (range = '') => /^>=\s*v?([\d.]*\d)/.exec(range)?.[1] ?? '0';

test('no package that is installed with this one needs a later Node than it states', () => {
  const stated = floorOf(read('package.json').engines.node);
  const later = Object.entries(read('package-lock.json').packages).filter(
    ([, { dev, engines }]) => !dev && floorOf(engines?.node).localeCompare(stated, 'en', { numeric: true }) > 0,
  );
  expect(later.map(([name]) => name)).toEqual([]);
});
