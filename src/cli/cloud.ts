import { InputError, unknownName } from '../core/errors.js';
import { whole, type Table } from '../report/document.js';
import { toText } from '../report/text.js';
import type { Flags } from './flag-kinds.js';
import { cloudAccess } from './settings.js';
import { print } from './terminal.js';

export async function run(flags: Flags, action: string, id?: string): Promise<void> {
  const cloud = cloudAccess(flags);
  const show = (json: unknown, table: Omit<Table, 'id'>): void =>
    print(
      flags.json
        ? `${JSON.stringify(json)}\n`
        : toText({ title: '', data: '', summary: [], tables: [{ id: action, ...table }], notes: [] }),
    );
  if (action === 'cancel') {
    if (id === undefined) throw new InputError({ cause: 'the job id is missing', fix: 'See "tensorfolio cloud jobs"' });
    return print(`${await cloud.cancel(id)}\n`);
  }
  if (action === 'jobs') {
    const jobs = await cloud.jobs();
    return show(jobs, {
      title: 'Stored jobs',
      header: ['created', 'service', 'id', 'what'],
      rows: jobs.map((job) => [job.created, job.service, job.id ?? 'unconfirmed', job.summary]),
    });
  }
  if (action !== 'ibm' && action !== 'dwave')
    throw unknownName(action, 'an action', ['ibm', 'dwave', 'jobs', 'cancel']);
  const devices = await cloud.devices(action);
  show(devices, {
    title: 'Devices',
    header: ['name', 'status', 'qubits', 'queue'],
    rows: devices.map(({ name, status, qubits, queue }) => [name, status, whole(qubits), whole(queue)]),
  });
}
