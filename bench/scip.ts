// SCIP on a dynamic problem under a mandate, with continuous weights.
import { execFileSync, spawnSync } from 'node:child_process';
import { range } from '../dist/core/arrays.js';
import { scratchFile } from './run.js';

const COMMAND = process.env.SCIP ?? 'scip';

/** Such as "SCIP 10.0.0", or undefined if neither the variable SCIP nor the PATH gives the program. */
export function scipVersion(): string | undefined {
  const version = /SCIP version (\S+)/.exec(spawnSync(COMMAND, ['--version'], { encoding: 'utf8' }).stdout ?? '')?.[1];
  return version && `SCIP ${version}`;
}

const terms = (pairs: [number, string][]): string =>
  pairs
    .filter(([factor]) => factor !== 0)
    .map(([factor, name]) => `${factor < 0 ? '-' : '+'} ${Math.abs(factor)} ${name}`)
    .join('\n  ');

/** The rows of L, where L Lᵀ is the matrix. */
function cholesky(matrix: number[][]): number[][] {
  const rows: number[][] = [];
  for (const [i, entries] of matrix.entries()) {
    const row: number[] = (rows[i] = []);
    for (let j = 0; j <= i; j++) {
      const rest = range(j).reduce((total, k) => total - row[k] * rows[j][k], entries[j]);
      row[j] = j < i ? rest / rows[j][j] : Math.sqrt(rest);
    }
  }
  return rows;
}

/**
 * The problem file as an LP file, with weights in percent and the objective in basis points. Each asset has a weight w, a
 * purchase b, a sale s and a binary z. Two cuts tie the first trades to z: an asset that is dropped is sold whole, and one
 * that is held is bought up to the minimum weight. The risk is a sum of squares, on which SCIP finds better plans and
 * bounds than on the quadratic form.
 */
export function mandateLp(spec): string {
  const { assets, budget, riskAversion, tradeCost, maxAssets, minWeight, maxTurnover, groups } = spec;
  const all = range(assets.length);
  const initial = spec.initial.map((units: number) => (100 * units) / budget);
  const [objective, rows, bounds, binaries]: [[number, string][], string[], string[], string[]] = [[], [], [], []];
  const row = (pairs: [number, string][], end: string): number => rows.push(`${terms(pairs)} ${end}`);
  spec.covariances.forEach((covariance: number[][], t: number) => {
    const [w, b, s, z, y] = [...'wbszy'].map(
      (letter) =>
        (n: number, period = t) =>
          `${letter}${period}_${n}`,
    );
    const total = (name: typeof w, some = all): [number, string][] => some.map((n) => [1, name(n)]);
    row(total(w), '= 100');
    row(total(z), `<= ${maxAssets}`);
    row([...total(b), ...total(s)], `<= ${100 * maxTurnover}`);
    const ceilings = all.map(() => 100);
    for (const { assets: names, min = 0, max = 1 } of groups) {
      const members: number[] = names.map((name: string) => assets.indexOf(name));
      for (const end of [`>= ${100 * min}`, `<= ${100 * max}`]) row(total(w, members), end);
      for (const n of members) ceilings[n] = Math.min(ceilings[n], 100 * max);
    }
    for (const n of all) {
      const fee = 100 * (tradeCost.linear[n] ?? tradeCost.linear);
      objective.push([-100 * spec.returns[t][n], w(n)], [fee, b(n)], [fee, s(n)]);
      binaries.push(z(n));
      const ceiling = Math.min(ceilings[n], initial[n] + 50 * maxTurnover * (t + 1));
      rows.push(`${w(n)} - ${ceiling} ${z(n)} <= 0`, `${w(n)} - ${100 * minWeight} ${z(n)} >= 0`);
      rows.push(`${w(n)} - ${b(n)} + ${s(n)} ${t > 0 ? `- ${w(n, t - 1)} = 0` : `= ${initial[n]}`}`);
      if (t > 0) continue;
      if (initial[n] > 0) rows.push(`${s(n)} + ${initial[n]} ${z(n)} >= ${initial[n]}`);
      if (initial[n] < 100 * minWeight) rows.push(`${b(n)} - ${100 * minWeight - initial[n]} ${z(n)} >= 0`);
    }
    const risk = covariance.map((entries) => entries.map((entry) => (riskAversion / 2) * entry));
    const factor = cholesky(risk);
    for (const k of all) {
      objective.push([1, `r${t}_${k}`]);
      row([[-1, y(k)], ...all.slice(k).map((n): [number, string] => [factor[n][k], w(n)])], '= 0');
      rows.push(`- r${t}_${k} + [ ${y(k)}^2 ] <= 0`);
      bounds.push(`${y(k)} free`);
    }
  });
  const named = rows.map((text, k) => `c${k}: ${text}`);
  return [
    'Minimize',
    terms(objective),
    'Subject To',
    ...named,
    'Bounds',
    ...bounds,
    'Binaries',
    ...binaries,
    'End\n',
  ].join('\n');
}

/** SCIP's best plan and bound after some seconds with its default settings, in basis points. Without a plan, Infinity. */
export function runScip(lp: string, seconds: number): { plan: number; bound: number; seconds: number } {
  const commands = [`read ${scratchFile('mandate.lp', lp)}`, `set limits time ${seconds}`, 'optimize', 'quit'];
  const log = execFileSync(
    COMMAND,
    commands.flatMap((command) => ['-c', command]),
    { encoding: 'utf8', maxBuffer: 2 ** 26 },
  );
  const figure = (label: string): number => {
    const value = Number(new RegExp(`^${label}[^:]*: (\\S+)`, 'm').exec(log)?.[1]);
    if (Number.isNaN(value)) throw new Error(`SCIP gave no ${label}:\n${log.slice(-2000)}`);
    return value >= 1e20 ? Infinity : value;
  };
  return { plan: figure('Primal Bound'), bound: figure('Dual Bound'), seconds: figure('Solving Time') };
}
