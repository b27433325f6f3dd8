import { createHash } from 'node:crypto';
import { z } from 'zod';
import { range } from '../../../core/arrays.js';
import { sampleBits } from '../../../formats/sample-set.js';
import { CERTIFICATES_ARE_CHECKED, Http, type HttpSettings, type Request } from '../../http.js';
import { JobEnded } from '../paid-jobs.js';
import type { DwaveConfig } from './config.js';
import { deprecationNotices } from './deprecations.js';

const PART_BYTES = 5 * 2 ** 20;
const SOLVER_FIELDS = [
  'identity',
  'status',
  ...[
    'category',
    'supported_problem_types',
    'version',
    'minimum_time_limit',
    'maximum_number_of_variables',
    'maximum_number_of_biases',
  ].map((key) => `properties.${key}`),
];

const solverSchema = z.object({
  identity: z.object({ name: z.string() }),
  status: z.string(),
  properties: z.object({
    category: z.string().optional(),
    supported_problem_types: z.array(z.string()).default([]),
    version: z.coerce.string().default('0'),
    /** [variables, seconds] for the BQM solver; other solvers use the key in other ways. */
    minimum_time_limit: z
      .array(z.tuple([z.number(), z.number()]))
      .min(1)
      .optional()
      .catch(undefined),
    maximum_number_of_variables: z.number().optional(),
    maximum_number_of_biases: z.number().optional(),
  }),
});
const statusSchema = z.object({
  id: z.string(),
  status: z.string(),
  label: z.string().nullish(),
  error_message: z.string().nullish(),
});
const submitSchema = z.tuple([z.union([statusSchema, z.object({ error_code: z.number(), error_msg: z.string() })])]);
const answerSchema = z.object({
  answer: z.object({
    format: z.literal('bq'),
    data: z.object({
      version: z.object({ sampleset_schema: z.string().regex(/^([3-9]|\d\d+)\./) }),
      variable_labels: z.array(z.int().min(0)),
      sample_packed: z.boolean().default(true),
      sample_data: z.object({ data: z.array(z.array(z.number())).min(1) }),
      info: z.object({ charge_time: z.number().optional() }).prefault({}),
    }),
  }),
});

export type LeapSolver = z.infer<typeof solverSchema>;

const md5 = (bytes: Uint8Array): Buffer => createHash('md5').update(bytes).digest();

/** D-Wave's Solver API. */
export class DwaveClient {
  readonly http: Http;

  constructor(
    readonly config: DwaveConfig,
    settings: HttpSettings,
    signal?: AbortSignal,
  ) {
    this.http = new Http('D-Wave Leap', settings, signal, config.proxy);
    this.http.keepSecret(config.token);
    if (config.ignored.length > 0)
      this.http.tellOnce(
        `these settings of the profile are not used: ${config.ignored.join(', ')}. ${CERTIFICATES_ARE_CHECKED}`,
      );
    this.http.onHeaders = (headers) => {
      for (const notice of [headers['x-deprecation'] ?? []].flat().flatMap(deprecationNotices))
        this.http.tellOnce(`deprecated: ${notice}`);
    };
  }

  private request(method: Request['method'], path: string, kind?: string, content?: unknown): Request {
    const headers = {
      'X-Auth-Token': this.config.token,
      ...(kind && { Accept: `application/vnd.dwave.sapi.${kind}+json; version=3.0.0` }),
      ...(content !== undefined && { 'Content-Type': 'application/json' }),
    };
    return { method, url: this.config.endpoint + path, headers: () => headers, body: JSON.stringify(content) };
  }

  solvers(): Promise<LeapSolver[]> {
    const filter = ['none', ...SOLVER_FIELDS.map((field) => `%2B${field}`)].join();
    return this.http.json(
      z.array(solverSchema),
      this.request('GET', `solvers/remote/?filter=${filter}`, 'solver-definition-list'),
    );
  }

