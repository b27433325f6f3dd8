// Runs the user's JavaScript once, inside sandbox.html.
import { toFailure } from '../workers/protocol.js';
import { evaluate, type CodeJob } from './evaluate.js';

addEventListener('message', ({ data, ports: [port] }: MessageEvent<CodeJob>) => {
  try {
    port.postMessage({ output: evaluate(data) });
  } catch (error) {
    port.postMessage({ failure: toFailure(error) });
  }
});
