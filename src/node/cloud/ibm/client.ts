import { z } from 'zod';
import type { BasisState } from '../../../circuit/basis.js';
import { calibratedDevice, propertiesSchema } from '../../../circuit/device/calibration.js';
import { USUAL_REST_SECONDS, type Device } from '../../../circuit/device/device.js';
import { InputError } from '../../../core/errors.js';
import { CERTIFICATES_ARE_CHECKED, Http, ServiceError, type HttpSettings, type Request } from '../../http.js';
import { JobEnded } from '../paid-jobs.js';
import type { IbmAccount } from './account.js';

const API_VERSION = '2026-04-15';
/** IBM's reason code for a job that ran past its cap on device time. */
const TIME_CAP_HIT = 1305;
/** The characters of a failed job's text that are shown. */
const FAILURE_TEXT = 300;

const tokenSchema = z.object({ access_token: z.string().min(1), expires_in: z.number() });
const listSchema = z.object({
  devices: z.array(
    z.object({
      name: z.string(),
      status: z.object({ name: z.string() }),
      queue_length: z.number(),
      qubits: z.number().nullish(),
      is_simulator: z.boolean().nullish(),
    }),
  ),
});
const configurationSchema = z.object({
  basis_gates: z.array(z.string()),
  coupling_map: z.array(z.tuple([z.int().min(0).max(10_000), z.int().min(0).max(10_000)])),
  default_rep_delay: z.number().min(0).nullish(),
});
const usageSchema = z.object({
  usage_consumed_seconds: z.number().nullish(),
  usage_limit_seconds: z.number().nullish(),
  usage_limit_reached: z.boolean().nullish(),
});
const code = z.coerce.number().nullish().catch(undefined);
const jobSchema = z.object({
  state: z.object({
    status: z.string(),
    reason: z.string().nullish(),
    reason_solution: z.string().nullish(),
    reason_code: code,
    reasonCode: code,
  }),
});
const resultsSchema = z.object({
  results: z.array(
    z.object({ data: z.object({ c: z.object({ samples: z.array(z.string().regex(/^0x[0-9a-f]{1,1024}$/i)) }) }) }),
  ),
});

export type IbmDevice = z.infer<typeof listSchema>['devices'][number];

/** The Qiskit Runtime REST API. */
export class IbmClient {
  readonly http: Http;
  private token = { value: '', renewAt: 0 };

  constructor(
    readonly account: IbmAccount,
    settings: HttpSettings,
    signal?: AbortSignal,
  ) {
    this.http = new Http('IBM Quantum', settings, signal, account.proxy);
    this.http.keepSecret(account.apiKey);
    if (account.ignored.length > 0)
      this.http.tellOnce(
        `these settings of the account are not used: ${account.ignored.join('; ')}. ${CERTIFICATES_ARE_CHECKED}`,
      );
  }

  private async renewToken(patient: boolean): Promise<void> {
    const body = new URLSearchParams({
      grant_type: 'urn:ibm:params:oauth:grant-type:apikey',
      apikey: this.account.apiKey,
    }).toString();
    const headers = (): Record<string, string> => ({
      'Content-Type': 'application/x-www-form-urlencoded',
      Accept: 'application/json',
    });
    const token = await this.http
      .json(tokenSchema, { method: 'POST', url: this.account.iam, headers, body, patient })
      .catch((error) => {
        if (!(error instanceof ServiceError) || error.status !== 400) throw error;
        throw new InputError({
          cause: error.message.replace(/\.$/, ''),
          fix: 'Check the API key in QISKIT_IBM_TOKEN or the saved account',
        });
      });
    this.http.keepSecret(token.access_token);
    this.token = { value: token.access_token, renewAt: Date.now() + 0.8 * 1000 * token.expires_in };
  }

  private request(method: Request['method'], path: string, body?: unknown, patient = false): Request {
    const headers = async (rejected: boolean): Promise<Record<string, string>> => {
      if (rejected || Date.now() >= this.token.renewAt) await this.renewToken(patient);
      const common = {
        Authorization: `Bearer ${this.token.value}`,
        'Service-CRN': this.account.crn,
        'IBM-API-Version': API_VERSION,
        Accept: 'application/json',
      };
      return body === undefined ? common : { ...common, 'Content-Type': 'application/json' };
    };
    return { method, url: this.account.api + path, headers, body: JSON.stringify(body), patient };
  }

  private get<T>(schema: z.ZodType<T>, path: string): Promise<T> {
    return this.http.json(schema, this.request('GET', path));
  }

