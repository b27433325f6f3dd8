import { z } from 'zod';
import { checkKeys } from '../../core/arguments.js';
import { InputError } from '../../core/errors.js';
import { validate } from '../../core/validate.js';
import type { Cloud } from '../../solver/cloud.js';
import { ServiceError, type Environment } from '../http.js';
import { DwaveClient } from './dwave/client.js';
import { dwaveConfig, type ConfigLocations } from './dwave/config.js';
import { solveOnLeap, takesBqm } from './dwave/leap.js';
import { ibmAccount } from './ibm/account.js';
import { ibmBackend } from './ibm/backend.js';
import { IbmClient } from './ibm/client.js';
import { JobStore, type JobRecord } from './job-store.js';
import { PaidJobs } from './paid-jobs.js';

/** Where {@link openCloud} finds accounts and keeps its record of jobs, and the caps on what it may spend. */
export interface CloudSettings extends Partial<ConfigLocations> {
  /** Qiskit's and Ocean's variables, and the proxy variables: usually `process.env`. */
  env: Environment;
  /** The home folder, for their account files. */
  home: string;
  /** Where the ids of paid jobs are kept. */
  jobsFolder: string;
  /** A saved Qiskit account, or an Ocean profile. */
  account?: string;
  /** Stop before the first job, with an error whose `request` is what would have been sent. */
  dryRun?: boolean;
  /** The most paid jobs. Default 5. */
  maxJobs?: number;
  /** The most device time over all jobs. Default 300. */
  maxDeviceSeconds?: number;
  /** Seconds of the first wait before a retry or a poll. Default 1. */
  pause?: number;
  /** Gets lines for the user, such as the id and the state of a job. */
  onMessage?: (message: string) => void;
}

interface DeviceListing {
  /** The name to give to `--backend` or DWAVE_API_SOLVER. */
  name: string;
  status: string;
  qubits?: number;
  queue?: number;
}

/** A `Cloud` that can also list devices, and list and cancel jobs. Those calls cost nothing. */
export interface CloudAccess extends Cloud {
  devices(service: JobRecord['service']): Promise<DeviceListing[]>;
  jobs(): Promise<JobRecord[]>;
  /** Cancels a stored job, and says what came of it. */
  cancel(id: string): Promise<string>;
}

const KEYS = [
  'env',
  'home',
  'cwd',
  'platform',
  'jobsFolder',
  'account',
  'dryRun',
  'maxJobs',
  'maxDeviceSeconds',
  'pause',
  'onMessage',
] as const;

const settingsSchema = z.object({
  dryRun: z.boolean().default(false),
  maxJobs: z.int().min(0).default(5),
  maxDeviceSeconds: z.number().min(0).default(300),
  pause: z.number().positive().default(1),
});

/**
 * Access to IBM Quantum and D-Wave Leap under one set of caps. Nothing is read or sent until a solver asks for it.
 *
 * Failed requests are retried with back-off, and `Retry-After` is honoured. A rate limit (429) without that header is waited
 * out for 95 s, since IBM takes five jobs a minute. Requests carry `User-Agent: tensorfolio/VERSION`. `onMessage` gets each
 * change of a job's state, and a service's own remedies and notices of deprecation. An account's `verify`,
 * `permissive_ssl`, `client_cert`, `headers` and NTLM settings are not used.
 */
export function openCloud(given: CloudSettings): CloudAccess {
  const { known: settings } = checkKeys(given, KEYS, 'openCloud');
  const { env, home, cwd = home, platform = 'linux', account, onMessage } = settings;
  const { pause, ...caps } = validate(settingsSchema, settings);
  const store = new JobStore(settings.jobsFolder);
  const paid = new PaidJobs(store, caps);
  const ibm = async (signal?: AbortSignal): Promise<IbmClient> =>
    new IbmClient(await ibmAccount(env, home, account), { env, pause, onMessage }, signal);
  const dwave = async (signal?: AbortSignal): Promise<DwaveClient> =>
    new DwaveClient(await dwaveConfig({ env, home, cwd, platform }, account), { env, pause, onMessage }, signal);
  return {
    dryRun: caps.dryRun,
    backend: async (name, qubits, caller) =>
      ibmBackend(await ibm(caller.signal), paid, name.replace(/^ibm:/, ''), qubits, caller),
    leap: async (qubo, seconds, { seed, signal }) => solveOnLeap(await dwave(signal), paid, qubo, seconds, seed),
    async devices(service) {
      if (service === 'dwave')
        return (await (await dwave()).solvers())
          .filter(takesBqm)
          .map(({ identity, status }) => ({ name: identity.name, status: status.toLowerCase() }));
      return (await (await ibm()).devices()).map(({ name, status, qubits, queue_length: queue }) => ({
        name: `ibm:${name}`,
        status: status.name,
        qubits: qubits ?? undefined,
        queue,
      }));
    },
    jobs: () => store.list(),
    async cancel(id) {
      const record = (await store.list()).find((job) => job.id === id);
      if (!record) throw new InputError({ cause: `no job "${id}" is stored`, fix: 'See "tensorfolio cloud jobs"' });
      try {
        const stopped =
          record.service === 'ibm' ? await (await ibm()).cancel(id).then(() => true) : await (await dwave()).cancel(id);
        if (!stopped) return `Job ${id} was already running, and may still complete.`;
      } catch (error) {
        const status = (error instanceof ServiceError && error.status) || 0;
        if (![404, 409, 410].includes(status)) throw error;
        // The record of an ended job is the only way back to an answer that has been paid for.
        if (status === 409 && !record.unanswered)
          return `Job ${id} had already ended. Repeat the command that sent it to collect its answer.`;
        await store.forget(record.key);
        return `Job ${id} ${status === 409 ? 'had ended without an answer' : 'is not known to the service'}. Its record is dropped.`;
      }
      await store.forget(record.key);
      return `Cancelled job ${id}.`;
    },
  };
}
