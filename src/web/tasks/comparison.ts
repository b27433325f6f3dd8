// What Race and Tables both show of a comparison.
import { traitsOf } from '../../catalogue/solvers.js';
import { compareFlags } from '../../flags/compare.js';
import { comparisonDocument } from '../../report/documents/comparison.js';
import { reasons } from '../../report/sections/findings.js';
import { faultNote } from '../../solver/proof.js';
import { faultsOf, type Comparison } from '../../study/comparison/comparison.js';
import type { Command } from './command.js';
import { HINDSIGHT, jsonFile, SIMULATED, type Findings } from './sheet.js';

export const labelsOf = ({ rows }: Comparison): string[] => [
  HINDSIGHT,
  ...(rows.some(({ solver }) => traitsOf(solver).simulatesQuantum) ? [SIMULATED] : []),
];

/** The warnings, notes, files and command of a comparison that has ended. */
export function conclusionOf(
  command: Command<typeof compareFlags>,
  ended: Comparison,
): Required<Pick<Findings, 'cautions' | 'notes' | 'downloads' | 'report' | 'commands'>> {
  const comparison = command.workspace.remarks.addedTo(ended);
  const document = comparisonDocument(comparison);
  const isCut = comparison.cells.some(
    (cell) =>
      cell.outcome === 'solved' && cell.result.stopped === 'time limit' && comparison.timeLimit !== comparison.cutoff,
  );
  return {
    cautions: [
      ...faultsOf(comparison).map(({ size, fault }) => faultNote(fault, ` at ${size}`)),
      ...reasons(comparison),
      ...(isCut
        ? [
            `Runs marked * were cut short by the --cutoff of ${comparison.cutoff} s, so their figures depend on this machine.`,
          ]
        : []),
    ],
    notes: [...comparison.notes, ...document.notes],
    downloads: [jsonFile('Result file', 'comparison.json', comparison)],
    report: { name: 'comparison', json: comparison, document },
    commands: [command.line('compare', compareFlags)],
  };
}
