import type { Flags } from './flag-kinds.js';

const usesCloud = ({ backend, solver, solvers = [], set = [] }: Flags): boolean =>
  backend !== undefined || [solver, ...solvers, ...set].some((text) => /dwave|backend/.test(text));

/** Flags that are allowed together, but seldom meant so. */
export function cautions(flags: Flags): string[] {
  const has = (...names: string[]): boolean => names.every((name) => flags[name] !== undefined);
  const cases: [boolean, string][] = [
    [has('holdings', 'weights'), '--weights has no effect beside --holdings.'],
    [has('points', 'targets'), '--points has no effect beside --targets.'],
    [
      flags.method === 'exact' && (has('cycles') || has('intensification')),
      '--cycles and --intensification have no effect on the exact method.',
    ],
    [
      has('dryRun') && !usesCloud(flags),
      '--dry-run has no effect without --backend or the solver dwave, so this solves locally.',
    ],
    [flags.fee >= 0.5, `--fee ${flags.fee} is ${100 * flags.fee}% of each trade. For ${flags.fee}%, write the sign.`],
  ];
  return cases.flatMap(([applies, caution]) => (applies ? [caution] : []));
}
