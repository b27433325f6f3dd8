import { setTimeout as sleep } from 'node:timers/promises';
import type { Dispatcher } from 'undici';
import type { z } from 'zod';
import { InputError, messageOf } from '../core/errors.js';
import { VERSION } from './version.js';

export type Environment = Record<string, string | undefined>;

/** A service failed or refused. `mayHaveArrived` means that the request may have taken effect all the same. */
export class ServiceError extends Error {
  constructor(
    message: string,
    readonly status?: number,
    readonly mayHaveArrived = false,
  ) {
    super(message);
  }
}

export interface Request {
  method: 'GET' | 'POST' | 'PUT' | 'DELETE';
  url: string;
  /** Called for each attempt, since a token may expire between them. `rejected` is true after a 401. */
  headers(rejected: boolean): Promise<Record<string, string>> | Record<string, string>;
  body?: string | Uint8Array;
  /** True if sending it twice could cost money: it is then repeated only after a clear refusal. */
  once?: boolean;
  /** True if it asks after a job that is paid for: it is then repeated for as long as the service is down. */
  patient?: boolean;
}

interface Reply {
  status: number;
  body: Buffer;
}

export interface HttpSettings {
  /** For HTTPS_PROXY, HTTP_PROXY and NO_PROXY. */
  env: Environment;
  /** Seconds of the first wait, before a retry or between polls. Waits then double. */
  pause: number;
  onMessage?: (message: string) => void;
}

const ATTEMPTS = 6;
/** Attempts that may be refused with 429. The waits between them add up to 95 s, and IBM counts jobs by the minute. */
const THROTTLED_ATTEMPTS = 10;
export const MOST_REPLY_BYTES = 2 ** 28;

export const CERTIFICATES_ARE_CHECKED = 'Certificates are always checked; to trust your own, set NODE_EXTRA_CA_CERTS.';

export const isLoopback = ({ hostname }: URL): boolean =>
  hostname === 'localhost' || hostname === '[::1]' || /^127(\.\d+){3}$/.test(hostname);

/** Parses a service's address, and refuses one that would carry a token in the clear. */
export function secureUrl(address: string, path: string): URL {
  const url = URL.canParse(address) ? new URL(address) : undefined;
  if (url && (url.protocol === 'https:' || (url.protocol === 'http:' && isLoopback(url)))) return url;
  throw new InputError({
    path,
    cause: 'this is not an https address, and requests go over HTTPS only',
    fix: 'Correct it',
  });
}

function retryAfter(header: string | string[] | undefined): number | undefined {
  const seconds = /^\d+(\.\d+)?$/.test(String(header))
    ? Number(header)
    : (Date.parse(String(header)) - Date.now()) / 1000;
  return Number.isFinite(seconds) ? Math.max(0, Math.min(seconds, 86_400)) : undefined;
}

/** Requests with retries. Redirects are not followed, and secrets are cut from every message. */
export class Http {
  /** Called with the headers of every reply. */
  onHeaders?: (headers: Dispatcher.ResponseData['headers']) => void;
  private readonly secrets = new Set<string>();
  private readonly told = new Set<string>();
  private dispatcher: Dispatcher | undefined;

  constructor(
    private readonly service: string,
    readonly settings: HttpSettings,
    readonly signal?: AbortSignal,
    private readonly proxy?: string,
  ) {}

  keepSecret(secret: string): void {
    for (const form of [secret, encodeURIComponent(secret), JSON.stringify(secret).slice(1, -1)])
      if (form) this.secrets.add(form);
  }

  /** Hides the secrets in text from the service. */
  hide(text: string): string {
    return [...this.secrets].reduce((clean, secret) => clean.replaceAll(secret, '[hidden]'), text);
  }

  /** Hides the secrets in text from the service, and cuts it short. */
  redact(text: string): string {
    return this.hide(text).slice(0, 500);
  }

  fail(message: string, status?: number, mayHaveArrived = false): ServiceError {
    return new ServiceError(`${this.service}: ${this.redact(message)}`, status, mayHaveArrived);
  }

  /** Passes a message about the service on to the user, unless it has been already. */
  tellOnce(message: string): void {
    if (!this.told.has(message)) this.settings.onMessage?.(`${this.service}: ${this.redact(message)}`);
    this.told.add(message);
  }

  /** Sleeps for pause · 2^doublings seconds, and at most 16 · pause. */
  wait(doublings: number): Promise<void> {
    return sleep(1000 * this.settings.pause * 2 ** Math.min(doublings, 4), undefined, { signal: this.signal });
  }

