// What a result of `mps` shows beside its plan: the alternatives, and what entanglement bought.
import { counted, listed } from '../../core/wording.js';
import type { Alternative } from '../../mps/alternatives.js';
import type { MpsDetails } from '../../mps/mps.js';
import { gapInOwnSense } from '../../solver/own-sense.js';
import type { Result } from '../../solver/result.js';
import { chart, colours, GAP_FLOOR, logarithmic, quantity, type Chart } from '../charts/chart.js';
import { gap, seconds, significant, whole, type Figure, type Table } from '../document.js';

const detailsOf = ({ details }: Result): Partial<MpsDetails> => (Array.isArray(details.anneals) ? details : {});

/** Gaps are to the bound, or else to the answer itself. */
function gapOf({ input, bound, objective: answer }: Result, objective: number | null): number | null {
  return objective === null ? null : gapInOwnSense(input, objective, bound ?? answer!);
}

const rounded = (value: number): Figure => ({ value, text: String(Number(value.toFixed(3))) });

const gapHeading = ({ bound }: Result): string => (bound === null ? 'behind the answer' : 'gap');

/** Where an alternative departs from the answer. */
function differences({ periods, holdings, bits }: Result, other: Alternative, forFile: boolean): string {
  const changed = bits
    ? bits.flatMap((bit, i) => (bit === other.bits![i] ? [] : [`bit ${i}`]))
    : periods!.filter((_, t) => holdings![t].join() !== other.holdings![t].join());
  return changed.length === 0 ? 'nowhere' : listed(changed, forFile ? Infinity : 3);
}

export function dmrgTables(result: Result, forFile = false): Table[] {
  const { anneals = [], alternatives = [], sampledSweep, marginals = [], stateSweep } = detailsOf(result);
  const tables: Table[] = [
    {
      id: 'bond-dimensions',
      title: 'Anneals, by bond dimension',
      header: ['bond dimension', 'sweeps', 'objective', gapHeading(result), 'seconds'],
      rows: anneals.map((each) => [
        whole(each.bondDimension),
        whole(each.sweeps),
        significant(10)(each.objective),
        gap(gapOf(result, each.objective)),
        seconds(each.seconds),
      ]),
    },
    {
      id: 'alternatives',
      title: `The best distinct samples from the state after sweep ${sampledSweep}`,
      header: ['rank', 'objective', gapHeading(result), 'probability', 'differs from the answer'],
      rows: alternatives.map((each, k) => [
        whole(k + 1),
        significant(10)(each.objective),
        gap(gapOf(result, each.objective)),
        significant(3)(each.probability),
        differences(result, each, forFile),
      ]),
    },
    {
      id: 'marginals',
      title: `${result.periods ? 'Mean units' : "Each bit's chance of being 1"} in the state after sweep ${stateSweep}`,
      header: result.periods ? ['period', ...result.assets!] : ['bit', 'chance'],
      rows: result.periods
        ? marginals.map((means, t) => [result.periods![t], ...means.map(rounded)])
        : marginals.flat().map((chance, bit) => [whole(bit), rounded(chance)]),
    },
  ];
  return tables.filter(({ rows }) => rows.length > 0);
}

export function dmrgNotes(result: Result): string[] {
  const { form, anneals = [], shifted } = detailsOf(result);
  if (form !== 'budget' || anneals.length === 0) return [];
  const [lowest] = anneals;
  const product = lowest.form
    ? 'The row for bond dimension 1 is a product state of qubits, with penalties: one that conserves the limits cannot move.'
    : 'At bond dimension 1 a state that conserves the limits is one plan, which no sweep can move: that row is the start.';
  return [
    lowest.bondDimension > 1
      ? 'There is no row for bond dimension 1, which needs a QUBO of moderate size, and time.'
      : product,
    ...(shifted
      ? [
          `Trading is costly, so ${counted(shifted.anneals, 'coarse chain')} about good plans had an anneal too, and ${shifted.improved} gave a better one. They are not in the table of anneals.`,
        ]
      : []),
  ];
}

/** The entropy across each bond of a chain. `highest` fixes the axis, so that charts of several sweeps compare. */
export function chainChart(title: string, entropies: number[], periods?: number, highest?: number): Chart[] {
  const sites = entropies.length + 1;
  const along = entropies.map((entropy, bond) => ({ place: ((bond + 1) * (periods ?? sites)) / sites, entropy }));
  return chart('dmrg-chain', title, along, {
    height: 160,
    mark: { type: 'area', line: { strokeWidth: 1 }, opacity: 0.4 },
    encoding: {
      x: quantity('place', periods ? 'periods from the start' : 'bits from the start', { scale: { nice: false } }),
      y: quantity('entropy', 'entropy, in nats', { scale: { zero: true, domainMax: highest } }),
    },
  });
}

export function dmrgCharts(result: Result, where: string): Chart[] {
  const { steps, periods } = result;
  const { anneals = [], entanglement = [], sampledSweep } = detailsOf(result);
  const energies = steps.flatMap(({ energy, objective }, k) => [
    { series: 'energy, with the driver', sweep: k + 1, value: energy },
    { series: 'objective of the read-out', sweep: k + 1, value: objective },
  ]);
  const [x, mark] = [quantity('sweep', 'sweep', { axis: { tickMinStep: 1 } }), { type: 'line', point: true }];
  const entropies = steps.map(({ entropy }, k) => ({ sweep: k + 1, entropy }));
  const gaps = anneals.flatMap(({ bondDimension, objective }) =>
    objective === null ? [] : [{ bondDimension, gap: Math.max(GAP_FLOOR, gapOf(result, objective)!) }],
  );
  return [
    ...chart('dmrg-energy', `DMRG convergence${where}`, energies, {
      mark,
      encoding: { x, y: quantity('value', 'energy'), color: colours(energies) },
    }),
    ...chart('dmrg-entropy', `DMRG entanglement${where}`, entropies, {
      height: 160,
      mark,
      encoding: { x, y: quantity('entropy', 'largest entropy, in nats') },
    }),
    ...chainChart(`Entanglement along the chain after sweep ${sampledSweep}${where}`, entanglement, periods?.length),
    ...chart('dmrg-bond-dimension', `Gap against bond dimension${where}`, gaps, {
      height: 200,
      mark,
      encoding: {
        x: quantity('bondDimension', 'bond dimension', { scale: { type: 'log', base: 2 } }),
        y: { ...logarithmic('gap', `${gapHeading(result)} (the floor means none)`, '~%'), aggregate: 'min' },
      },
    }),
  ];
}
