import type { Backend } from '../circuit/device/backend.js';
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

/** A job was not sent, because the user asked only to see it. */
export class DryRun extends Error {
  constructor(
    readonly summary: string,
    readonly request: unknown,
    remarks: string[] = [],
  ) {
    super([`Dry run: would send ${summary}.`, ...remarks].join(' '));
  }
}