  private async attempt(
    { method, url, body, once }: Request,
    headers: Record<string, string>,
  ): Promise<Reply & { pause?: number }> {
    const { EnvHttpProxyAgent, request } = await import('undici');
    const { env } = this.settings;
    const variable = (name: string): string => env[name.toLowerCase()] ?? env[name] ?? '';
    this.dispatcher ??= new EnvHttpProxyAgent({
      httpProxy: this.proxy ?? variable('HTTP_PROXY'),
      httpsProxy: this.proxy ?? variable('HTTPS_PROXY'),
      noProxy: isLoopback(secureUrl(url, this.service)) ? '*' : variable('NO_PROXY'),
      maxResponseSize: MOST_REPLY_BYTES,
    });
    // A `once` request ignores an abort, so that the id of a paid job still arrives and is stored.
    const reply = await request(secureUrl(url, this.service), {
      method,
      headers: { 'User-Agent': `tensorfolio/${VERSION}`, ...headers },
      body,
      dispatcher: this.dispatcher,
      signal: once ? undefined : this.signal,
      headersTimeout: once ? 900_000 : 60_000,
    });
    this.onHeaders?.(reply.headers);
    return {
      status: reply.statusCode,
      body: Buffer.from(await reply.body.arrayBuffer()),
      pause: retryAfter(reply.headers['retry-after']),
    };
  }

  /** Gives a 2xx reply, or throws. */
  async send(request: Request): Promise<Reply> {
    const what = `${request.method} ${new URL(request.url).pathname}`;
    for (let failed = 0, throttled = 0, rejected = false; ;) {
      this.signal?.throwIfAborted();
      const headers = await request.headers(rejected);
      const reply = await this.attempt(request, headers).catch((error: Error) => error);
      if (!(reply instanceof Error) && reply.status >= 200 && reply.status < 300) return reply;
      const status = reply instanceof Error ? undefined : reply.status;
      const mayHaveArrived = status === undefined || status >= 500 || status === 408;
      const error = this.fail(
        reply instanceof Error
          ? `${what} failed: ${messageOf(reply)}`
          : `${what} answered ${status}: ${explanation(reply.body)}`,
        status,
        mayHaveArrived,
      );
      const again: boolean = status === 401 ? !rejected : status === 429 || mayHaveArrived;
      const doublings = status === 429 ? throttled++ : failed++;
      const isTooLong = reply instanceof Error && reply.name === 'ResponseExceededMaxSizeError';
      const isWaitedOut = request.patient && again && !isTooLong && !this.signal?.aborted;
      if (!isWaitedOut && (!again || isTooLong || failed >= ATTEMPTS || throttled >= THROTTLED_ATTEMPTS)) throw error;
      if (failed >= ATTEMPTS)
        this.tellOnce(
          'the service is not answering. The job is paid for, so the waiting goes on; Ctrl-C ends it, and keeps the job.',
        );
      rejected = status === 401;
      if (rejected) continue;
      const pause = reply instanceof Error ? undefined : reply.pause;
      if (pause !== undefined && pause > 5)
        this.settings.onMessage?.(`${this.service} asks for a pause of ${Math.ceil(pause)} s.`);
      if (pause === undefined && status === 429) this.tellOnce('too many requests for now. Waiting to try again.');
      await (pause === undefined ? this.wait(doublings) : sleep(1000 * pause, undefined, { signal: this.signal }));
      if (mayHaveArrived && request.once) throw error;
    }
  }

  /** A reply's JSON, whatever content type it claims. */
  parse<T>(schema: z.ZodType<T>, { status, body }: Reply, what: string): T {
    let content: unknown;
    try {
      content = JSON.parse(body.toString());
    } catch {
      throw this.fail(body.length === 0 ? `${what} came back empty (${status})` : `${what} is not JSON`, status, true);
    }
    const parsed = schema.safeParse(content);
    if (parsed.success) return parsed.data;
    throw this.fail(`${what} is malformed at "${parsed.error.issues[0].path.join('.')}"`, status, true);
  }

  async json<T>(schema: z.ZodType<T>, request: Request): Promise<T> {
    return this.parse(
      schema,
      await this.send(request),
      `the reply to ${request.method} ${new URL(request.url).pathname}`,
    );
  }
}

/** The message in any of the services' error bodies. */
function explanation(body: Buffer): string {
  try {
    const content = JSON.parse(body.toString());
    const error = content.errors?.[0] ?? content.error ?? content[0] ?? content;
    return [error.message ?? error.errorMessage ?? error.error_msg ?? JSON.stringify(content), error.solution]
      .filter(Boolean)
      .join(' ');
  } catch {
    const text = body.toString().trim();
    return text === '' || text.startsWith('<') ? 'no explanation' : text;
  }
}
