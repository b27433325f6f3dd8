import { once } from 'node:events';
import { createServer, type OutgoingHttpHeaders, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname } from 'node:path';
import { z } from 'zod';
import { InputError, messageOf } from '../../core/errors.js';
import { validate } from '../../core/validate.js';
import { pageFiles } from './files.js';

const LOOPBACK = '127.0.0.1';

/** Tried first, so that a saved link opens on another day. */
const USUAL_PORT = 8417;

const TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.txt': 'text/plain; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.wasm': 'application/wasm',
};

/** A worker takes its policy from its script's headers, not from the page. Vega compiles its expressions with eval. */
const WORKER_POLICY = "default-src 'self'; script-src 'self' 'unsafe-eval'";

/** Another site can point its own name at this address, but cannot make a browser send one of these as the host. */
const OWN_HOST = /^(?:127\.0\.0\.1|localhost)(?::\d+)?$/i;

function headersFor(name: string): OutgoingHttpHeaders {
  return {
    'content-type': TYPES[extname(name)],
    'x-content-type-options': 'nosniff',
    // A part has the hash of its content in its name.
    'cache-control': name.startsWith('part-') ? 'max-age=31536000, immutable' : 'no-cache',
    ...(name.endsWith('.js') && { 'content-security-policy': WORKER_POLICY }),
  };
}

async function listen(server: Server, port: number): Promise<void> {
  await once(server.listen(port, LOOPBACK), 'listening').catch((error: NodeJS.ErrnoException) => {
    const cause = error.code === 'EADDRINUSE' ? `port ${port} is in use` : messageOf(error);
    throw new InputError({ path: 'port', cause, fix: 'Choose another, or 0 for any free one' });
  });
}

/** Serves the playground's files, from memory, on loopback. Without `port` it takes the usual one, or any if that is busy. */
export async function servePage(port?: number): Promise<{ url: string; close(): void }> {
  validate(z.int().min(0).max(65535).optional(), port, { path: 'port' });
  const files = await pageFiles();
  const server = createServer(({ method, url = '/', headers }, response) => {
    const refuse = (status: number, text: string, more = {}): void =>
      void response.writeHead(status, { 'content-type': TYPES['.txt'], ...more }).end(`${text}\n`);
    if (!OWN_HOST.test(headers.host ?? '')) return refuse(403, `Open this page as ${LOOPBACK} or localhost.`);
    if (method !== 'GET' && method !== 'HEAD') return refuse(405, 'This server takes no data.', { allow: 'GET, HEAD' });
    const name = url.split('?')[0].slice(1) || 'index.html';
    if (!files.has(name)) return refuse(404, 'The playground has no such file.');
    response.writeHead(200, headersFor(name)).end(files.get(name));
  });
  if (port === undefined) await listen(server, USUAL_PORT).catch(() => listen(server, 0));
  else await listen(server, port);
  return {
    url: `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`,
    close: () => server.close().closeAllConnections(),
  };
}
