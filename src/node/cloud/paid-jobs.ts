import { createHash, randomUUID } from 'node:crypto';
import { messageOf } from '../../core/errors.js';
import { CapReached, DryRun } from '../../solver/cloud.js';
import { ServiceError, type Http } from '../http.js';
import type { JobRecord, JobStore, KeptDevice } from './job-store.js';

/** A job ended without an answer. Running again sends a new one. */
export class JobEnded extends ServiceError {}

/** One job that costs money, in the steps that every service has. */
interface PaidJob<Answer> {
  service: JobRecord['service'];
  http: Http;
  summary: string;
  /** What a dry run shows. */
  request: object;
  /** The values that are hashed into the job's key, by which a later run finds it and does not pay again. */
  identity: (string | number | Uint8Array)[];
  /** The most device time that it can take. */
  seconds: number;
  submit(tag: string): Promise<string>;
  find(tag: string): Promise<string | undefined>;
  answer(id: string): Promise<Answer>;
}

interface Caps {
  dryRun: boolean;
  maxJobs: number;
  maxDeviceSeconds: number;
}

const MOST_SUBMISSIONS = 3;
/** A job is sought by its tag this many times, since a new one may take a moment to be listed. */
const MOST_SEARCHES = 2;

/** Sends each job at most once, within the caps, and reattaches to those that an earlier run sent. */
export class PaidJobs {
  private jobs = 0;
  private seconds = 0;
  /** How often each request has been made. A repeat within one run is a new job, and gets a key of its own. */
  private readonly repeats = new Map<string, number>();

  constructor(
    private readonly store: JobStore,
    private readonly caps: Caps,
  ) {}

  get isDryRun(): boolean {
    return this.caps.dryRun;
  }

  get secondsLeft(): number {
    return this.caps.maxDeviceSeconds - this.seconds;
  }

  /**
   * Throws if this many more jobs or device seconds would exceed a cap. A dry run sends nothing, so it never throws.
   */
  expect(jobs: number, seconds: number): void {
    const { maxJobs, maxDeviceSeconds, dryRun } = this.caps;
    const refuse = (path: string, needed: string, cap: number): never => {
      throw new CapReached({
        path,
        cause: `this needs ${needed}, over the cap of ${cap}`,
        fix: 'Raise the cap if you mean to pay for that',
      });
    };
    if (dryRun) return;
    if (this.jobs + jobs > maxJobs) refuse('maxJobs', `${this.jobs + jobs} jobs`, maxJobs);
    if (seconds > this.secondsLeft)
      refuse('maxDeviceSeconds', `up to ${Math.ceil(this.seconds + seconds)} s of device time`, maxDeviceSeconds);
  }

  /** The record of the device on which the training with this identity began. */
  keptDevice(identity: (string | number)[]): KeptDevice {
    return this.store.keptDevice(createHash('sha256').update(JSON.stringify(identity)).digest('hex').slice(0, 32));
  }

  private keyOf({ service, identity }: PaidJob<unknown>): string {
    const hash = identity.reduce(
      (sum, part) => sum.update(typeof part === 'number' ? String(part) : part).update('\0'),
      createHash('sha256').update(service),
    );
    const first = hash.copy().digest('hex');
    this.repeats.set(first, (this.repeats.get(first) ?? 0) + 1);
    return hash
      .update(String(this.repeats.get(first)))
      .digest('hex')
      .slice(0, 32);
  }

  private async search(job: PaidJob<unknown>, tag: string): Promise<string | undefined> {
    for (let attempt = 1; ; attempt++) {
      const id = await job.find(tag);
      if (id !== undefined || attempt === MOST_SEARCHES) return id;
      await job.http.wait(attempt);
    }
  }

  /**
   * Submits a job. If a failure leaves it unknown whether the job arrived, it is resent only if its tag is not found.
   */
  private async submit(job: PaidJob<unknown>, key: string, tag: string): Promise<string> {
    for (let attempt = 1; ; attempt++) {
      try {
        return await job.submit(tag);
      } catch (error) {
        if (!(error instanceof ServiceError)) throw error;
        if (!error.mayHaveArrived && attempt === 1) await this.store.forget(key);
        if (!error.mayHaveArrived) throw error;
        const id = await this.search(job, tag);
        if (id !== undefined) return id;
        if (attempt === MOST_SUBMISSIONS) throw error;
      }
    }
  }

  async run<Answer>(job: PaidJob<Answer>): Promise<{ id: string; answer: Answer; reattached: boolean }> {
    const bill = { jobs: 1, circuits: 0, shots: 0, seconds: job.seconds, mostSeconds: job.seconds };
    if (this.caps.dryRun) throw new DryRun(job.summary, job.request, bill);
    this.expect(1, job.seconds);
    [this.jobs, this.seconds] = [this.jobs + 1, this.seconds + job.seconds];
    const { service, summary, http } = job;
    const key = this.keyOf(job);
    const earlier = await this.store.read(key);
    const record = earlier ?? {
      format: 'tensorfolio.job',
      version: 1,
      service,
      summary,
      created: new Date().toISOString(),
      tag: `tensorfolio-${randomUUID()}`,
    };
    let id = earlier && (earlier.id ?? (await this.search(job, earlier.tag)));
    const reattached = id !== undefined;
    if (id === undefined) {
      await this.store.write(key, record);
      id = await this.submit(job, key, record.tag);
    }
    await this.store.write(key, { ...record, id, unanswered: undefined });
    http.settings.onMessage?.(
      reattached
        ? `Reattached to job ${http.redact(id)}; another seed would send a new one.`
        : `Sent job ${http.redact(id)}: ${summary}.`,
    );
    try {
      return { id: http.redact(id), answer: await job.answer(id), reattached };
    } catch (error) {
      const status = (error instanceof ServiceError && error.status) || 0;
      const gone = error instanceof JobEnded || [404, 410].includes(status);
      const unanswered = status >= 200 && status < 300;
      if (gone) await this.store.forget(key);
      if (unanswered) await this.store.write(key, { ...record, id, unanswered });
      const shown = http.redact(id);
      const advice = gone
        ? 'Running again sends a new job'
        : unanswered
          ? `Run again to ask once more, or drop its record with "tensorfolio cloud cancel ${shown}", so that the next run sends a new job`
          : `Run again to reattach to job ${shown}, or use "tensorfolio cloud cancel"`;
      throw new ServiceError(
        `${http.signal?.aborted ? 'Stopped waiting' : messageOf(error).replace(/\.$/, '')}. ${advice}.`,
      );
    }
  }
}
