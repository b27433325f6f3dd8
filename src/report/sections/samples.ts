// A solver's samples, and what its QUBO costs.
import { counted, grouped } from '../../core/wording.js';
import type { QuboCost } from '../../problems/qubo-cost.js';
import type { Result } from '../../solver/result.js';
import type { SampleDetails } from '../../solver/samples.js';
import { chart, quantity, type Chart } from '../charts/chart.js';
import { cellText, significant, whole, type Figure, type Table } from '../document.js';

/** A terminal shows this many of the best samples. */
const SHOWN = 5;

const share = (value: number): string => `${Number((100 * value).toPrecision(3))}%`;

/** The details of a user's solver may hold anything under these names. */
function samplesOf({ details }: Result): Required<SampleDetails> | undefined {
  const { samples, drawn } = details as SampleDetails;
  return Array.isArray(samples) && drawn?.bestShare !== undefined ? { samples, drawn } : undefined;
}

export function sampleLines(result: Result): string[] {
  const { drawn } = samplesOf(result) ?? {};
  if (!drawn) return [];
  const { count, feasibleShare, optimumShare, ofBest } = drawn;
  const optimal = optimumShare === null ? 'no optimum is proven to set them against' : `${share(optimumShare)} optimal`;
  const among = ofBest ? ` They hold ${ofBest.found} of the best ${counted(ofBest.plans, 'plan')}.` : '';
  return [`Samples: ${grouped(count)} drawn, ${share(feasibleShare)} feasible, ${optimal}.${among}`];
}

const optimumOf = ({ bound, boundBy }: Result): number | null => (boundBy?.optimum && !boundBy.claimed ? bound : null);

export function sampleTables(result: Result, forFile: boolean): Table[] {
  const { samples } = samplesOf(result) ?? {};
  if (!samples) return [];
  const [shown, optimum] = [forFile ? samples : samples.slice(0, SHOWN), optimumOf(result)];
  const figure = significant(10);
  return [
    {
      id: 'samples',
      title: `The best ${counted(shown.length, 'distinct sample')}${optimum === null ? '' : `, beside the optimum ${cellText(figure(optimum))}`}`,
      header: ['energy', 'objective', 'feasible', 'count', ...(forFile ? ['bits'] : [])],
      rows: shown.map(({ energy, objective, feasible, count, bits }) => [
        figure(energy),
        figure(objective),
        feasible ? 'yes' : 'no',
        whole(count),
        // With spaces, a spreadsheet cannot take the bits for a number and drop the leading zeros.
        ...(forFile ? [bits.join(' ')] : []),
      ]),
    },
  ];
}

export function sampleCharts(result: Result): Chart[] {
  const values = (samplesOf(result)?.samples ?? []).map(({ energy, count, feasible }) => ({
    energy,
    count,
    series: feasible ? 'feasible' : 'infeasible',
  }));
  const optimum = optimumOf(result);
  const x = quantity('energy', optimum === null ? 'energy' : 'energy (dashed: the optimum)', {
    scale: { zero: false, padding: 12 },
  });
  const scale = { domain: ['feasible', 'infeasible'], range: ['#1f83c6', '#e69f00'] };
  return chart('sample-energies', 'Energies of the distinct samples that are listed', values, {
    layer: [
      {
        mark: { type: 'circle', size: 45, opacity: 0.7 },
        encoding: {
          x,
          y: quantity('count', 'times drawn', {
            scale: { type: 'sqrt', zero: true },
            axis: { tickMinStep: 1, format: 'd' },
          }),
          color: { field: 'series', type: 'nominal', title: null, scale },
        },
      },
      ...(optimum === null
        ? []
        : [
            {
              data: { values: [{ energy: optimum }] },
              mark: { type: 'rule', color: '#009e73', strokeDash: [6, 4] },
              encoding: { x },
            },
          ]),
    ],
  });
}

/** A share that may be far too small for a double, from its logarithm. CSV gets the logarithm too. */
export function shareCell(logarithm: number | null | undefined): Figure | null {
  if (logarithm === null || logarithm === undefined) return null;
  const power = Math.floor(logarithm);
  const text = logarithm >= -4 ? share(10 ** logarithm) : `${(10 ** (logarithm - power)).toFixed(1)}e${power}`;
  return { value: 10 ** logarithm, text, more: { log10: logarithm } };
}

/** The largest coefficient over the smallest. */
export const rangeCell = (cost: QuboCost | undefined): Figure | null =>
  significant(3)(cost?.smallest ? cost.largest! / cost.smallest : null);

export function costLine(cost: QuboCost): string {
  const { encoding, qubits, couplings, smallest, largest, logFeasibleShare } = cost;
  const [least, most] = [smallest, largest].map((size) => cellText(significant(3)(size)));
  const parts = [
    counted(qubits, 'qubit'),
    couplings === null ? 'too many couplings to count' : counted(couplings, 'coupling'),
    smallest && `coefficients from ${least} to ${most} in size (a range of ${cellText(rangeCell(cost))})`,
    logFeasibleShare === null
      ? 'and no count of its feasible bit strings'
      : `and ${cellText(shareCell(logFeasibleShare))} of its bit strings feasible`,
  ];
  return `The ${encoding ? `${encoding} ` : ''}QUBO has ${parts.filter(Boolean).join(', ')}.`;
}
