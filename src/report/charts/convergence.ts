import { gapInOwnSense } from '../../solver/own-sense.js';
import type { Result } from '../../solver/result.js';
import { chart, colours, GAP_FLOOR, logarithmic, quantity, type Chart } from './chart.js';
import { dmrgCharts } from '../sections/dmrg.js';

/** How each solver's gap fell with time. A dot marks where it ended. */
export function gapChart(results: [label: string, Result][], title: string): Chart[] {
  const values = results.flatMap(([series, { input, trace, bound, seconds, objective }]) => {
    if (bound === null || trace.length === 0) return [];
    const path = [...trace, { seconds, objective: objective! }];
    return path.map((point, k) => ({
      series,
      end: Number(k === trace.length),
      seconds: Math.max(1e-4, point.seconds),
      gap: Math.max(GAP_FLOOR, gapInOwnSense(input, point.objective, bound)),
    }));
  });
  return chart('gap-over-time', title, values, {
    encoding: {
      x: logarithmic('seconds', 'seconds'),
      y: logarithmic('gap', 'gap (the floor means none)', '~%'),
      color: colours(values),
    },
    layer: [
      { mark: { type: 'line', interpolate: 'step-after', strokeWidth: 1.5 } },
      { transform: [{ filter: { field: 'end', equal: 1 } }], mark: { type: 'circle', size: 70, opacity: 1 } },
    ],
  });
}

/** The sweeps of DMRG, or the iterations of a variational solver; nothing for other results. */
export function convergenceCharts(result: Result, where = ''): Chart[] {
  const { solver, steps, details } = result;
  if (steps[0]?.entropy !== undefined) return dmrgCharts(result, where);
  const values = steps.flatMap(({ restart, iteration, energy, loss = energy }) =>
    restart === undefined ? [] : [{ series: `start ${restart}`, iteration, loss }],
  );
  return chart(`${solver.replace(/\W/g, '-')}-convergence`, `Training of ${solver}${where}`, values, {
    mark: 'line',
    encoding: {
      x: quantity('iteration', 'iteration'),
      y: quantity('loss', typeof details.loss === 'string' ? `loss: ${details.loss}` : 'loss'),
      color: colours(values),
    },
  });
}
