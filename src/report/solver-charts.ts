import { inSense } from '../qubo/origin.js';
import { relativeGap, type Result } from '../solver/result.js';
import { chart, colours, logarithmic, quantity, type Chart } from './charts.js';

/** Where a gap of zero is drawn on the logarithmic axis. */
const FLOOR = 1e-6;

/** How each solver's gap fell with time. A dot marks where it ended. */
export function gapChart(results: [label: string, Result][], title: string): Chart[] {
  const values = results.flatMap(([series, { input, trace, bound, seconds, objective }]) => {
    if (bound === null || trace.length === 0) return [];
    const path = [...trace, { seconds, objective: objective! }];
    return path.map((point, k) => ({
      series,
      end: Number(k === trace.length),
      seconds: Math.max(1e-4, point.seconds),
      gap: Math.max(FLOOR, relativeGap(inSense(input, point.objective), inSense(input, bound))),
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
export function convergenceCharts({ solver, steps }: Result, where = ''): Chart[] {
  if (steps[0]?.entropy !== undefined) {
    const values = steps.flatMap(({ energy, objective }, k) => [
      { series: 'energy, with the driver', sweep: k + 1, value: energy },
      { series: 'objective of the read-out', sweep: k + 1, value: objective },
    ]);
    const [x, mark] = [quantity('sweep', 'sweep', { axis: { tickMinStep: 1 } }), { type: 'line', point: true }];
    return [
      ...chart('dmrg-energy', `DMRG convergence${where}`, values, {
        mark,
        encoding: { x, y: quantity('value', 'energy'), color: colours(values) },
      }),
      ...chart(
        'dmrg-entropy',
        `DMRG entanglement${where}`,
        steps.map(({ entropy }, k) => ({ sweep: k + 1, entropy })),
        { height: 160, mark, encoding: { x, y: quantity('entropy', 'largest entropy, in nats') } },
      ),
    ];
  }
  const values = steps.flatMap(({ restart, iteration, energy }) =>
    restart === undefined ? [] : [{ series: `start ${restart}`, iteration, energy }],
  );
  return chart(`${solver.replace(/\W/g, '-')}-convergence`, `Training of ${solver}${where}`, values, {
    mark: 'line',
    encoding: { x: quantity('iteration', 'iteration'), y: quantity('energy', 'energy (CVaR)'), color: colours(values) },
  });
}