  async devices(): Promise<IbmDevice[]> {
    return (await this.get(listSchema, '/backends')).devices;
  }

  /** The seconds of device time that the instance's plan has left. Undefined if it has no limit, or the service does not say. */
  async secondsLeft(): Promise<number | undefined> {
    const usage = await this.get(usageSchema, '/instances/usage').catch((error) => {
      if (error instanceof ServiceError) return undefined;
      throw error;
    });
    const { usage_consumed_seconds: used, usage_limit_seconds: limit, usage_limit_reached: isSpent } = usage ?? {};
    return isSpent ? 0 : typeof limit === 'number' ? Math.max(0, limit - (used ?? 0)) : undefined;
  }

  /** A device's working part, as it is calibrated now. */
  async device(name: string): Promise<Device> {
    const path = `/backends/${encodeURIComponent(name)}`;
    const {
      basis_gates: basis,
      coupling_map: pairs,
      default_rep_delay: delay,
    } = await this.get(configurationSchema, `${path}/configuration`);
    const entangler = (['cz', 'ecr'] as const).find((gate) => basis.includes(gate));
    if (!entangler)
      throw new InputError({ cause: `${name} has neither cz nor ecr among its gates`, fix: 'Choose another device' });
    const properties = await this.get(propertiesSchema, `${path}/properties`).catch((error) => {
      if (error instanceof ServiceError && error.status === 404) return { qubits: [], gates: [] };
      throw error;
    });
    const restSeconds = typeof delay === 'number' ? delay / 1e6 : USUAL_REST_SECONDS;
    return calibratedDevice({ name, entangler, pairs, restSeconds }, properties);
  }

  async submit(body: object, tag: string): Promise<string> {
    return (
      await this.http.json(z.object({ id: z.string().min(1) }), {
        ...this.request('POST', '/jobs', { ...body, tags: [tag] }),
        once: true,
      })
    ).id;
  }

  async find(tag: string): Promise<string | undefined> {
    const { jobs } = await this.get(
      z.object({ jobs: z.array(z.object({ id: z.string(), tags: z.array(z.string()).nullish() })).nullish() }),
      `/jobs?tags=${tag}`,
    );
    return jobs?.find(({ tags }) => tags?.includes(tag) ?? true)?.id;
  }

  /** What a failed job gives in place of results. It may be a traceback, whose cause comes last. */
  private async failureText(path: string): Promise<string | undefined> {
    const reply = await this.http.send(this.request('GET', `${path}/results`)).catch(() => undefined);
    const text = this.http
      .hide(String(reply?.body ?? ''))
      .trim()
      .replace(/\s+/g, ' ');
    return text.length > FAILURE_TEXT ? `…${text.slice(-FAILURE_TEXT)}` : text;
  }

  /** Waits for a job, and gives the shots of each of its circuits. Classical bit i is bit i of a shot. */
  async shots(id: string): Promise<BasisState[][]> {
    const path = `/jobs/${encodeURIComponent(id)}`;
    for (let poll = 0; ; await this.http.wait(poll++)) {
      const { state } = await this.http.json(
        jobSchema,
        this.request('GET', `${path}?exclude_params=true`, undefined, true),
      );
      const status = state.status.toLowerCase();
      if (status === 'completed') break;
      if (!/^(failed|cancelled)/.test(status)) {
        this.http.tellOnce(`job ${id} is ${status}.`);
        continue;
      }
      const reason =
        (state.reason_code ?? state.reasonCode) === TIME_CAP_HIT
          ? 'it passed its cap on device time'
          : state.reason || (status === 'failed' && (await this.failureText(path)));
      const ending = `job ${id} ${status === 'failed' ? 'failed' : 'was cancelled'}${reason ? `: ${reason}` : ''}`;
      const solution = state.reason_solution ? `. ${this.http.redact(state.reason_solution)}` : '';
      throw new JobEnded(this.http.fail(ending).message.replace(/\.$/, '') + solution);
    }
    const reply = await this.http.send(this.request('GET', `${path}/results`, undefined, true));
    if (reply.status === 204) throw this.http.fail(`job ${id} has ended, but has no result`, reply.status);
    const { results } = this.http.parse(resultsSchema, reply, `the result of job ${id}`);
    return results.map(({ data }) => data.c.samples.map(BigInt));
  }

  async cancel(id: string): Promise<void> {
    await this.http.send(this.request('POST', `/jobs/${encodeURIComponent(id)}/cancel`));
  }
}
