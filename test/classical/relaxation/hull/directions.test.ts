import { expect, test } from 'vitest';
import { Directions } from '../../../../src/classical/relaxation/hull/directions.js';
import { dot, flatten, range, sum } from '../../../../src/core/arrays.js';
import { Random } from '../../../../src/core/random.js';
import { randomCovariance } from '../../../support/problems.js';

const [assets, periods, rows, capacity] = [7, 3, 13, 11];
const random = new Random(5);
const risk = range(periods).map(() => flatten(randomCovariance(random, assets, 1)));
const normals = (count) => range(count).map(() => random.normal());

test('the kernel solves with the curvature between its directions, as they come and go', () => {
  const directions = new Directions(risk, assets, rows, capacity, 0);
  const penalties = range(rows).map(() => 0.5 + random.uniform());
  directions.penalties.set(penalties);
  const curvature = (a, b) =>
    sum(penalties.map((penalty, r) => penalty * a.usage[r] * b.usage[r])) +
    (a.asset < 0 || b.asset < 0
      ? 0
      : 2 * sum(risk.map((own, t) => a.units[t] * b.units[t] * own[a.asset * assets + b.asset])));
  const present = [];
  for (const turn of range(400)) {
    if (turn % 100 === 99) {
      directions.reset();
      present.length = 0;
    } else if (present.length === capacity || (present.length > 0 && random.uniform() < 0.4)) {
      const index = random.below(present.length);
      directions.remove(index);
      present.splice(index, 1);
    } else {
      const added = { asset: random.below(assets + 1) - 1, units: normals(periods), usage: normals(rows) };
      directions.entries.set([...added.units, ...added.usage]);
      directions.append(added.asset);
      present.push(added);
    }
    const wanted = normals(present.length);
    directions.vector.set(
      present.map((a) =>
        dot(
          present.map((b) => curvature(a, b)),
          wanted,
        ),
      ),
    );
    directions.solve();
    expect([...directions.vector.subarray(0, present.length)]).toEqual(wanted.map((x) => expect.closeTo(x, 7)));
  }
});

test('the kernel gives the gradient of each period’s risk', () => {
  const directions = new Directions(risk, assets, rows, capacity, 0);
  const units = range(periods).map(() => normals(assets).map((x) => Math.max(0, x)));
  directions.units.set(units.flat());
  directions.riskGradient();
  const gradient = risk.flatMap((own, t) => range(assets).map((n) => 2 * dot(units[t], own.subarray(n * assets))));
  expect([...directions.tangent]).toEqual(gradient.map((x) => expect.closeTo(x, 12)));
});
