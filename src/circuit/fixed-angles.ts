import type { Circuit } from './circuit.js';

const hasFixedAngles = ({ gates }: Circuit): boolean => gates.some(({ angle }) => angle?.isFixed);

/** Turns each angle that is a plain number into a new parameter, which starts at that number. */
export function freeFixedAngles(circuit: Circuit): void {
  for (const [k, gate] of circuit.gates.entries()) {
    if (!gate.angle?.isFixed) continue;
    gate.angle = circuit.parameter({ name: `gate_${String(k).padStart(6, '0')}_angle`, start: gate.angle.value([]) });
  }
}

/** What a result must say of a circuit that has no parameter. */
export function untrainedNotes(circuit: Circuit): string[] {
  if (circuit.parameters.length > 0) return [];
  const remedy = hasFixedAngles(circuit)
    ? 'Its angles are all numbers: to train them from those values, give --set trainFixedAngles=true.'
    : 'Give it rotations whose angles are parameters.';
  return [`Nothing was trained, because the circuit has no parameter. ${remedy}`];
}
