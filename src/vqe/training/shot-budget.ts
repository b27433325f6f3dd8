// Shares out the shots of a run, and keeps them within `shotBudget`.
import { InputError } from '../../core/errors.js';
import { grouped } from '../../core/wording.js';
import { DEVICE_SHOTS, ON_COUNTS, type CountsPreset, type Preset } from '../defaults.js';
import { usesShots, type TrainingOptions } from '../options.js';

type Effort = Record<'iterations' | 'restarts' | 'shots' | 'deviceShots', number>;

function checkBudget(needed: number, { shotBudget = Infinity }: TrainingOptions): void {
  if (needed <= shotBudget) return;
  throw new InputError({
    path: 'shotBudget',
    cause: `these settings take ${grouped(needed)} shots for each trained circuit, which has ${grouped(shotBudget)}`,
    fix: 'Raise it, or leave out iterations, shots and deviceShots, which then follow from it',
  });
}

function readOutShots(options: TrainingOptions): number {
  const { shotBudget = Infinity, deviceShots } = options;
  const share = usesShots(options) ? ON_COUNTS.mostReadOutShare : 1;
  return deviceShots ?? Math.max(1, Math.min(DEVICE_SHOTS, Math.floor(share * shotBudget)));
}

const atLeastOne = (count: number): number => Math.max(1, Math.floor(count));

/** A small budget has fewer circuits in a round, and then fewer rounds. A large one gives each circuit more shots. */
export function shotsOfAnneal(
  options: TrainingOptions,
  qubits: number,
  preset: CountsPreset,
): Effort & { onCounts: { pairs: number; calibrationShots: number } } {
  const [{ restarts = 1, shotBudget }, [fewest, most], deviceShots] = [options, preset.shots, readOutShots(options)];
  const usualShots = options.shots ?? Math.max(fewest, Math.min(most, preset.shotsPerQubit * qubits));
  const rounds = options.iterations ?? preset.rounds;
  const total = shotBudget ?? 2 * preset.pairs * usualShots * rounds * restarts;
  const calibrates = options.train === 'device' || options.readoutError > 0;
  const { share, fewest: fewestToCalibrate, mostShare } = ON_COUNTS.calibration;
  const wanted = Math.max(fewestToCalibrate, Math.floor(share * total));
  const calibrationShots = calibrates && wanted <= mostShare * total ? wanted : 0;
  // What one circuit of each pair may take, over one anneal.
  const left = (shotBudget === undefined ? total : total - deviceShots - 2 * calibrationShots) / restarts / 2;
  const leastShots = options.shots ?? fewest;
  let { pairs } = preset;
  while (pairs > (options.iterations ? 1 : ON_COUNTS.fewestPairs) && pairs * leastShots * rounds > left) pairs /= 2;
  const filling = atLeastOne(left / pairs / leastShots);
  const iterations = options.iterations ?? (options.shots ? filling : Math.min(rounds, filling));
  const shots = options.shots ?? atLeastOne(left / pairs / iterations);
  checkBudget(restarts * iterations * 2 * pairs * shots + 2 * calibrationShots + deviceShots, options);
  return { iterations, restarts, shots, deviceShots, onCounts: { pairs, calibrationShots } };
}

/** The most evaluations of one restart of a fixed loss. A user's optimiser is taken to need as many as SPSA. */
export function evaluations({ optimiser, population }: TrainingOptions, iterations: number): number {
  return optimiser === 'differential-evolution'
    ? population * iterations
    : 2 * iterations + Number(optimiser === 'nelder-mead');
}

/** On a fixed loss, a budget sets the number of iterations. */
export function shotsOfDescent(options: TrainingOptions, preset: Preset): Effort {
  const [{ shotBudget, restarts = preset.restarts }, deviceShots] = [options, readOutShots(options)];
  const usual = options.train === 'device' ? deviceShots : preset.shots;
  const { iterations = preset.iterations, shots = usual } = options;
  if (shotBudget === undefined || !usesShots(options)) {
    checkBudget(deviceShots, options);
    return { iterations, restarts, shots, deviceShots };
  }
  const left = (shotBudget - deviceShots) / restarts;
  const fitted = options.shots ?? Math.min(usual, atLeastOne(left / evaluations(options, iterations)));
  const first = evaluations(options, 0);
  const filling = options.iterations ?? atLeastOne((left / fitted - first) / (evaluations(options, 1) - first));
  checkBudget(restarts * evaluations(options, filling) * fitted + deviceShots, options);
  return { iterations: filling, restarts, shots: fitted, deviceShots };
}
