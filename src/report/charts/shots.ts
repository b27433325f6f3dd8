import { chart, colours, quantity, type Chart } from './chart.js';

/** Shots by their source: how often each feasible objective was drawn, out of `shots`. */
export type ShotCounts = Record<string, { objective: number; count: number }[]>;

const BINS = 16;

/** A histogram of the objectives of feasible shots, with a bar for each source in each bin. */
export function shotsChart(title: string, counts: ShotCounts, shots: number): Chart[] {
  const objectives = Object.values(counts).flatMap((seen) => seen.map(({ objective }) => objective));
  if (objectives.length === 0) return [];
  const [lowest, sources] = [Math.min(...objectives), Object.keys(counts)];
  const width = (Math.max(...objectives) - lowest || Math.abs(lowest) || 1) / BINS;
  const bar = (0.9 * width) / sources.length;
  const values = sources.flatMap((series, k) => {
    const shares = new Array<number>(BINS).fill(0);
    for (const { objective, count } of counts[series])
      shares[Math.min(BINS - 1, Math.floor((objective - lowest) / width))] += count / shots;
    return shares.map((share, bin) => {
      const from = lowest + bin * width + k * bar;
      return { series, share, from, to: from + bar };
    });
  });
  return chart('shots', title, values, {
    mark: 'rect',
    encoding: {
      x: quantity('from', 'objective (lower is better)', { axis: { tickCount: 6, grid: false } }),
      x2: { field: 'to' },
      y: quantity('share', 'share of shots', { scale: { zero: true }, axis: { format: '~%' } }),
      y2: { datum: 0 },
      color: colours(values),
    },
  });
}
