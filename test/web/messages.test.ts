import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { InputError, settingsNamedIn } from '../../src/core/errors.js';
import { prepare, syntheticMarket } from '../../src/index.js';
import { FIELDS, VIEWS } from '../../src/web/settings/settings.js';
import { controlsOf, failureText, inPageWords } from '../../src/web/ui/settings-in-text.js';
import { toFailure } from '../../src/web/workers/protocol.js';

const controlsIn = (view) => controlsOf(view, FIELDS[view]);

/** The settings that the messages in some folders or files of src/ name by a flag. */
function namedIn(...places) {
  const files = readdirSync('src', { recursive: true }).filter(
    (file) => file.endsWith('.ts') && places.some((place) => file.startsWith(place)),
  );
  const texts = files.flatMap((file) => readFileSync(`src/${file}`, 'utf8').match(/'[^'\n]*'|`[^`]*`/g) ?? []);
  return [...new Set(texts.flatMap(settingsNamedIn))];
}

/** Each is named only in answer to a flag that the page never gives. */
const BEYOND_REACH = ['estimator', 'size', 'clusters', 'dryRun'];

test('the page has a control for every flag that its readers, its models and its solvers can name', () => {
  const lacking = (view, ...places) =>
    namedIn(...places).filter((name) => !controlsIn(view)(name) && !BEYOND_REACH.includes(name));
  expect(namedIn('market/').length).toBeGreaterThan(15);
  expect(
    lacking(
      'trade',
      'market/',
      'table/',
      'trading/',
      'problems/dynamic/',
      'problems/shares/',
      'report/documents/backtest',
    ),
  ).toEqual([]);
  expect(lacking('race', 'cluster/', 'study/comparison/', 'report/sections/', 'qubo/', 'solver/')).toEqual([]);
  expect(lacking('ansatz', 'cluster/', 'vqe/', 'circuit/', 'simulator/')).toEqual([]);
  for (const view of VIEWS.filter((name) => ['race', 'tables', 'ansatz'].includes(name)))
    for (const name of ['size', 'clusters', 'periodDays', 'window'])
      expect(controlsIn(view)(name), `${view}: ${name}`).toBeDefined();
});

test.for([
  [
    'market',
    'Give --date-order dmy or --date-order mdy, or more.',
    'Give “Date order: day first” or “Date order: month first”, or more.',
  ],
  ['market', 'Give --returns gross-percent.', 'Give “The files hold: returns, with 1% as 101”.'],
  ['market', 'Give --decimal . or --decimal ,', 'Give “Decimal mark: point” or “Decimal mark: comma”'],
  [
    'race',
    'give --no-screen. Add --clusters all',
    'give “Screen assets: off”. Add “Clusters: none: each asset by itself”',
  ],
  ['trade', 'Add --groups FILE, or give --cash 0.', 'Add “Groups”, or give “Cash” 0.'],
  [
    'ansatz',
    'give --set trainFixedAngles=true, or set bondDimension',
    'give “Train fixed angles: on”, or set “Bond dimension”',
  ],
  ['ansatz', '--set anneal=true anneals it', '“Anneal: on” anneals it'],
  ['trade', 'A--B "x.csv" and --queue', 'A--B "x.csv" and --queue (on the command line)'],
])('in %s, %j names controls', ([view, message, expected]) => {
  expect(inPageWords(message, controlsIn(view)).text).toBe(expected);
});

function failureOf(work) {
  try {
    work();
  } catch (error) {
    return toFailure(error);
  }
}

test('an error carries its setting and its remedies as data', () => {
  const short = syntheticMarket({ assets: 6, years: 1 });
  expect(failureOf(() => prepare(short, { size: 'L' })).remedies).toEqual([{ setting: 'size', value: 'M' }]);
  expect(failureOf(() => prepare(short, { size: 'XS', ceiling: 0.4 })).remedies).toContainEqual({ setting: 'ceiling' });
  const limited = {
    size: 'XS',
    clusters: 'all',
    groups: { 'BOND-01': ['A'] },
    groupLimit: { A: { min: 0.4, max: 0.3 } },
  };
  const reversed = failureOf(() => prepare(short, limited));
  expect(failureText(reversed, controlsIn('trade'))).toBe(
    'Group limits: the least weight of "A", 40%, is above its most, 30%. Give the least first.',
  );
  const fault = { cause: 'it is late', fix: 'Give --max-gap or --no-screen' };
  expect(new InputError({ ...fault, path: '--from' })).toMatchObject({
    setting: 'from',
    remedies: [{ setting: 'maxGap' }, { setting: 'screen' }],
  });
  expect(new InputError({ ...fault, file: 'a.json', path: 'fee' }).setting).toBeUndefined();
});
