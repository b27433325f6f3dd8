import { InputError } from '../../core/errors.js';
import { NOT_LOADED, toError, type Failure } from '../workers/protocol.js';
import type { CodeJob } from './evaluate.js';
import type { Evaluation } from './recording.js';

/** Seconds after which code is given up, if it is held up by something other than a loop. */
const MOST_SECONDS = 8;

/** Milliseconds after its loading by which a frame has said that it is ready, unless it is an error page. */
const GREETING = 2000;

let frame: Promise<HTMLIFrameElement> | undefined;
let jobs = 0;

/** The frame has no origin, so it shares no storage with this page or with others on its host. */
function openFrame(): Promise<HTMLIFrameElement> {
  const element = Object.assign(document.createElement('iframe'), { hidden: true, title: 'Sandbox for ansatz code' });
  element.sandbox.add('allow-scripts');
  element.src = 'sandbox.html';
  document.body.append(element);
  const listening = new AbortController();
  return new Promise<HTMLIFrameElement>((resolve, reject) => {
    addEventListener('message', ({ source }) => source === element.contentWindow && resolve(element), listening);
    element.onload = () => setTimeout(() => reject(new Error(NOT_LOADED)), GREETING);
  })
    .catch((error: unknown) => {
      close(element);
      throw error;
    })
    .finally(() => listening.abort());
}

function close(element: HTMLIFrameElement): void {
  element.remove();
  frame = undefined;
}

/** Runs the user's JavaScript in a new worker inside the sandbox. An abort ends that worker, whatever it is doing. */
export async function runCode(job: CodeJob, signal: AbortSignal): Promise<Evaluation> {
  const sandbox = await (frame ??= openFrame());
  signal.throwIfAborted();
  const [id, { port1, port2 }] = [jobs++, new MessageChannel()];
  let deadline: ReturnType<typeof setTimeout> | undefined;
  try {
    return await new Promise((resolve, reject) => {
      signal.addEventListener('abort', () => reject(signal.reason));
      deadline = setTimeout(() => {
        // The frame itself may have run out of memory, so the next job gets a new one.
        close(sandbox);
        reject(
          new InputError({
            file: job.file,
            cause: `the code was still running after ${MOST_SECONDS} s`,
            fix: 'See that it ends',
          }),
        );
      }, 1000 * MOST_SECONDS);
      port1.onmessage = ({ data }: MessageEvent<{ output: Evaluation } | { failure: Failure }>) =>
        'output' in data ? resolve(data.output) : reject(toError(data.failure));
      sandbox.contentWindow!.postMessage({ id, job }, '*', [port2]);
    });
  } finally {
    clearTimeout(deadline);
    sandbox.contentWindow?.postMessage({ id }, '*');
    port1.close();
  }
}
