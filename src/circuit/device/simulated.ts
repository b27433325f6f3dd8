// The devices that `sim:` names.
import { InputError } from '../../core/errors.js';
import { host } from '../../core/host.js';
import { alternatives } from '../../core/wording.js';
import { readCalibration } from './calibration.js';
import type { Device } from './device.js';
import { FAMILIES, generatedDevice } from './families.js';

const PREFIX = 'sim:';

export const isSimulated = (backend: unknown): boolean => typeof backend === 'string' && backend.startsWith(PREFIX);

/** Whether the option `backend` names a service that costs money. */
export const isPaid = (backend: unknown): boolean => backend !== undefined && !isSimulated(backend);

/** The calibration file that a back end names, if it names one. */
export function calibrationFile(backend: string): string | undefined {
  const name = backend.slice(PREFIX.length);
  return isSimulated(backend) && !Object.hasOwn(FAMILIES, name) ? name : undefined;
}

const generated = new Map<string, Device>();

/** A simulated device, with what a result must say of it. */
export async function simulatedDevice(backend: string): Promise<{ device: Device; note: string }> {
  const [name, file] = [backend.slice(PREFIX.length), calibrationFile(backend)];
  const opening = 'Simulated quantum device, not real hardware';
  if (file === undefined) {
    return {
      device: generated.get(name) ?? generated.set(name, generatedDevice(name)).get(name)!,
      note: `${opening}: ${name} is generated from its family's lattice, and every qubit and coupler has the published medians of ${FAMILIES[name].source}.`,
    };
  }
  const text = await host()
    .readText(file)
    .catch((error: unknown) => {
      if (/[./\\]/.test(file)) throw error;
      const names = alternatives(Object.keys(FAMILIES).map((each) => PREFIX + each));
      const cause = `"${file}" is neither a simulated device nor a file`;
      throw new InputError({ path: 'backend', cause, fix: `Choose ${names}, or sim:FILE with IBM's calibration` });
    });
  const { device, date } = readCalibration(text, file);
  return { device, note: `${opening}: it has the calibrated noise of ${device.name}${date ? ` on ${date}` : ''}.` };
}
