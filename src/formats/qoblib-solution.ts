// A QOBLIB solution file: header lines `key value`, and a line `day symbol long short` for each position held.
import { InputError, unknownName } from '../core/errors.js';
import { quoted, suggest } from '../core/wording.js';
import { isFrictions, type FrictionsSpec } from '../problems/frictions/problem.js';
import type { Problem } from '../problems/problem.js';
import { FieldReader } from '../table/fields.js';
import { MOST_UNITS, type Plan } from './plan-schema.js';
import type { ReadProblemOptions } from './problem-text.js';

const KEYS = ['instance', 'budget', 'lambda', 'objective'];
const POSITION_LINE = ['day', 'symbol', 'long', 'short'];

/** A name as one field: what would end the field is percent-encoded. Ticker symbols are unchanged. */
const asField = (name: string): string => name.replace(/[\s#%\p{Cc}]/gu, encodeURIComponent) || '%';

/** The problem's content, if a solution file can describe its plans. */
export function solutionSpec(problem: Problem, file?: string): FrictionsSpec {
  if (problem.kind === 'trajectory' && isFrictions(problem.spec)) return problem.spec;
  throw new InputError({
    file,
    cause: 'a QOBLIB solution file is for frictions problems only',
    fix: 'Use the JSON of a result instead',
  });
}

export function writeSolution(spec: FrictionsSpec, holdings: number[][], objective: number): string {
  const positions = holdings.flatMap((row, day) =>
    row.flatMap((units, n) =>
      units === 0 ? [] : [`${day} ${asField(spec.assets[n])} ${Math.max(units, 0)} ${Math.max(-units, 0)}`],
    ),
  );
  const lines = [
    ...(spec.data ? [`instance ${asField(spec.data.source)}`] : []),
    `budget ${spec.maxUnits}`,
    `lambda ${spec.riskWeight}`,
    `objective ${objective}`,
    `# ${POSITION_LINE.join(' ')}`,
    ...positions,
  ];
  return `${lines.join('\n')}\n`;
}

export function isSolution(text: string): boolean {
  const reader = new FieldReader(text, '');
  reader.next();
  const { fields } = reader;
  return KEYS.includes(fields[0]) || (fields.length === 4 && /^\d+$/.test(fields[0]) && !/^[01]+$/.test(fields[1]));
}

function readHeader(
  text: string,
  file: string,
): Pick<ReadProblemOptions, 'risk' | 'maxUnits'> & Pick<Plan, 'instance' | 'objective'> {
  const header: ReturnType<typeof readHeader> = {};
  const reader = new FieldReader(text, file);
  while (reader.next()) {
    const [key, value] = reader.fields;
    if (/^[-\d]/.test(key)) continue;
    if (!KEYS.includes(key)) throw reader.error(`the key ${quoted(key)} is unknown`, suggest(key, KEYS));
    reader.expect([key, 'value']);
    if (key === 'instance') header.instance = value;
    else if (key === 'budget') header.maxUnits = reader.whole(value, key, 1, MOST_UNITS);
    else if (key === 'lambda') header.risk = reader.number(value, key);
    else header.objective = reader.number(value, key);
  }
  return header;
}

/** The risk weight and the limit on positions that a solution file was made for. */
export function solutionSettings(text: string, file: string): ReadProblemOptions {
  const { risk, maxUnits } = readHeader(text, file);
  return { risk, maxUnits };
}

export function parseSolution(text: string, file: string, problem: Problem): Plan {
  const { assets, periods, data } = solutionSpec(problem, file);
  const { instance, objective } = readHeader(text, file);
  const symbols = assets.map(asField);
  const [holdings, offsetting] = [0, 1].map(() => periods.map(() => assets.map(() => 0)));
  const seen = new Set<number>();
  const reader = new FieldReader(text, file);
  while (reader.next()) {
    if (KEYS.includes(reader.fields[0])) continue;
    reader.expect(POSITION_LINE);
    const [dayField, symbol, ...counts] = reader.fields;
    const day = reader.whole(dayField, 'day', 0, periods.length - 1);
    const n = symbols.indexOf(symbol);
    if (n < 0) throw unknownName(symbol, 'an asset of the problem', symbols, { file, line: reader.line });
    if (seen.has(day * assets.length + n))
      throw reader.error(`${symbol} appears twice on day ${day}`, 'Merge the lines');
    seen.add(day * assets.length + n);
    const [long, short] = counts.map((count) => reader.whole(count, 'count of units', 0, MOST_UNITS));
    holdings[day][n] = long - short;
    offsetting[day][n] = Math.min(long, short);
  }
  return {
    holdings,
    offsetting,
    objective,
    instance: data && instance === asField(data.source) ? data.source : instance,
  };
}
