import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { MAIN } from './cli.js';

export const hasRedis = spawnSync('redis-server', ['--version']).status === 0;

/** A process, with everything that it has printed and a way to wait for more. */
function started(command: string, args: string[]) {
  const child = spawn(command, args, { cwd: tmpdir(), env: { PATH: process.env.PATH } });
  const watched = { stdout: '', stderr: '', closed: once(child, 'close').then(([status]) => status) };
  for (const name of ['stdout', 'stderr'] as const) child[name].on('data', (chunk) => (watched[name] += chunk));
  return Object.assign(watched, {
    kill: (signal: NodeJS.Signals = 'SIGKILL') => (child.kill(signal), watched.closed),
    async says(pattern: RegExp) {
      while (!pattern.test(watched.stdout + watched.stderr)) {
        if (child.exitCode !== null) throw new Error(`${command} ended: ${watched.stderr}`);
        await new Promise((resolve) => setTimeout(resolve, 10));
      }
    },
  });
}

export const startedCommand = (...args: string[]) => started(process.execPath, [MAIN, ...args]);

/** A Redis server on a free loopback port. It saves nothing, so a restart loses everything. */
export async function startRedis() {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address();
  await new Promise((resolve) => probe.close(resolve));
  let server;
  const start = () =>
    (server = started('redis-server', ['--bind', '127.0.0.1', '--port', String(port), '--save', ''])).says(
      /Ready to accept/,
    );
  await start();
  return { url: `redis://127.0.0.1:${port}`, stop: () => server.kill(), restart: () => server.kill().then(start) };
}
