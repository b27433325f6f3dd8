// A device from the `properties` that IBM serves.
import { z } from 'zod';
import { largestMagnitude, range } from '../../core/arrays.js';
import { InputError } from '../../core/errors.js';
import { parseJson } from '../../core/json.js';
import { validate } from '../../core/validate.js';
import { USUAL_REST_SECONDS, type Device, type QubitFigures } from './device.js';

/** What is assumed where a figure is missing: an error rate, and times in seconds. */
const USUAL = { error: 0.01, pulseError: 3e-4, lifetime: 150e-6, pulse: 32e-9, entangler: 100e-9, readout: 1.5e-6 };

/** No device has nearly so many qubits. A higher number is a damaged file. */
const MOST_QUBITS = 2000;

const UNITS: Record<string, number> = { s: 1, ms: 1e-3, us: 1e-6, µs: 1e-6, ns: 1e-9 };

const figuresSchema = z.array(
  z.object({ name: z.string(), value: z.union([z.number(), z.boolean()]).nullish(), unit: z.string().nullish() }),
);

export const propertiesSchema = z.object({
  backend_name: z.string().nullish(),
  last_update_date: z.string().nullish(),
  qubits: z.array(figuresSchema).max(MOST_QUBITS).default([]),
  gates: z.array(
    z.object({ gate: z.string(), qubits: z.array(z.int().min(0).max(MOST_QUBITS)), parameters: figuresSchema }),
  ),
});

type Properties = z.infer<typeof propertiesSchema>;
type Figures = z.infer<typeof figuresSchema>;

const find = (figures: Figures, wanted: string): Figures[number] | undefined =>
  figures.find(({ name, value }) => name === wanted && value !== null && value !== undefined);

/** An error rate. That of a qubit or a gate that is not operational is 1. */
const errorOf = (figures: Figures, name: string, usual: number): number =>
  Number(find(figures, 'operational')?.value ?? 1) === 0 ? 1 : Number(find(figures, name)?.value ?? usual);

function secondsOf(figures: Figures, name: string, unit: string, usual: number): number {
  const figure = find(figures, name);
  return Number(figure?.value) * (UNITS[figure?.unit ?? ''] ?? UNITS[unit]) || usual;
}

function qubitFigures(own: Figures, pulse: Figures): QubitFigures {
  const readout = errorOf(own, 'readout_error', USUAL.error);
  const t1 = secondsOf(own, 'T1', 'us', USUAL.lifetime);
  return {
    misread: [errorOf(own, 'prob_meas1_prep0', readout), errorOf(own, 'prob_meas0_prep1', readout)],
    t1,
    // The two are measured apart, so T2 may come out above its physical bound.
    t2: Math.min(2 * t1, secondsOf(own, 'T2', 'us', USUAL.lifetime)),
    pulseError: errorOf(pulse, 'gate_error', USUAL.pulseError),
    pulseSeconds: secondsOf(pulse, 'gate_length', 'ns', USUAL.pulse),
    readoutSeconds: secondsOf(own, 'readout_length', 'ns', USUAL.readout),
  };
}

/** A device with its calibration, less the couplers that do not work and those of qubits that do not. */
export function calibratedDevice(
  { pairs, ...shape }: Pick<Device, 'name' | 'entangler' | 'restSeconds'> & { pairs: number[][] },
  properties: Properties,
): Device {
  const gates = new Map(properties.gates.map(({ gate, qubits, parameters }) => [`${gate} ${qubits}`, parameters]));
  const qubits = range(1 + largestMagnitude(pairs.flat())).map((qubit) =>
    qubitFigures(properties.qubits[qubit] ?? [], gates.get(`sx ${qubit}`) ?? []),
  );
  const works = (qubit: number): boolean =>
    Math.max(errorOf(properties.qubits[qubit] ?? [], 'readout_error', 0), qubits[qubit].pulseError) < 1;
  const couplers = pairs.map(([from, to]) => {
    const own = gates.get(`${shape.entangler} ${from},${to}`) ?? gates.get(`${shape.entangler} ${to},${from}`) ?? [];
    const error = errorOf(own, 'gate_error', USUAL.error);
    return { from, to, error, seconds: secondsOf(own, 'gate_length', 'ns', USUAL.entangler) };
  });
  return {
    ...shape,
    qubits,
    couplers: couplers.filter(({ from, to, error }) => error < 1 && works(from) && works(to)),
  };
}

const NOT_PROPERTIES =
  "Give the JSON of IBM's /backends/NAME/properties, or of backend.properties().to_dict() in Qiskit";

function checkFigures({ qubits, gates }: Properties, file: string): void {
  const lists = [
    ...qubits.map((figures, k) => [`qubits[${k}]`, figures] as const),
    ...gates.map(({ parameters }, k) => [`gates[${k}]`, parameters] as const),
  ];
  for (const [path, figures] of lists) {
    for (const { name, value } of figures) {
      const isChance = /^(gate_error|readout_error|prob_meas\d_prep\d)$/.test(name);
      if ((isChance || /^(T[12]|\w+_length)$/.test(name)) && (Number(value) < 0 || (isChance && Number(value) > 1)))
        throw new InputError({ file, path, cause: `${name} cannot be ${value}`, fix: 'Correct it, or leave it out' });
    }
  }
}

/** The device of a calibration file, and its date. The couplers are those whose gate the file lists. */
export function readCalibration(text: string, file: string): { device: Device; date?: string } {
  const content = Object(parseJson(text, file));
  if (!Array.isArray(content.qubits) || !Array.isArray(content.gates)) {
    const cause = content.coupling_map
      ? "this is a device's configuration, with no calibration"
      : 'this is no calibration';
    throw new InputError({ file, cause, fix: NOT_PROPERTIES });
  }
  const properties = validate(propertiesSchema, content, { file });
  checkFigures(properties, file);
  const pairsOf = (entangler: string): number[][] =>
    properties.gates
      .filter(({ gate, qubits }) => gate === entangler && qubits.length === 2)
      .map(({ qubits }) => qubits);
  const entangler = (['cz', 'ecr'] as const).find((gate) => pairsOf(gate).length > 0);
  if (!entangler) throw new InputError({ file, cause: 'it lists no cz or ecr gate', fix: 'Choose another device' });
  const name = properties.backend_name ?? file;
  return {
    device: calibratedDevice(
      { name, entangler, pairs: pairsOf(entangler), restSeconds: USUAL_REST_SECONDS },
      properties,
    ),
    date: properties.last_update_date?.slice(0, 10),
  };
}
