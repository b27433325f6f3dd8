import { z } from 'zod';
import { declinesQubo, toQubo } from '../problems/problem.js';
import { cloudOf } from '../solver/cloud.js';
import { defineSolver } from '../solver/solver.js';
import { LEAP_PENALTY } from './defaults.js';

const options = z.strictObject({
  penalty: z.number().positive().default(LEAP_PENALTY).describe('as a multiple of the derived one'),
});

export const dwave = defineSolver({
  name: 'dwave',
  summary: "Sends the QUBO to D-Wave Leap's hybrid solver, for --time-limit seconds or its least. Costs money",
  options,
  traits: { usesCloud: () => true },
  declines: declinesQubo,
  async solve(problem, run, { penalty }) {
    const { qubo, decode, penalties } = toQubo(problem, { penaltyScale: penalty });
    const { samples, note, details } = await cloudOf(run).leap(qubo, run.timeLimit, run);
    for (const bits of samples) run.offer(decode(bits));
    return { notes: [note], details: { qubits: qubo.size, ...details, penalties } };
  },
});
