import { toError, type Failure } from '../workers/protocol.js';
import type { CodeJob } from './evaluate.js';
import type { Recording } from './recording.js';

let frame: Promise<Window> | undefined;
let jobs = 0;

/** The frame has no origin, so it shares no storage with this page or with others on its host. */
function openFrame(): Promise<Window> {
  const element = Object.assign(document.createElement('iframe'), { hidden: true, title: 'Sandbox for ansatz code' });
  element.sandbox.add('allow-scripts');
  element.src = 'sandbox.html';
  document.body.append(element);
  return new Promise((resolve) => (element.onload = () => resolve(element.contentWindow!)));
}

/** Runs the user's JavaScript in a new worker inside the sandbox. An abort ends that worker, whatever it is doing. */
export async function runCode(job: CodeJob, signal: AbortSignal): Promise<Recording> {
  const sandbox = await (frame ??= openFrame());
  signal.throwIfAborted();
  const [id, { port1, port2 }] = [jobs++, new MessageChannel()];
  try {
    return await new Promise((resolve, reject) => {
      signal.addEventListener('abort', () => reject(signal.reason));
      port1.onmessage = ({ data }: MessageEvent<{ output: Recording } | { failure: Failure }>) =>
        'output' in data ? resolve(data.output) : reject(toError(data.failure));
      sandbox.postMessage({ id, job }, '*', [port2]);
    });
  } finally {
    sandbox.postMessage({ id }, '*');
    port1.close();
  }
}
