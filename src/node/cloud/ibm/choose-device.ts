import type { Device } from '../../../circuit/device/device.js';
import { graphOf } from '../../../circuit/device/graph.js';
import { InputError } from '../../../core/errors.js';
import { listed } from '../../../core/wording.js';
import type { IbmClient, IbmDevice } from './client.js';

/** The least busy device on which so many working qubits are connected; or failing that, on which so many work. */
async function leastBusy(client: IbmClient, usable: IbmDevice[], qubits: number): Promise<Device> {
  const tried: Device[] = [];
  for (const { name } of usable.toSorted((a, b) => a.queue_length - b.queue_length)) {
    const device = await client
      .device(name)
      .catch((error) => (error instanceof InputError ? undefined : Promise.reject(error)));
    if (device && graphOf(device).connected >= qubits) return device;
    if (device) tried.push(device);
  }
  const apart = tried.find((device) => graphOf(device).working >= qubits);
  if (apart) return apart;
  const counts = tried.map((device) => `${device.name} has ${graphOf(device).working}`);
  throw new InputError({
    path: 'backend',
    cause: `no device with ${qubits} working qubits is online${counts.length > 0 ? `: ${listed(counts)}` : ''}`,
    fix: 'Try again later, or choose a smaller problem',
  });
}

/** The device of a name or of `least-busy`, among the account's, with its calibration. */
export async function chooseDevice(
  client: IbmClient,
  devices: IbmDevice[],
  name: string,
  qubits: number,
): Promise<Device> {
  const usable = devices.filter(
    (device) => device.status.name === 'online' && !device.is_simulator && (device.qubits ?? Infinity) >= qubits,
  );
  if (name === 'least-busy') return leastBusy(client, usable, qubits);
  const chosen = devices.find((device) => device.name === name);
  if (chosen && chosen.status.name !== 'offline') return client.device(name);
  throw new InputError({
    path: 'backend',
    cause: `${name} is ${chosen ? 'offline' : 'not a device of this account'}`,
    fix: usable.length > 0 ? `Choose from ${listed(usable.map((device) => device.name))}` : 'Try again later',
  });
}
