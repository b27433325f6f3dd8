import { checkKeys } from '../core/arguments.js';
import { InputError } from '../core/errors.js';
import { LIMITS } from '../core/size-limits.js';
import { grouped } from '../core/wording.js';
import { excess } from '../model/limits/usage.js';
import { objective, violations } from '../model/score.js';
import type { TrajectoryProblem } from '../model/trajectory.js';
import { encode, type Encoding } from '../qubo/encode.js';
import { originNotes, type QuboInput } from '../qubo/origin.js';
import { energy, type QuboProblem } from '../qubo/qubo.js';
import { encodedSize, storedCouplings, unencodable } from '../qubo/size.js';
import { covarianceNotes, dataNotes } from './notes.js';
import { withQuboForm, type QuboForm } from './qubo-form.js';

/** Anything that a solver may be given. */
export type Problem = TrajectoryProblem | QuboProblem;

/** The model's judgement of an answer. `excess` is the total by which limits are missed: 0 means feasible. */
export interface Verdict {
  objective: number;
  excess: number;
}

/** An answer is period-major units, or bits for a bare QUBO. */
export function answerLength(problem: Problem): number {
  return problem.kind === 'qubo' ? problem.qubo.size : problem.periods.length * problem.assets.length;
}

export function judge(problem: Problem, answer: Int32Array): Verdict {
  if (problem.kind === 'qubo') {
    let notBits = 0;
    for (let i = 0; i < answer.length; i++) if (answer[i] >>> 1 !== 0) notBits++;
    return { objective: energy(problem.qubo, answer), excess: notBits };
  }
  const missed = violations(problem, answer).reduce((total, broken) => total + excess(broken, broken.value), 0);
  return { objective: objective(problem, answer), excess: missed };
}

export function isBetter(a: Verdict, b: Verdict): boolean {
  return a.excess === b.excess ? a.objective < b.objective : a.excess < b.excess;
}

/**
 * The QUBO of any problem, with the way from its bits back to an answer. Inside a solver it has the encoding and the
 * penalties that the run was given, and `penaltyScale`, which may be 0, multiplies those.
 *
 * A period that misses its budget by v units pays weight · v² + centre · v. The linear part cancels the cost of the marginal
 * asset, so the weight only has to cover half the spread of marginal costs. With slack bits it is just over the most that
 * one unit can change the objective, or two if the net position is fixed. In unary, a trade's size is the count of bits
 * that differ between two periods. A cap on turnover has binary registers for each asset's units bought and sold, and one
 * for the slack.
 */
export function toQubo(given: Problem, options: QuboForm = {}): Encoding {
  const { encoding, penaltyScale } = checkKeys(options, ['encoding', 'penaltyScale'], 'toQubo').known;
  const problem = withQuboForm(given, { encoding });
  if (problem.kind === 'trajectory') {
    const cause = problem.encoding && !unencodable(problem) && tooManyCouplings(problem);
    if (cause) throw new InputError({ cause, fix: 'Choose another --encoding, or fewer units' });
    return encode(problem, { penaltyScale });
  }
  return {
    qubo: problem.qubo,
    penalties: [],
    misses: [],
    decode: (bits) => Int32Array.from(bits),
    bitsOf: (answer) => [...answer],
  };
}

export function qubitCount(problem: Problem): number {
  return problem.kind === 'qubo' ? problem.qubo.size : encodedSize(problem);
}

/** A coupling takes some 130 bytes while the QUBO is built and copied to a kernel, so these come to 2 GB. */
const MOST_STORED_COUPLINGS = 15_000_000;

/** Why a solver that works on the QUBO cannot take a problem. */
export function declinesQubo(problem: Problem): string | undefined {
  const reason = problem.kind === 'trajectory' ? unencodable(problem) : undefined;
  if (reason) return reason;
  const bits = qubitCount(problem);
  if (bits === 0) return 'it has no free variable';
  if (bits > LIMITS.variables)
    return `its QUBO has ${grouped(bits)} bits, over the limit of ${grouped(LIMITS.variables)}`;
  return problem.kind === 'trajectory' ? tooManyCouplings(problem) : undefined;
}

function tooManyCouplings(problem: TrajectoryProblem): string | undefined {
  const couplings = storedCouplings(problem);
  return couplings > MOST_STORED_COUPLINGS
    ? `its QUBO would store ${grouped(couplings)} couplings, over the ${grouped(MOST_STORED_COUPLINGS)} that fit in memory`
    : undefined;
}

export function problemNotes(problem: Problem): string[] {
  if (problem.kind === 'qubo') return problem.origin ? originNotes(problem.origin) : [];
  return [...dataNotes(problem.spec), ...covarianceNotes(problem.spec)];
}

/** The format and the sense of a problem that was read from a QUBO file. */
export function inputOf(problem: Problem): QuboInput | undefined {
  return problem.kind === 'qubo' ? problem.origin?.input : undefined;
}
