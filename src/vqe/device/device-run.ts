// One run's use of a device, real or simulated: its jobs, its bill and its counts.
import type { Backend, BoundCircuit } from '../../circuit/device/backend.js';
import { billOf, billText, totalOf, type Bill } from '../../circuit/device/bill.js';
import { tooSmall, type Device } from '../../circuit/device/device.js';
import { nativeFigures, noiseWarnings, type NativeFigures } from '../../circuit/device/noise.js';
import { isSimulated, simulatedDevice } from '../../circuit/device/simulated.js';
import { transpile } from '../../circuit/device/transpile.js';
import type { Shots } from '../../circuit/shots.js';
import { Random } from '../../core/random.js';
import { validate } from '../../core/validate.js';
import { counted, grouped } from '../../core/wording.js';
import type { Problem } from '../../problems/problem.js';
import { checkSimulable, samplingDevice } from '../../simulator/shots/on-device.js';
import { cloudOf, DryRun, type Cloud } from '../../solver/cloud.js';
import { countsOf } from '../../solver/counts.js';
import type { Run } from '../../solver/run.js';
import { trainingKeys, type TrainingOptions } from '../options.js';
import { WorkRunner } from '../training/work-runner.js';

/** What a run took on a device, and what the device did to its circuit. The controls are no part of it. */
export interface DeviceDetails extends NativeFigures, Omit<Bill, 'mostSeconds'> {
  name: string;
  /** Whether it was simulated on this machine. `seconds` is then what the real one would take. */
  simulated: boolean;
}

/** The stream of random numbers of a simulated device, apart from all that training has. */
const DEVICE_STREAM = 0x7ffffffe;

async function simulatedBackend(name: string, run: Run): Promise<Backend> {
  const { device, note } = await simulatedDevice(name);
  const [random, runner] = [new Random(run.seed, DEVICE_STREAM), new WorkRunner(run)];
  return {
    device,
    note,
    expect: (bills, like) => checkSimulable(like, device, totalOf(bills).shots),
    async sample(circuits, shots) {
      if (run.cloud?.dryRun)
        throw new DryRun(
          `${counted(circuits.length, 'circuit')} of ${shots} shots to the simulated ${device.name}, at no cost`,
          {},
          totalOf([]),
        );
      const results: Shots[] = [];
      for (const each of circuits) results.push(await runner.essential(samplingDevice(each, device, shots, random)));
      return results;
    },
  };
}

/** A device and its calibration, which cost nothing. `note` says that it is simulated, if it is. */
export async function lookUpDevice(
  name: string,
  qubits: number,
  cloud?: Cloud,
): Promise<{ device: Device; note?: string }> {
  validate(trainingKeys.backend, name, { path: 'backend' });
  return isSimulated(name)
    ? simulatedDevice(name)
    : { device: (await cloudOf({ cloud }).backend(name, qubits, { seed: 1 })).device };
}

export class DeviceRun {
  private readonly spent: Bill[] = [];
  private planned: { bill: Bill; like: BoundCircuit } | undefined;
  /** What a reader must know before the first job is sent. */
  readonly remarks = new Set<string>();

  private constructor(
    readonly backend: Backend,
    readonly isSimulated: boolean,
    private readonly run: Run,
  ) {}

  /** The device that the options name, for circuits of this width. Undefined if they name none. */
  static async open(
    problem: Problem,
    qubits: number,
    options: TrainingOptions,
    run: Run,
  ): Promise<DeviceRun | undefined> {
    const { backend: name, train } = options;
    if (name === undefined) return undefined;
    const training =
      train === 'device' ? JSON.stringify([options, problem.kind === 'qubo' ? problem.qubo : problem.spec]) : undefined;
    const backend = await (isSimulated(name)
      ? simulatedBackend(name, run)
      : cloudOf(run).backend(name, qubits, { seed: run.seed, signal: run.signal, training }));
    if (qubits > backend.device.qubits.length) throw tooSmall(qubits);
    return new DeviceRun(backend, isSimulated(name), run);
  }

  /** The bill of some equal jobs. */
  billOf(circuits: BoundCircuit[], shots: number, jobs = 1): Bill {
    const { device } = this.backend;
    return billOf(
      device,
      circuits.map((each) => transpile(each, device).depth),
      shots,
      jobs,
    );
  }

  /** Announces all the jobs that are still to come, and refuses now if they would pass a cap. */
  expect(bills: Bill[], like: BoundCircuit): void {
    this.planned ??= { bill: totalOf(bills), like };
    this.backend.expect(bills, like);
  }

  async sample(circuits: BoundCircuit[], shots: number): Promise<Shots[]> {
    const results = await this.backend.sample(circuits, shots).catch((error: unknown) => {
      throw error instanceof DryRun ? this.wholeDryRun(error) : error;
    });
    const job = this.spent.push(this.billOf(circuits, shots));
    circuits.forEach(({ probe }, k) => this.run.onCounts?.(countsOf(job, probe, results[k])));
    return results;
  }

  private wholeDryRun(first: DryRun): DryRun {
    const [{ bill }, figures] = [this.planned!, this.figures];
    const cap = this.isSimulated ? '' : `, capped at ${grouped(bill.mostSeconds)} s`;
    return new DryRun(
      `${billText(bill)}${cap}. The first job: ${first.summary}`,
      { bill, device: { name: this.backend.device.name, ...figures }, ...first.request },
      bill,
      [...this.warnings, ...this.remarks],
    );
  }

  private get figures(): NativeFigures {
    return nativeFigures(transpile(this.planned!.like, this.backend.device));
  }

  get warnings(): string[] {
    return noiseWarnings(this.backend.device.name, this.figures, this.planned!.like.circuit.qubits);
  }

  get details(): DeviceDetails {
    const { jobs, circuits, shots, seconds } = totalOf(this.spent);
    const { name } = this.backend.device;
    return { name, simulated: this.isSimulated, jobs, circuits, shots, seconds, ...this.figures };
  }
}
