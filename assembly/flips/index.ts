// Bit-flip searches on a QUBO, called from src/classical/annealing/flips.ts.
import { doubles } from '../shared/memory';
import { metropolis, parallelTrial, pathIntegral, prepareAnnealers } from './annealers';
import { Particles } from './bifurcation';
import { Batch } from './bulk';
import { Parts } from './parts';
import { Model, Replica } from './replica';

export { allocate } from '../shared/memory';
export { seed } from '../shared/random';

const replicas: Replica[] = [];
let batch!: Batch;
let parts!: Parts;
let particles!: Particles;

/** Creates the replicas, and gives the address at which a batch leaves the signs of its best string. */
export function configure(model: usize, replicaCount: i32): usize {
  for (let k = 0; k < replicaCount; k++) replicas.push(new Replica(changetype<Model>(model)));
  const size = replicas[0].model.size,
    best = doubles(size);
  prepareAnnealers(size);
  batch = new Batch(replicas[0], best);
  parts = new Parts(replicas[0]);
  particles = new Particles(replicas[0]);
  return best;
}

export function signsOf(replica: i32): usize {
  return replicas[replica].signs;
}

export function energyOf(replica: i32): f64 {
  return replicas[replica].energy;
}

export function reset(): void {
  for (let k = 0; k < replicas.length; k++) replicas[k].reset();
}

export function anneal(temperature: f64, sweeps: i32): void {
  metropolis(replicas[0], temperature, sweeps);
}

export function annealDigitally(temperature: f64, steps: i32, offsetStep: f64): void {
  parallelTrial(replicas[0], temperature, steps, offsetStep);
}

export function annealSlices(temperature: f64, coupling: f64, sweeps: i32): void {
  pathIntegral(replicas, temperature, coupling, sweeps);
}

export function beginBatch(target: usize, search: i32, searchFlips: i32, batchFlips: i32): void {
  batch.begin(target, search, searchFlips, batchFlips);
}

export function advanceBatch(flips: i32): bool {
  return batch.advance(flips);
}

export function endBatch(): f64 {
  return batch.end();
}

export function keepString(): void {
  parts.keep();
}

export function undoWorseParts(): void {
  parts.undoWorse();
}

export function scatterParticles(): void {
  particles.scatter();
}

export function bifurcate(detuning: f64, coupling: f64, dt: f64, steps: i32, ballistic: bool): void {
  particles.advance(detuning, coupling, dt, steps, ballistic);
}
