// What a circuit's result shows: the trained state first, and then the shots that were taken on the way.
import { billText } from '../../circuit/device/bill.js';
import { figuresText } from '../../circuit/device/noise.js';
import { grouped, listed } from '../../core/wording.js';
import type { FinalState } from '../../solver/final-state.js';
import type { Result } from '../../solver/result.js';
import type { WholeDetails } from '../../vqe/results/details.js';
import { circuitChart, type Chart } from '../charts/chart.js';
import { cellText, percent, significant, whole, type Format, type Table } from '../document.js';

/** The keys of a result's details that describe controls, with their labels. */
export const CONTROL_LABELS = {
  untrained: 'untrained',
  unentangled: 'no entangling gates',
  withoutCostLayer: 'no cost layer',
  uniform: 'uniform',
} as const;

/** A chance below this is only the share of the few strings that were looked up, and so is not shown. */
const LEAST_CHANCE = 1e-4;

export const chance: Format = (value) =>
  value && value < LEAST_CHANCE
    ? { value, text: `<${LEAST_CHANCE}` }
    : significant(value && value > 0.1 ? 3 : 2)(value);

/** The details of a user's solver may hold anything under these names. */
const detailsOf = ({ details }: Result): Partial<WholeDetails> => ('shots' in Object(details.sampling) ? details : {});

const controlsOf = (details: Partial<WholeDetails>): [label: string, NonNullable<WholeDetails['uniform']>][] =>
  Object.entries(CONTROL_LABELS).flatMap(([key, label]) => {
    const sampling = details[key as keyof typeof CONTROL_LABELS];
    return sampling ? [[label, sampling]] : [];
  });

function deviceLines(device: WholeDetails['device']): string[] {
  if (!device?.jobs) return [];
  const bill = device.simulated ? 'A real one would bill' : 'The bill is';
  return [
    `On ${device.simulated ? 'the simulated ' : ''}${device.name}: ${figuresText(device)}. ${bill} ${billText(device)}.`,
  ];
}

/** The lines that open a result: what is amiss with its circuit, and what its trained state gives. */
export function circuitLines(result: Result): string[] {
  const { warnings = [], trained, device } = detailsOf(result);
  if (!trained) return [...warnings, ...deviceLines(device)];
  const [energy, optimum] = [significant(6)(trained.energy), chance(trained.optimum)].map(cellText);
  const chances = [
    `P(feasible) ${cellText(chance(trained.feasible))}`,
    ...(trained.optimum === null ? [] : [`P(optimum) ${optimum}`]),
  ];
  return [...warnings, `Trained state: energy ${energy}, ${chances.join(', ')}.`, ...deviceLines(device)];
}

function stateTables(details: Partial<WholeDetails>): Table[] {
  const { trained } = details;
  if (!trained) return [];
  const states: [string, FinalState | undefined][] = [
    ['trained', trained],
    ...controlsOf(details).map(([label, { final }]): [string, FinalState | undefined] => [label, final]),
  ];
  const known = states.flatMap(([label, state]) => (state ? [{ label, ...state }] : []));
  const estimated = known.filter(({ isExact }) => !isExact).map(({ label }) => label);
  return [
    {
      id: 'trained',
      title: 'The trained state, and its controls',
      header: ['state', 'mean energy', 'P(feasible)', 'P(optimum)', `best of ${grouped(trained.shots)} fresh shots`],
      rows: known.map(({ label, energy, feasible, optimum, objective }) => [
        label,
        significant(6)(energy),
        chance(feasible),
        chance(optimum),
        significant(10)(objective),
      ]),
      note:
        estimated.length > 0
          ? `${estimated.length < known.length ? `For ${listed(estimated)}, chances` : 'Chances'} rest partly on those shots, so a very small one may show as 0.`
          : undefined,
    },
  ];
}

export function circuitTables(result: Result): Table[] {
  const details = detailsOf(result);
  if (!details.sampling) return [];
  const repaired = [
    ['circuit, repaired', details.repaired],
    ['uniform, repaired', details.uniformRepaired],
  ] as const;
  const sources = [
    ['circuit', details.sampling] as const,
    ...controlsOf(details),
    ...repaired.flatMap(([label, sampling]) => (sampling ? [[label, sampling] as const] : [])),
  ];
  const shots: Table = {
    id: 'sampling',
    title: 'All shots of the circuit and of its controls, of which the best is the answer',
    header: ['from', 'shots', 'feasible', 'last feasible', 'objective'],
    rows: sources.map(([label, { shots: count, feasibleShare, lastFeasibleShare, objective }]) => [
      label,
      whole(count),
      percent(1)(feasibleShare),
      percent(1)(lastFeasibleShare ?? null),
      significant(10)(objective),
    ]),
  };
  return [...stateTables(details), shots];
}

export const circuitCharts = (result: Result): Chart[] =>
  circuitChart('circuit', 'The circuit', detailsOf(result).diagram);
