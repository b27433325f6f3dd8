import { z } from 'zod';
import { declinesQubo, toQubo } from '../problems/problem.js';
import { energy } from '../qubo/qubo.js';
import { cloudOf } from '../solver/cloud.js';
import { idleIfBare } from '../solver/idle-settings.js';
import { Samples } from '../solver/samples.js';
import { defineSolver } from '../solver/solver.js';
import { LEAP_PENALTY } from './defaults.js';

const options = z.strictObject({
  penalty: z.number().positive().default(LEAP_PENALTY).describe('as a multiple of the derived one'),
});

export const dwave = defineSolver({
  name: 'dwave',
  summary: "Sends the QUBO to D-Wave Leap's hybrid solver, for --time-limit seconds or its least. Costs money",
  options,
  traits: { usesQubo: () => true, usesCloud: () => true },
  declines: declinesQubo,
  async solve(problem, run, { penalty }) {
    const cloud = cloudOf(run);
    const { qubo, decode, penalties } = toQubo(problem, { penaltyScale: penalty });
    const { samples, note, details } = await cloud.leap(qubo, run.timeLimit, run);
    const drawn = new Samples();
    for (const bits of samples) drawn.add(Uint8Array.from(bits), run.offer(decode(bits)), (own) => energy(qubo, own));
    return {
      idle: idleIfBare(problem, 'penalty'),
      notes: [note],
      details: { qubits: qubo.size, ...details, penalties, ...drawn.details },
    };
  },
});
