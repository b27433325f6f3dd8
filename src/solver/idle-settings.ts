// No setting is ignored in silence: one that was given, and could change nothing, gets a note.
import type { Problem } from '../problems/problem.js';
import { isBuiltIn, type GivenOptions, type Solver } from './solver.js';

/** Settings that had no effect on a run, each with the reason: "the circuit is not annealed". */
export type Idle = Record<string, string>;

/** The same reason for each of some settings. */
export const idleAs = (reason: string, ...settings: string[]): Idle =>
  Object.fromEntries(settings.map((setting) => [setting, reason]));

/** The settings of a penalty mean nothing to a bare QUBO. */
export const idleIfBare = (problem: Problem, ...settings: string[]): Idle =>
  problem.kind === 'qubo' ? idleAs('a bare QUBO has no penalty', ...settings) : {};

export const usesQubo = ({ traits }: Solver, options: GivenOptions): boolean => traits?.usesQubo?.(options) ?? false;

export function idleNotes(problem: Problem, solver: Solver, options: GivenOptions, own: Idle = {}): string[] {
  const { encoding, penaltyScale } = problem.kind === 'trajectory' ? problem : ({} as Record<string, undefined>);
  const given: GivenOptions = { ...options, encoding, penaltyScale };
  const notes = (idle: Idle, say: (names: string, reason: string) => string): string[] =>
    [...new Set(Object.values(idle))].flatMap((reason) => {
      const names = Object.keys(idle).filter((name) => idle[name] === reason && given[name] !== undefined);
      return names.length > 0 ? [say(names.join(' and '), reason)] : [];
    });
  const form = usesQubo(solver, options)
    ? {}
    : idleAs(`${solver.name} never sees the QUBO`, 'encoding', 'penaltyScale');
  if (!isBuiltIn(solver))
    return notes(form, (names) => `The setting of ${names} touches ${solver.name} only if it calls toQubo.`);
  return notes({ ...form, ...own }, (names, reason) => `The setting of ${names} has no effect, as ${reason}.`);
}
