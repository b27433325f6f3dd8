import { range } from '../../core/arrays.js';
import { cellText, gap as gapFigure } from '../document.js';
import { chart, colours, dashes, logarithmic, quantity, type Chart } from './chart.js';

/** A curve has at most this many steps. */
const MOST_STEPS = 200;

/** Shorter times are drawn at this one. */
const LEAST_SECONDS = 1e-4;

/**
 * A performance profile: the share of each series' runs that had come within a gap, by time. A run is the time at which it
 * got there, or null if it never did.
 */
export function profileChart(runs: [series: string, seconds: (number | null)[]][], gap: number): Chart[] {
  const reached = runs.map(([, own]) => own.flatMap((time) => (time === null ? [] : [Math.max(LEAST_SECONDS, time)])));
  const all = Float64Array.from(reached.flat()).sort();
  if (all.length === 0) return [];
  const [first, last] = [all[0] / 1.5, 1.5 * all.at(-1)!];
  const values = runs.flatMap(([series, { length }], k) => {
    const times = reached[k].toSorted((a, b) => a - b);
    const stride = Math.ceil(times.length / MOST_STEPS);
    const steps = range(times.length).filter((done) => (times.length - 1 - done) % stride === 0);
    return length === 0
      ? []
      : [
          { series, seconds: first, share: 0 },
          ...steps.map((done) => ({ series, seconds: times[done], share: (done + 1) / length })),
          { series, seconds: last, share: times.length / length },
        ];
  });
  return chart('profile', `Share of runs within a gap of ${cellText(gapFigure(gap))}, by time`, values, {
    mark: { type: 'line', interpolate: 'step-after', strokeWidth: 1.8 },
    encoding: {
      x: { ...logarithmic('seconds', 'seconds'), scale: { type: 'log', nice: false } },
      y: quantity('share', 'share of runs', { scale: { domain: [0, 1] }, axis: { format: '%' } }),
      color: colours(values),
      ...dashes(values),
    },
  });
}
