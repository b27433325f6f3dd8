import { createServer } from 'node:http';
import { expect, onTestFinished } from 'vitest';

export class Refusal extends Error {
  constructor(
    readonly status: number,
    readonly body: unknown,
  ) {
    super(JSON.stringify(body));
  }
}

/**
 * A server on loopback for one test. `handle(request)` gives [status, body, headers]. A check that fails in it fails the
 * test. `interfere(pattern, ...faults)` makes the next matching requests go wrong: a fault is a reply to give instead,
 * or 'drop', which handles the request and then cuts the connection.
 */
export async function standIn(handle) {
  const [seen, complaints, planned] = [[], [], []];
  const server = createServer(async (incoming, outgoing) => {
    const chunks = [];
    for await (const chunk of incoming) chunks.push(chunk);
    const { pathname, searchParams } = new URL(incoming.url, 'http://127.0.0.1');
    const request = {
      line: `${incoming.method} ${pathname}`,
      query: searchParams,
      headers: incoming.headers,
      body: Buffer.concat(chunks),
      at: performance.now(),
    };
    seen.push(request);
    const fault = planned
      .find(({ pattern, faults }) => pattern.test(request.line) && faults.length > 0)
      ?.faults.shift();
    let reply;
    try {
      reply = Array.isArray(fault) ? fault : await handle(request);
    } catch (error) {
      if (!(error instanceof Refusal)) complaints.push(`${request.line}: ${error.message}`);
      reply = error instanceof Refusal ? [error.status, error.body] : [400, 'the stand-in rejects this request'];
    }
    if (fault === 'drop') return incoming.socket.destroy();
    const [status, body = '', headers = {}] = reply;
    outgoing
      .writeHead(status, headers)
      .end(typeof body === 'string' || body instanceof Uint8Array ? body : JSON.stringify(body));
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', () => resolve(undefined)));
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
    expect(complaints).toEqual([]);
  });
  return {
    url: `http://127.0.0.1:${server.address().port}`,
    requests: (pattern) => seen.filter(({ line }) => pattern.test(line)),
    interfere: (pattern, ...faults) => planned.push({ pattern, faults }),
  };
}