  /** Uploads a file in parts, checks them, and gives its id. */
  async upload(file: Buffer): Promise<string> {
    const { http } = this;
    const { id } = await http.json(
      z.object({ id: z.string() }),
      this.request('POST', 'bqm/multipart', undefined, { size: file.length }),
    );
    const path = `bqm/multipart/${encodeURIComponent(id)}`;
    const parts = range(Math.ceil(file.length / PART_BYTES)).map((k) =>
      file.subarray(k * PART_BYTES, (k + 1) * PART_BYTES),
    );
    const digests = parts.map(md5);
    for (const [k, body] of parts.entries()) {
      const headers = {
        'X-Auth-Token': this.config.token,
        'Content-Type': 'application/octet-stream',
        'Content-MD5': digests[k].toString('base64'),
      };
      await http.send({ ...this.request('PUT', `${path}/part/${k + 1}`), headers: () => headers, body });
    }
    const status = await http.json(
      z.object({ parts: z.array(z.object({ part_number: z.int(), checksum: z.string() })) }),
      this.request('GET', `${path}/status`),
    );
    const arrived = new Map(
      status.parts.map(({ part_number: number, checksum }) => [number, checksum.replaceAll('"', '')]),
    );
    const damaged = digests.findIndex((digest, k) => arrived.get(k + 1) !== digest.toString('hex'));
    if (damaged >= 0) throw http.fail(`part ${damaged + 1} of the upload did not arrive whole`);
    await http.send(
      this.request('POST', `${path}/combine`, undefined, { checksum: md5(Buffer.concat(digests)).toString('hex') }),
    );
    return id;
  }

  async submit(problem: object, upload: string, label: string): Promise<string> {
    const content = [{ ...problem, label, data: { format: 'ref', data: upload } }];
    const [item] = await this.http.json(submitSchema, {
      ...this.request('POST', 'problems/', 'problems', content),
      once: true,
    });
    if ('id' in item) return item.id;
    throw this.http.fail(`the problem was refused: ${item.error_msg}`, item.error_code);
  }

  async find(label: string): Promise<string | undefined> {
    const problems = await this.http.json(
      z.array(statusSchema),
      this.request('GET', `problems/?label=${label}`, 'problems'),
    );
    return problems.find((problem) => problem.label === label)?.id;
  }

  /** Waits for a problem, and gives its samples as bits by variable. */
  async samples(id: string, size: number): Promise<{ samples: number[][]; chargedSeconds?: number }> {
    const { http } = this;
    for (; ; await http.wait(0)) {
      const [{ status, error_message: reason }] = await http.json(z.tuple([statusSchema]), {
        ...this.request('GET', `problems/?id=${encodeURIComponent(id)}&timeout=15`, 'problems'),
        patient: true,
      });
      if (status === 'PENDING' || status === 'IN_PROGRESS')
        http.tellOnce(`problem ${id} is ${status === 'PENDING' ? 'queued' : 'running'}.`);
      if (status === 'COMPLETED') break;
      if (status !== 'FAILED' && status !== 'CANCELLED') continue;
      throw new JobEnded(
        http.fail(`problem ${id} ${status === 'FAILED' ? 'failed' : 'was cancelled'}${reason ? `: ${reason}` : ''}`)
          .message,
      );
    }
    const { answer } = await http.json(answerSchema, {
      ...this.request('GET', `problems/${encodeURIComponent(id)}/`, 'problem'),
      patient: true,
    });
    const { variable_labels: labels, sample_packed: packed, sample_data: rows, info } = answer.data;
    const complete = labels.length === size && new Set(labels.filter((label) => label < size)).size === size;
    const byColumn = rows.data.map((row) => sampleBits(row, size, packed));
    if (!complete || byColumn.includes(undefined))
      throw http.fail(`the answer to problem ${id} does not fit its variables`, 200);
    const samples = byColumn.map((row) => {
      const bits = new Array<number>(size);
      labels.forEach((label, j) => (bits[label] = row![j]));
      return bits;
    });
    return { samples, chargedSeconds: info.charge_time && info.charge_time / 1e6 };
  }

  /** Cancels a problem. False if it was already running, and so may still complete. */
  async cancel(id: string): Promise<boolean> {
    return (
      (await this.http.send(this.request('DELETE', `problems/${encodeURIComponent(id)}/`, 'problem'))).status !== 202
    );
  }
}
