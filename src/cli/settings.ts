import { availableParallelism, homedir } from 'node:os';
import { join } from 'node:path';
import { InputError } from '../core/errors.js';
import { listed, quoted } from '../core/wording.js';
import { openCloud, type CloudAccess } from '../node/cloud/open-cloud.js';
import { SOLVERS, takesOption } from '../solve/catalogue.js';
import type { SolveOptions } from '../solve/solve.js';
import type { RunSettings } from '../solver/run.js';
import { given, type Flags } from './flag-kinds.js';
import { cloudFlags, runFlags, solverFlags } from './flags.js';
import { inform, interruptible } from './terminal.js';

export function cloudAccess(flags: Flags): CloudAccess {
  const { env, platform } = process;
  const jobsFolder = join(env.XDG_STATE_HOME || join(homedir(), '.local/state'), 'tensorfolio/jobs');
  return openCloud({
    env,
    platform,
    home: homedir(),
    cwd: process.cwd(),
    jobsFolder,
    ...given(flags, cloudFlags()),
    onMessage: inform,
  });
}

export function runSettings(flags: Flags): RunSettings {
  return {
    threads: availableParallelism(),
    ...given(flags, runFlags()),
    signal: interruptible(),
    cloud: cloudAccess(flags),
  };
}

/** Refuses an option that only other solvers have, and names them. */
function checkTakers(solver: string, key: string): void {
  const takers = takesOption(solver, key) ? [] : SOLVERS.filter(({ name }) => takesOption(name, key));
  if (takers.length === 0) return;
  throw new InputError({
    cause: `${solver} has no option ${quoted(key)}`,
    fix: `Leave it out, or choose a --solver from ${listed(takers.map(({ name }) => name))}`,
  });
}

export function solveOptions(flags: Flags): SolveOptions {
  const { solver = (flags.ansatz ?? flags.backend) ? 'vqe' : 'auto' } = flags;
  // The form SOLVER.KEY, which `compare` needs, will do here too.
  const own = flags.set?.map((text: string) => (text.startsWith(`${solver}.`) ? text.slice(solver.length + 1) : text));
  const options = { ...given(flags, solverFlags()), ...parseSettings(own) };
  for (const key of Object.keys(options)) checkTakers(solver, key);
  return { solver, bound: flags.bound, options, ...runSettings(flags) };
}

/** A value is JSON if it reads as such, and else text. */
function settingValue(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text.trim() !== '' && Number.isFinite(Number(text)) ? Number(text) : text;
  }
}

/** `--set KEY=VALUE`, repeated. */
export function parseSettings(settings: string[] = []): Record<string, unknown> {
  return Object.fromEntries(
    settings.map((setting) => {
      const split = setting.indexOf('=');
      if (split < 1)
        throw new InputError({
          path: '--set',
          cause: `"${setting}" is not KEY=VALUE`,
          fix: 'Write it as in --set sweeps=30',
        });
      return [setting.slice(0, split).trim(), settingValue(setting.slice(split + 1))];
    }),
  );
}

/** `--grid KEY=A,B,C`, repeated. */
export function parseGrid(settings: string[] = []): Record<string, unknown[]> {
  const grid = new Map<string, unknown[]>();
  for (const [key, values] of settings.flatMap((setting) => Object.entries(parseSettings([setting]))))
    grid.set(key, [...(grid.get(key) ?? []), ...String(values).split(',').map(settingValue)]);
  return Object.fromEntries(grid);
}

/** `--set SOLVER.KEY=VALUE`, repeated. */
export function parseSettingsBySolver(settings: string[] = []): Record<string, Record<string, unknown>> {
  const bySolver = new Map<string, Record<string, unknown>>();
  for (const [path, value] of Object.entries(parseSettings(settings))) {
    const [, solver, key] = /^([^.]+)\.(.+)$/.exec(path) ?? [];
    if (!solver)
      throw new InputError({
        path: '--set',
        cause: `"${path}" names no solver`,
        fix: `Write it as in --set mps.${path}=…`,
      });
    bySolver.set(solver, { ...bySolver.get(solver), [key]: value });
  }
  return Object.fromEntries(bySolver);
}
