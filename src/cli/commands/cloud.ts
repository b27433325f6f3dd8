import { InputError, unknownName } from '../../core/errors.js';
import type { Table } from '../../report/document.js';
import { toText } from '../../report/forms/text.js';
import { defineCommand } from '../command.js';
import { toggle } from '../../flags/flag.js';
import { accountFlags, cloudAccess } from '../flags/cloud.js';
import { print } from '../terminal.js';

export const command = defineCommand({
  flags: { ...accountFlags, json: toggle('print JSON') },
  examples: ['cloud ibm', 'cloud jobs', 'cloud cancel JOB_ID'],
  async action(flags, action: string, id: string | undefined) {
    const { whole } = await import('../../report/document.js');
    const cloud = await cloudAccess(flags);
    const show = (json: unknown, table: Omit<Table, 'id'>): void =>
      print(
        flags.json
          ? `${JSON.stringify(json)}\n`
          : toText({ title: '', data: '', summary: [], tables: [{ id: action, ...table }], notes: [] }),
      );
    if (action === 'cancel') {
      if (id === undefined)
        throw new InputError({ cause: 'the job id is missing', fix: 'See "tensorfolio cloud jobs"' });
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
  },
});
