import { readdir, readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { z } from 'zod';
import type { Device } from '../../circuit/device/device.js';
import { parseJson } from '../../core/json.js';
import { validate } from '../../core/validate.js';
import { fileError, writeAtomically } from '../files.js';

const recordSchema = z.object({
  format: z.literal('tensorfolio.job'),
  version: z.literal(1),
  service: z.enum(['ibm', 'dwave']),
  summary: z.string(),
  created: z.string(),
  /** Sent with the job, and stored before it, so that the job can be found when its id never arrived. */
  tag: z.string(),
  id: z.string().optional(),
  /** Set when the job has ended, but its answer was missing or could not be read. */
  unanswered: z.boolean().optional(),
});

export type JobRecord = z.infer<typeof recordSchema>;

const figure = z.number().min(0);

const deviceSchema = z.object({
  format: z.literal('tensorfolio.device'),
  version: z.literal(1),
  name: z.string(),
  entangler: z.enum(['cz', 'ecr']),
  restSeconds: figure,
  couplers: z.array(z.object({ from: z.int().min(0), to: z.int().min(0), error: figure, seconds: figure })),
  qubits: z.array(
    z.object({
      misread: z.tuple([figure, figure]),
      ...{ t1: figure, t2: figure, pulseError: figure, pulseSeconds: figure, readoutSeconds: figure },
    }),
  ),
});

/** The device of one training, as it was calibrated when the first job was sent. */
export interface KeptDevice {
  key: string;
  read(): Promise<Device | undefined>;
  write(device: Device): Promise<void>;
  forget(): Promise<void>;
}

async function readRecord<Content>(file: string, schema: z.ZodType<Content>): Promise<Content | undefined> {
  const text = await readFile(file, 'utf8').catch((error) => {
    if (error.code !== 'ENOENT') throw fileError(file, 'read', error);
  });
  return text === undefined ? undefined : validate(schema, parseJson(text, file), { file });
}

/** One file for each paid job, named by the hash of its request. It holds no token. */
export class JobStore {
  constructor(private readonly folder: string) {}

  private path(key: string): string {
    return join(this.folder, `${key}.json`);
  }

  read(key: string): Promise<JobRecord | undefined> {
    return readRecord(this.path(key), recordSchema);
  }

  keptDevice(key: string): KeptDevice {
    const file = this.path(`device-${key}`);
    return {
      key,
      read: () => readRecord(file, deviceSchema),
      write: (device) =>
        writeAtomically(file, `${JSON.stringify({ format: 'tensorfolio.device', version: 1, ...device })}\n`),
      forget: () => rm(file, { force: true }),
    };
  }

  write(key: string, record: JobRecord): Promise<void> {
    return writeAtomically(this.path(key), `${JSON.stringify(record)}\n`);
  }

  forget(key: string): Promise<void> {
    return rm(this.path(key), { force: true });
  }

  /** Oldest first. */
  async list(): Promise<(JobRecord & { key: string })[]> {
    const keys = (await readdir(this.folder).catch(() => [])).flatMap(
      (name) => /^([0-9a-f]+)\.json$/.exec(name)?.[1] ?? [],
    );
    const records = await Promise.all(keys.map(async (key) => ({ key, ...(await this.read(key))! })));
    return records.sort((a, b) => a.created.localeCompare(b.created));
  }
}
