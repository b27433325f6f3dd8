import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const MAIN = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));

/** Runs the built command. Only the variables in `env` reach it, so no real credentials can. */
export function tensorfolio(args: string[], { cwd = undefined, env = {} } = {}) {
  return new Promise<{ status: number; stdout: string; stderr: string }>((resolve) => {
    const options = { cwd, env: { PATH: process.env.PATH, HOME: '/nonexistent', ...env }, maxBuffer: 2 ** 28 };
    execFile(process.execPath, [MAIN, ...args], options, (error, stdout, stderr) =>
      resolve({ status: Number(error?.code ?? 0), stdout, stderr }),
    );
  });
}

export async function tensorfolioJson(args: string[], options?) {
  const { status, stdout, stderr } = await tensorfolio([...args, '--json'], options);
  if (status !== 0) throw new Error(`exit ${status}: ${stderr}`);
  return JSON.parse(stdout);
}
