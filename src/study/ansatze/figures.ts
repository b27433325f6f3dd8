// What the trials of an ansatz come to.
import type { Diagram } from '../../circuit/diagram.js';
import { mean, quantile } from '../../core/arrays.js';
import type { FinalState } from '../../solver/final-state.js';
import { relativeGap } from '../../solver/proof.js';
import { holm } from '../../statistics/signed-rank.js';
import type { DeviceDetails } from '../../vqe/device/device-run.js';
import type { Sampling } from '../../vqe/results/tally.js';
import { estimateOf, type Estimate } from '../repeats/estimate.js';
import type { Observation, Unit } from '../repeats/observation.js';
import { pairsOf, type Pair } from '../repeats/pairs.js';
import { CHANCE_STEP } from './defaults.js';
import type { Trial } from './trial.js';

/** A trial, with its window and the objective that its gaps are measured from. */
export interface Placed {
  trial: Trial;
  window: number;
  reference: number;
}

/** Of the training that `vqe` does by default, and of all its shots. They are medians, except for the mean `optimumProbability`. */
export interface AnsatzFigures {
  engine: string;
  /** Null unless the engine is a matrix product state. */
  bondDimension: number | null;
  parameters: number;
  twoQubitGates: number;
  /** Null where most runs drew nothing feasible. */
  gap: number | null;
  /** The gap of the same training without the entangling gates. Null too if that control did not run. */
  unentangledGap: number | null;
  uniformGap: number | null;
  feasibleShare: number;
  /** In the trained state, under the noise. Null unless the optimum is proven. */
  optimumProbability: number | null;
  seconds: number;
  /** The circuit, or a corner of it. */
  diagram?: Diagram;
  /** With the option `backend`: what the device does to the circuit, and the bill of one run. */
  device?: DeviceDetails;
}

const gapOf = (objective: number | null | undefined, reference: number): number =>
  objective === null || objective === undefined ? Infinity : relativeGap(objective, reference);

export function summarise(runs: Placed[]): AnsatzFigures {
  const median = (figure: (trial: Trial) => number): number =>
    quantile(
      runs.map(({ trial }) => figure(trial)),
      0.5,
    );
  const medianGap = (key: 'sampling' | 'unentangled' | 'uniform'): number | null => {
    const gaps = runs.map(({ trial, reference }) => gapOf(trial.details[key]?.objective, reference));
    const middle = gaps.sort((a, b) => a - b)[gaps.length >> 1];
    return Number.isFinite(middle) ? middle : null;
  };
  const chances = runs.flatMap(({ trial }) => trial.details.trained?.optimum ?? []);
  const { engine, bondDimension, diagram, device } = runs[0].trial.details;
  return {
    engine: engine!,
    bondDimension: bondDimension ?? null,
    parameters: median(({ details }) => details.parameterCount!),
    twoQubitGates: median(({ details }) => details.twoQubitGates!),
    gap: medianGap('sampling'),
    unentangledGap: medianGap('unentangled'),
    uniformGap: medianGap('uniform'),
    feasibleShare: median(({ details }) => details.sampling?.feasibleShare ?? 0),
    optimumProbability: chances.length === runs.length ? mean(chances) : null,
    seconds: median(({ seconds }) => seconds),
    diagram,
    ...(device && { device }),
  };
}

/** A state's chances, and the gaps of its mean energy and of its best fresh shot. */
export type StateEstimates = Record<'optimum' | 'feasible' | 'energyGap' | 'gap', Estimate>;

const CONTROLS = ['untrained', 'unentangled', 'uniform'] as const;

/** One ansatz at one depth under one loss, judged by its trained state. */
export interface Ranked extends StateEstimates {
  ansatz: string;
  depth: number;
  /** As in a result's `details.loss`. */
  loss: string;
  twoQubitGates: number;
  seconds: number;
  /** Those that ran in every trial. */
  controls: Partial<Record<(typeof CONTROLS)[number], StateEstimates>>;
  /** Its chance of the optimum against that of the first in the ranking, or its energy where neither has any. A win is its own. */
  againstFirst?: Pick<Pair, 'wins' | 'ties' | 'losses' | 'p'>;
}

export interface Entrant extends Pick<Ranked, 'ansatz' | 'depth'> {
  runs: Placed[];
}

const steps = (chance: number | null): number => Math.round((chance ?? 0) / CHANCE_STEP);

function observationsOf(runs: Placed[], stateOf: (trial: Trial) => FinalState | undefined): Observation[] {
  return runs.map(({ trial, window, reference }) => {
    const { optimum, feasible, energy, objective } = stateOf(trial)!;
    const figures = { optimum, feasible, energyGap: relativeGap(energy, reference), gap: gapOf(objective, reference) };
    // Lower is better: any chance of the optimum comes before the best of energies.
    const standing = steps(optimum) > 0 ? -steps(optimum) : Math.max(0, Number(figures.energyGap.toPrecision(3)));
    return { window, seed: trial.seed, objective: standing, figures };
  });
}

function estimatesOf(observations: Observation[], unit: Unit): StateEstimates {
  const [optimum, feasible, energyGap, gap] = ['optimum', 'feasible', 'energyGap', 'gap'].map((figure) =>
    estimateOf(observations, unit, figure),
  );
  return { optimum, feasible, energyGap, gap };
}

/** By the median chance of the optimum, and then by the median energy. An entrant that lacks a trained state is left out. */
export function rank(entrants: Entrant[], unit: Unit): Ranked[] {
  const judged = entrants
    .filter(({ runs }) => runs.every(({ trial }) => trial.details.trained))
    .map(({ ansatz, depth, runs }) => {
      const observations = observationsOf(runs, ({ details }) => details.trained);
      const controls = CONTROLS.flatMap((name) => {
        const finalOf = ({ details }: Trial): Sampling['final'] => details[name]?.final;
        return runs.every(({ trial }) => finalOf(trial))
          ? [[name, estimatesOf(observationsOf(runs, finalOf), unit)]]
          : [];
      });
      const { twoQubitGates, seconds } = summarise(runs);
      const loss = runs[0].trial.details.loss!;
      const ranked: Ranked = {
        ansatz,
        depth,
        loss,
        ...estimatesOf(observations, unit),
        twoQubitGates,
        seconds,
        controls: Object.fromEntries(controls),
      };
      return { ranked, observations };
    })
    .sort(
      ({ ranked: a }, { ranked: b }) =>
        steps(b.optimum.median) - steps(a.optimum.median) || a.energyGap.median! - b.energyGap.median!,
    );
  for (const { ranked, observations } of judged.slice(1)) {
    const [{ wins, ties, losses, p }] = pairsOf(
      [
        ['own', observations],
        ['first', judged[0].observations],
      ],
      unit,
    );
    ranked.againstFirst = { wins, ties, losses, p };
  }
  const tested = judged.flatMap(({ ranked: { againstFirst } }) =>
    againstFirst && againstFirst.p !== null ? [againstFirst] : [],
  );
  holm(tested.map(({ p }) => p!)).forEach((p, k) => (tested[k].p = p));
  return judged.map(({ ranked }) => ranked);
}
