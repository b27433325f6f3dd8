import type { Backend } from '../../../circuit/device/backend.js';
import { billOf, billText, MOST_SECONDS, totalOf, type Bill } from '../../../circuit/device/bill.js';
import { nativeQasm } from '../../../circuit/device/native-qasm.js';
import { transpile } from '../../../circuit/device/transpile.js';
import { Shots } from '../../../circuit/shots.js';
import { checkLimit } from '../../../core/size-limits.js';
import { counted } from '../../../core/wording.js';
import { isLoopback, MOST_REPLY_BYTES } from '../../http.js';
import { JobEnded, type PaidJobs } from '../paid-jobs.js';
import { chooseDevice } from './choose-device.js';
import type { IbmClient } from './client.js';

const MOST_EXECUTIONS = 10_000_000;
const MOST_BYTES = 50_000_000;

/** A shot comes back as a quoted hexadecimal number, with 0x before it and a comma and a space after. */
const resultBytes = (shots: number, qubits: number): number => shots * (Math.ceil(qubits / 4) + 6);

function checkJob({ jobs, shots, seconds }: Bill, qubits: number): void {
  if (jobs === 0) return;
  checkLimit(shots / jobs, MOST_EXECUTIONS, 'shots in one job', 'Ask for fewer');
  checkLimit(seconds / jobs, MOST_SECONDS, 'seconds of device time in one job', 'Ask for fewer shots');
  checkLimit(resultBytes(shots / jobs, qubits), MOST_REPLY_BYTES, "bytes in one job's result", 'Ask for fewer shots');
}

function allowanceWarning(left: number | undefined, { seconds }: Bill): string | undefined {
  if (left === undefined || left >= seconds) return undefined;
  return left === 0
    ? "the instance's allowance of device time is spent, so a job will wait until it is renewed."
    : `the instance has ${Math.floor(left)} s of device time left, and this run takes about ${seconds} s.`;
}

/** An IBM device as a back end: each call of `sample` is one Sampler V2 job. */
export async function ibmBackend(
  client: IbmClient,
  jobs: PaidJobs,
  wanted: string,
  qubits: number,
  { seed, training }: { seed: number; training?: string },
): Promise<Backend> {
  const { http, account } = client;
  // A training's circuits follow from the calibration. Under a newer one they would be other jobs, and be paid for again.
  const kept = training === undefined ? undefined : jobs.keptDevice([account.api, account.crn, wanted, seed, training]);
  const devices = await client.devices();
  const device = (await kept?.read()) ?? (await chooseDevice(client, devices, wanted, qubits));
  const { name } = device;
  const status = devices.find((each) => each.name === name)?.status.name ?? 'offline';
  if (status !== 'online') http.tellOnce(`${name} is ${status}, so a job will wait until it is back.`);
  const left = await client.secondsLeft();
  const ids: string[] = [];
  return {
    device,
    get note() {
      const where = isLoopback(new URL(account.api))
        ? `a local stand-in for ${name}, not a real device`
        : `the IBM device ${name}`;
      return `Shots are from ${where}: ${counted(ids.length, 'job')}, last ${ids.at(-1)}.`;
    },
    expect(bills, { circuit }) {
      const bill = totalOf(bills);
      for (const each of bills) checkJob(each, circuit.qubits);
      const warning = ids.length === 0 && allowanceWarning(left, bill);
      if (warning) http.tellOnce(warning);
      jobs.expect(bill.jobs, bill.mostSeconds);
      if (bill.jobs > 1 && ids.length === 0 && !jobs.isDryRun)
        http.settings.onMessage?.(`This run takes ${billText(bill)}.`);
    },
    async sample(circuits, shots) {
      const programs = circuits.map((circuit) => transpile(circuit, device));
      const params = {
        version: 2,
        support_qiskit: false,
        pubs: programs.map((program, k) => [nativeQasm(program, circuits[k].probe), null, shots]),
      };
      const { seconds: estimate, mostSeconds: seconds } = billOf(
        device,
        programs.map(({ depth }) => depth),
        shots,
      );
      const body = { program_id: 'sampler', backend: name, cost: seconds, params };
      checkLimit(
        JSON.stringify(body).length,
        MOST_BYTES,
        'bytes in one job',
        'Use a shallower circuit, or fewer periods',
      );
      const most = Math.max(...programs.map(({ twoQubitGates }) => twoQubitGates));
      const { id, answer } = await jobs.run({
        service: 'ibm',
        http,
        summary: `${counted(circuits.length, 'circuit')} of up to ${most} ${device.entangler} gates to ${name}, ${shots} shots each, about ${estimate} s and capped at ${seconds} s`,
        request: { url: `${account.api}/jobs`, body },
        // The identity leaves out the chosen device and the layout, since both may change before a later run
        // reattaches.
        identity: [
          account.api,
          account.crn,
          wanted,
          seed,
          shots,
          ...circuits.map(({ circuit, probe, cost }) =>
            JSON.stringify(
              typeof probe === 'number'
                ? [probe, kept!.key]
                : [circuit.gates.map((gate) => [gate.name, gate.qubits, gate.angle?.value(probe)]), cost],
            ),
          ),
        ],
        seconds,
        async submit(tag) {
          if (ids.length === 0) await kept?.write(device);
          return client.submit(body, tag);
        },
        find: (tag) => client.find(tag),
        async answer(job) {
          const results = await client.shots(job).catch(async (error: unknown) => {
            // Nothing was learnt on this device, so the next run may choose afresh.
            if (error instanceof JobEnded && ids.length === 0) await kept?.forget();
            throw error;
          });
          const fits =
            results.length === circuits.length &&
            results.every(
              (states, k) =>
                states.length > 0 && states.every((state) => state < 1n << BigInt(circuits[k].circuit.qubits)),
            );
          if (!fits) throw http.fail(`the results of job ${job} do not fit its circuits`, 200);
          return results.map((states, k) => Shots.of(states, circuits[k].circuit.qubits));
        },
      });
      ids.push(id);
      return answer;
    },
  };
}
