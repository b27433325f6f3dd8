// Starts workers. In Firefox `new Worker` may never return inside a worker, so one that needs helpers asks the page's
// thread to start them. It then talks to each through a port of its own, past that thread.
import { NOT_LOADED, type Order, type Reply } from './protocol.js';

/** A worker, as its caller holds it. */
export interface Handle {
  send(order: Order): void;
  onReply?(reply: Reply<unknown>): void;
  /** Its script did not load, or threw. */
  onError?(error: Error): void;
  end(): void;
}

/** What a worker asks of the page's thread. Two ports go with it: for the helper's orders, and for its errors and its end. */
interface HelperWanted {
  helper: string;
}

/** On the page's thread. The worker's helpers end with it. With `port`, it takes its orders there. */
export function startWorker(script: string, port?: MessagePort): Handle {
  const worker = new Worker(new URL(script, import.meta.url), { type: 'module' });
  const helpers = new Set<Handle>();
  const handle: Handle = {
    send: (order) => worker.postMessage(order),
    end() {
      for (const helper of helpers) helper.end();
      worker.terminate();
    },
  };
  if (port) worker.postMessage('listen', [port]);
  worker.onerror = ({ message }) => handle.onError?.(new Error(message || NOT_LOADED));
  worker.onmessage = ({ data, ports: [orders, control] }: MessageEvent<Reply<unknown> | HelperWanted>) => {
    if (!('helper' in data)) return handle.onReply?.(data);
    const helper = startWorker(data.helper, orders);
    helpers.add(helper);
    helper.onError = ({ message }) => control.postMessage(message);
    control.onmessage = () => {
      helpers.delete(helper);
      helper.end();
      control.close();
    };
  };
  return handle;
}

/** In a worker. */
export function askForHelper(script: string): Handle {
  const [orders, control] = [new MessageChannel(), new MessageChannel()];
  postMessage({ helper: script } satisfies HelperWanted, { transfer: [orders.port2, control.port2] });
  const handle: Handle = {
    send: (order) => orders.port1.postMessage(order),
    end() {
      control.port1.postMessage('end');
      orders.port1.close();
    },
  };
  orders.port1.onmessage = ({ data }) => handle.onReply?.(data);
  control.port1.onmessage = ({ data }) => handle.onError?.(new Error(data));
  return handle;
}
