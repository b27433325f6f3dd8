import type { Diagnostics } from '../../study/ansatze/diagnostics.js';
import { chart, colours, dashes, logarithmic, quantity, type Chart } from './chart.js';

/** On these axes a barren plateau is a falling straight line. */
export function varianceChart(rows: [label: string, Diagnostics][]): Chart[] {
  const values = rows.flatMap(([series, { widths }]) =>
    widths.flatMap(({ qubits, gradientVariance }) => (gradientVariance ? [{ series, qubits, gradientVariance }] : [])),
  );
  return chart('gradient-variance', 'Variance of the gradient against qubits', values, {
    mark: { type: 'line', point: true },
    encoding: {
      x: quantity('qubits', 'qubits', { axis: { tickMinStep: 1 } }),
      y: logarithmic('gradientVariance', 'variance at random angles'),
      color: colours(values),
      ...dashes(values),
    },
  });
}

export function sliceChart(id: string, label: string, slice: Diagnostics['slice']): Chart[] {
  if ('reason' in slice) return [];
  const { offsets, energies } = slice;
  const half = (offsets[1] - offsets[0]) / 2;
  const values = offsets.flatMap((a, i) =>
    offsets.map((b, j) => ({ x: a - half, x2: a + half, y: b - half, y2: b + half, energy: energies[i][j] })),
  );
  const axis = (field: string, title: string): unknown =>
    quantity(field, title, { scale: { zero: false, nice: false } });
  return chart(id, `Energy about the trained angles: ${label}`, values, {
    mark: 'rect',
    encoding: {
      x: axis('x', 'radians of every angle, in one random direction'),
      x2: { field: 'x2' },
      y: axis('y', 'and in another'),
      y2: { field: 'y2' },
      color: quantity('energy', 'mean energy', {
        scale: { scheme: 'viridis' },
        legend: { orient: 'right', format: '.3~g' },
      }),
    },
  });
}
