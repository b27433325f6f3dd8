import { ANSATZ_FIELDS } from './ansatz.js';
import { RACE_FIELDS, TABLES_FIELDS } from './comparison.js';
import { LANGUAGES } from './examples.js';
import { initialValues, type Field, type Values } from './field.js';
import type { FileKind } from './files.js';
import { MARKET_FIELDS } from './market.js';
import { QUBO_READING, storedFields } from './stored.js';
import { TRADE_FIELDS } from './trade.js';

export const VIEW_NAMES = {
  market: 'Market',
  race: 'Race',
  tables: 'Tables',
  ansatz: 'Ansatz',
  trade: 'Trade',
  file: 'File',
};

export type ViewName = keyof typeof VIEW_NAMES;

export const VIEWS = Object.keys(VIEW_NAMES) as ViewName[];

export const FIELDS: Record<ViewName, Field[]> = {
  market: MARKET_FIELDS,
  race: RACE_FIELDS,
  tables: TABLES_FIELDS,
  ansatz: ANSATZ_FIELDS,
  trade: TRADE_FIELDS,
  file: [...storedFields([]), ...QUBO_READING],
};

/** All that a link restores. Race and Tables also have keys such as `mps.sweeps`, for their solvers' own options. */
export type Settings = Record<ViewName, Values>;

export const byView = (values: (view: ViewName) => Values): Settings =>
  Object.fromEntries(VIEWS.map((view) => [view, values(view)])) as Settings;

const CODE = Object.fromEntries(Object.entries(LANGUAGES).map(([name, { example }]) => [name, example]));

/** The settings that a link has wherever it says nothing. */
export const PLAIN = byView((view) => ({ ...initialValues(FIELDS[view]), ...(view === 'ansatz' && CODE) }));

/** A new page's race also shows the best plans. */
const USUAL: Settings = { ...PLAIN, race: { ...PLAIN.race, 'exact.alternatives': '5' } };

/**
 * What the opening examples change, so that each has something to show on the synthetic market. Only at XXL do all the
 * solvers of the race come apart, and without the ceiling the whole account would go into one bond.
 */
const EXAMPLES: Partial<Settings> = { race: { size: 'XXL' }, trade: { ceiling: '20%' } };

export const INITIAL = byView((view) => ({ ...USUAL[view], ...EXAMPLES[view] }));

/** The examples need not suit the user's own prices, so a view that is still untouched then loses what they changed. */
export const withoutExamples = (settings: Settings): Settings =>
  byView((view) =>
    Object.entries(settings[view]).every(([key, value]) => value === INITIAL[view][key])
      ? { ...settings[view], ...PLAIN[view] }
      : settings[view],
  );

/** The values that have been given to the fields which speak of some kinds of file. */
export const valuesNeeding = (settings: Settings, isKind: (kind: FileKind) => boolean): Settings =>
  byView((view) =>
    Object.fromEntries(
      FIELDS[view].flatMap(({ key, needs, initial = '' }) =>
        needs && isKind(needs) && (settings[view][key] ?? initial) !== initial ? [[key, settings[view][key]]] : [],
      ),
    ),
  );
