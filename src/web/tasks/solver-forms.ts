import {
  BASELINE_ROWS,
  DEFAULT_ROWS,
  describeSolver,
  findSolver,
  type SolverDescription,
} from '../../catalogue/solvers.js';
import { ANSATZE } from '../../vqe/circuits/ansatze.js';
import { UNRACED_OPTIONS } from '../settings/comparison.js';
import { plainChoices, type Field } from '../settings/field.js';

export interface SolverForm {
  name: string;
  summary: string;
  /** Keyed as SOLVER.OPTION. */
  fields: Field[];
}

function fieldOf(solver: string, option: SolverDescription['options'][number]): Field {
  const isAnsatz = option.name === 'ansatz';
  const values = isAnsatz ? Object.keys(ANSATZE) : typeof option.default === 'boolean' ? [true, false] : option.choices;
  const choices = values && plainChoices(values.filter((value) => value !== 'tfjs' && value !== option.default));
  const placeholder = String(option.default ?? 'default');
  return {
    key: `${solver}.${option.name}`,
    label: option.name,
    help: isAnsatz ? 'the circuit; write your own in the Ansatz view' : option.description,
    isSolverOption: true,
    placeholder,
    choices: choices && [['', placeholder], ...choices],
  };
}

/** The solvers that can race the baseline, each with a form made from the schema of its options. */
export async function solverForms(): Promise<SolverForm[]> {
  return [...DEFAULT_ROWS.filter((name) => !BASELINE_ROWS.includes(name)), 'simulated-bifurcation'].map((name) => {
    const { summary, options } = describeSolver(findSolver(name));
    const fields = options
      .filter((option) => !UNRACED_OPTIONS.includes(option.name))
      .map((option) => fieldOf(name, option));
    return { name, summary, fields };
  });
}
