// One training as a row of the table of those tried so far.
import { gap, seconds, significant, whole, type Table } from '../../report/document.js';
import { chance } from '../../report/sections/circuits.js';
import { summarise } from '../../study/ansatze/figures.js';
import type { Trial } from '../../study/ansatze/trial.js';
import type { Request } from '../settings/request.js';

/** Four letters that tell one text from another: a 32-bit FNV-1a hash, cut short. */
function fingerprint(text: string): string {
  const hash = [...text].reduce((sum, letter) => Math.imul(sum ^ letter.codePointAt(0)!, 16777619), 2166136261);
  return (hash >>> 0).toString(36).padStart(4, '0').slice(-4);
}

/** The row names all of its own inputs. `source` says whose prices they were, and `reference` is the best known objective. */
export function triedRow({ typed, code }: Request, source: string, trial: Trial, reference: number): Table {
  const { ansatz, size, seed, set = [], ...others } = typed;
  const settings = [
    ...Object.entries(others).map(([name, value]) => `${name} ${value}`),
    ...[set].flat().flatMap((option) => (/^depth=/.test(String(option)) ? [] : [String(option).replace('=', ' ')])),
  ];
  const figures = summarise([{ trial, window: 0, reference }]);
  const columns = {
    ansatz: code === undefined ? String(ansatz) : `${ansatz} #${fingerprint(code)}`,
    depth: whole(trial.details.depth),
    seed: String(seed ?? trial.seed),
    size: String(size),
    gap: gap(figures.gap),
    'P(optimum)': chance(figures.optimumProbability),
    'P(feasible)': chance(trial.details.trained?.feasible),
    'mean energy': significant(6)(trial.details.trained?.energy),
    'uniform gap': gap(figures.uniformGap),
    parameters: whole(figures.parameters),
    'two-qubit gates': whole(figures.twoQubitGates),
    seconds: seconds(figures.seconds),
    settings: settings.join(', '),
    prices: source,
  };
  return { id: 'ansatze', title: 'Ansätze tried so far', header: Object.keys(columns), rows: [Object.values(columns)] };
}
