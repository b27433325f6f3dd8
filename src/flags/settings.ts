// The text of --set and --grid, as solver options.
import { InputError } from '../core/errors.js';
import { typedNumber } from '../table/typed-numbers.js';

/** A value is read as JSON, a number or a percentage if it can be, and otherwise stays text. */
function settingValue(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    if (/^[\d.]+%$/.test(text) && Number.isFinite(typedNumber(text))) return typedNumber(text);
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

/** `--set SOLVER.KEY=VALUE`, repeated. The solver may be a path, with dots of its own. */
export function parseSettingsBySolver(settings: string[] = []): Record<string, Record<string, unknown>> {
  const bySolver = new Map<string, Record<string, unknown>>();
  for (const [path, value] of Object.entries(parseSettings(settings))) {
    const [, solver, key] = /^(.+)\.([^.]+)$/.exec(path) ?? [];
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
