// Tells the formats of QUBO files apart, and makes a problem of what their readers find.
import { z } from 'zod';
import { InputError } from '../core/errors.js';
import { parseJson } from '../core/json.js';
import { QUBO_FORMATS, type QuboFormat, type QuboOrigin } from '../qubo/origin.js';
import { negate, type QuboProblem } from '../qubo/qubo.js';
import { FieldReader } from '../table/fields.js';
import { parseBqp } from './bqp.js';
import { hasVartype, NO_VARTYPE, parseCoo } from './coo.js';
import { parseDimodModel } from './dimod-json.js';
import { parseGset } from './gset.js';
import { parseLpQubo } from './lp-qubo.js';
import { isLp } from './lp-tokens.js';
import { isQbsolv, parseQbsolv } from './qbsolv.js';
import { parseQs } from './qs.js';
import type { QuboFile } from './qubo-entries.js';

export const quboKeys = {
  /** The format of a QUBO file. Default: by its content, which cannot tell `mqlib` or `gset` from `qs`, nor `coo-spin` from `coo`. */
  inputFormat: z.enum(Object.keys(QUBO_FORMATS) as QuboFormat[]).optional(),
  /** Whether to maximise it. Default: true for `or-library`, `mqlib` and `gset`. */
  maximise: z.boolean().optional(),
  /** Which problem of an OR-Library file, from 1. Default 1. */
  instance: z.int().min(1).optional(),
};

type QuboOptions = z.infer<z.ZodObject<typeof quboKeys>>;

const READERS: Record<QuboFormat, (text: string, file: string, instance?: number) => QuboFile> = {
  qs: parseQs,
  coo: (text, file) => parseCoo(text, file),
  'coo-spin': (text, file) => parseCoo(text, file, true),
  lp: parseLpQubo,
  dimod: (text, file) => parseDimodModel(parseJson(text, file), file),
  qbsolv: parseQbsolv,
  'or-library': parseBqp,
  mqlib: parseQs,
  gset: parseGset,
};

const MAXIMISED: QuboFormat[] = ['or-library', 'mqlib', 'gset'];

/** Without an LP or a qbsolv header, the first line of numbers tells the format: one in OR-Library, two in .qs, three in COO. */
function formatOf(text: string, file: string): QuboFormat {
  if (isLp(text)) return 'lp';
  if (isQbsolv(text)) return 'qbsolv';
  const reader = new FieldReader(text, file);
  reader.next();
  const numbers = Number.isInteger(Number(reader.fields[0])) ? reader.fields.length : 0;
  if (numbers === 2) return 'qs';
  if (numbers === 3) return 'coo';
  const unknown = reader.error(
    `this is not a problem file (JSON), nor a QUBO as ${Object.keys(QUBO_FORMATS).join(', ')}`,
    'If it holds prices, turn them into a problem with `tensorfolio prepare`',
  );
  // OR-Library's portfolio files also open with one number, but fractions follow it.
  if (numbers === 1 && reader.next() && /^\d+ \d+$/.test(reader.fields.join(' '))) return 'or-library';
  throw unknown;
}

/** Says that a file which was taken for .qs may be another tool's, unless its name or its offset shows that it is not. */
function lookalikeNotes(text: string, file: string, { qubo }: QuboFile): string[] {
  if (/\.qs(\.[gx]z)?$/i.test(file) || /#\s*ObjectiveOffset/i.test(text)) return [];
  return [
    qubo.linear.some(Boolean)
      ? "MQLib's files have the same layout, but are maximised. If this is one, give --input-format mqlib."
      : 'It has no diagonal, so it may be a graph. To find its largest cut, give --input-format gset.',
  ];
}

/** The problem in a QUBO file. `file` is named in errors. */
export function parseQubo(text: string, file: string, options: QuboOptions = {}): QuboProblem {
  const { inputFormat: format = formatOf(text, file), instance } = options;
  if (instance !== undefined && format !== 'or-library')
    throw new InputError({ path: 'instance', cause: `${file} holds only one problem`, fix: 'Leave it out' });
  const found = READERS[format](text, file, instance);
  const { negated = false, labels, spins, notes = [] } = found;
  const { maximise = negated || found.maximised || MAXIMISED.includes(format) } = options;
  const guessed = format === 'qs' && !options.inputFormat;
  const origin: QuboOrigin = {
    input: {
      format,
      sense: maximise ? 'maximise' : 'minimise',
      ...(format === 'or-library' && { instance: instance ?? 1 }),
    },
    labels,
    spins,
    notes: [
      ...notes,
      ...(format === 'coo' && !options.inputFormat && !hasVartype(text) ? [NO_VARTYPE] : []),
      ...(negated ? ['Its comment says that it was negated, so the objective is minus its energy.'] : []),
      ...(guessed && !(maximise && found.qubo.linear.some(Boolean)) ? lookalikeNotes(text, file, found) : []),
    ],
  };
  const problem: QuboProblem = { kind: 'qubo', qubo: maximise === negated ? found.qubo : negate(found.qubo) };
  // Run folders know a plain .qs or COO file by the hash of its QUBO alone, and a hash covers only enumerable keys.
  const plain = (format === 'qs' || format === 'coo') && !maximise && !labels;
  return Object.defineProperty(problem, 'origin', { value: origin, enumerable: !plain });
}
