import type { Backend } from '../circuit/device/backend.js';
import { billText, timesOver, totalOf, type Bill } from '../circuit/device/bill.js';
import { InputError } from '../core/errors.js';
import type { Qubo } from '../qubo/qubo.js';

/** The run on whose behalf a service is called. Its seed tells one run's jobs from another's. */
interface Caller {
  seed: number;
  signal?: AbortSignal;
  /** Tells one training on a device from another. A repeat of it gets the same device, as it was calibrated then. */
  training?: string;
}

/** Paid services, under one set of caps. Made by `openCloud`; without one, no solver can reach the network. */
export interface Cloud {
  /** Whether a run is to stop before its first job. */
  readonly dryRun?: boolean;
  /** `ibm:NAME`, or `ibm:least-busy`. */
  backend(name: string, qubits: number, caller: Caller): Promise<Backend>;
  /** Leap's hybrid solver. Without `seconds` it gets the least time that the service allows. */
  leap(
    qubo: Qubo,
    seconds: number | undefined,
    caller: Caller,
  ): Promise<{ samples: number[][]; note: string; details: Record<string, unknown> }>;
}

export function cloudOf({ cloud }: { cloud?: Cloud }): Cloud {
  if (cloud) return cloud;
  throw new InputError({
    cause: 'this needs a cloud service, but none was opened',
    fix: 'Use solve or compare, or in the library pass cloud: openCloud(…)',
  });
}

/** A job was not sent, because it would pass the user's cap. */
export class CapReached extends InputError {}

/** A job was not sent, because the user asked only to see it. `bill` is that of all the jobs which `summary` describes. */
export class DryRun extends Error {
  constructor(
    readonly summary: string,
    readonly request: object,
    readonly bill: Bill,
    readonly remarks: string[] = [],
  ) {
    super([`Dry run: would send ${summary}.`, ...remarks].join(' '));
  }

  /** The dry run of work that has several runs. Each part stands for so many, and `which` says what they are. */
  static ofSeveral(parts: [part: DryRun, runs: number][], which: string): DryRun {
    const [[first]] = parts;
    const bill = totalOf(parts.map(([part, runs]) => timesOver(part.bill, runs)));
    const summary = `${billText(bill)}, for ${which}. The first of those: ${first.summary}`;
    return new DryRun(summary, { ...first.request, bill }, bill, first.remarks);
  }
}

/** Catches the first run's dry run, and throws that of so many runs like it. */
export const billingEach =
  (runs: number, which: string) =>
  (error: unknown): never => {
    throw error instanceof DryRun && runs > 1 ? DryRun.ofSeveral([[error, runs]], which) : error;
  };

/** The dry run that some work ends in, if it would send a job. */
export const dryRunOf = (work: Promise<unknown>): Promise<DryRun | undefined> =>
  work.then(
    () => undefined,
    (error: unknown) => (error instanceof DryRun ? error : Promise.reject(error)),
  );

/** The dry runs of those cases that would send a job. */
export async function dryRunsOf<Case>(cases: Case[], attempt: (each: Case) => Promise<unknown>): Promise<DryRun[]> {
  const ended: (DryRun | undefined)[] = [];
  for (const each of cases) ended.push(await dryRunOf(attempt(each)));
  return ended.filter((each) => each !== undefined);
}
