import { z } from 'zod';
import type { Device } from '../../../circuit/transpile.js';

/** The error rate assumed for a coupler or a measurement that has no calibration. */
const USUAL_ERROR = 0.01;

const figuresSchema = z.array(z.object({ name: z.string(), value: z.union([z.number(), z.boolean()]).nullish() }));

export const propertiesSchema = z.object({
  qubits: z.array(figuresSchema).default([]),
  gates: z.array(z.object({ gate: z.string(), qubits: z.array(z.int()), parameters: figuresSchema })),
});

type Figures = z.infer<typeof figuresSchema>;

/** The error rate of a qubit or a gate. One that is not operational always fails. */
function errorOf(figures: Figures, name: 'readout_error' | 'gate_error'): number {
  const figure = (wanted: string): unknown => figures.find((each) => each.name === wanted)?.value;
  return Number(figure('operational') ?? 1) === 0 ? 1 : Number(figure(name) ?? USUAL_ERROR);
}

/** A device with its error rates, less the couplers that do not work and those of qubits that do not. */
export function calibratedDevice(
  entangler: Device['entangler'],
  pairs: [number, number][],
  { qubits, gates }: z.infer<typeof propertiesSchema>,
): Device {
  const readoutErrors = qubits.map((figures) => errorOf(figures, 'readout_error'));
  const errors = new Map(gates.map((each) => [`${each.gate} ${each.qubits}`, errorOf(each.parameters, 'gate_error')]));
  const works = (qubit: number): boolean => Math.max(readoutErrors[qubit] ?? 0, errors.get(`sx ${qubit}`) ?? 0) < 1;
  const couplers = pairs.map(([from, to]) => ({
    from,
    to,
    error: errors.get(`${entangler} ${from},${to}`) ?? errors.get(`${entangler} ${to},${from}`) ?? USUAL_ERROR,
  }));
  return {
    entangler,
    couplers: couplers.filter(({ from, to, error }) => error < 1 && works(from) && works(to)),
    readoutErrors,
  };
}
