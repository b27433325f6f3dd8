// The bit strings on which an exact chain has any amplitude, and an even draw from them.
//
// Each bond gets a basis of test suffixes. A prefix is described by its amplitudes before those tests, and prefixes whose
// amplitudes vanish at the same tests form a class: under a conserved count, those with the same count so far. The paths
// through the classes include every string of the support. Paths are drawn evenly, and one outside the support is redrawn.
import { largestMagnitude, range } from '../../core/arrays.js';
import { Random } from '../../core/random.js';
import type { Support } from '../built-in-engine.js';
import { gramWork, SUPPORT } from '../defaults.js';
import type { Work } from '../../core/work.js';

/** Complex numbers, as pairs of doubles. */
type Vector = Float64Array;

/** [level][test of the next bond]: that test with the level before it, as a combination of this bond's tests. */
type Transfer = Vector[][];

/** target += (real + i · imaginary) · source */
function addMultiple(target: Vector, real: number, imaginary: number, source: Vector): void {
  for (let k = 0; k < source.length; k += 2) {
    target[k] += real * source[k] - imaginary * source[k + 1];
    target[k + 1] += real * source[k + 1] + imaginary * source[k];
  }
}

/** A matrix, given by rows, times a vector. An entry whose terms cancel to rounding is exactly 0. */
function product(rows: Vector[], vector: Vector): Vector {
  const result = new Float64Array(2 * rows.length);
  rows.forEach((row, i) => {
    let [real, imaginary, size] = [0, 0, 0];
    for (let k = 0; k < vector.length; k += 2) {
      const [a, b] = [row[k] * vector[k] - row[k + 1] * vector[k + 1], row[k] * vector[k + 1] + row[k + 1] * vector[k]];
      [real, imaginary, size] = [real + a, imaginary + b, size + Math.abs(a) + Math.abs(b)];
    }
    if (Math.abs(real) + Math.abs(imaginary) > SUPPORT.cancelled * size) result.set([real, imaginary], 2 * i);
  });
  return result;
}

/** Undefined for the zero vector. */
function normalised(vector: Vector): Vector | undefined {
  const largest = largestMagnitude(vector);
  return largest > 0 ? vector.map((part) => part / largest) : undefined;
}

/** Chooses a basis among some vectors by Gaussian elimination with full pivoting, and gives each vector in that basis. */
function basisAmong(vectors: Vector[]): { basis: Vector[]; combinations: Vector[] } {
  const sizes = vectors.map(largestMagnitude);
  const units = vectors.map((vector) => normalised(vector) ?? vector);
  const [residuals, combinations] = [
    units.map((unit) => unit.slice()),
    units.map(({ length }) => new Float64Array(length)),
  ];
  const basis: Vector[] = [];
  for (;;) {
    const largest = residuals.map(largestMagnitude);
    const chosen = largest.indexOf(largestMagnitude(largest));
    if (largest[chosen] < SUPPORT.cancelled) break;
    const [pivot, change] = [residuals[chosen].slice(), combinations[chosen].map((part) => -part)];
    change[2 * basis.length] = 1;
    basis.push(units[chosen]);
    const at = pivot.findIndex((part) => Math.abs(part) === largest[chosen]) & ~1;
    const [real, imaginary] = [pivot[at], -pivot[at + 1]].map((part) => part / (pivot[at] ** 2 + pivot[at + 1] ** 2));
    residuals.forEach((residual, k) => {
      const [a, b] = [
        residual[at] * real - residual[at + 1] * imaginary,
        residual[at] * imaginary + residual[at + 1] * real,
      ];
      addMultiple(residual, -a, -b, pivot);
      addMultiple(combinations[k], a, b, change);
    });
  }
  const scaled = (combination: Vector, k: number): Vector =>
    combination.slice(0, 2 * basis.length).map((part) => (Math.abs(part) < SUPPORT.cancelled ? 0 : sizes[k] * part));
  return { basis, combinations: combinations.map(scaled) };
}

function* findingTransfers(tensorAt: (site: number) => Vector, bonds: number[]): Work<Transfer[]> {
  const transfers: Transfer[] = [];
  let tests: Vector[] = [Float64Array.of(1, 0)];
  for (let site = bonds.length - 2; site >= 0; site--) {
    yield SUPPORT.gramsOfWork * gramWork(bonds[site]);
    const [tensor, step, count] = [tensorAt(site), 2 * bonds[site + 1], tests.length];
    const longer = range(2).flatMap((level) => {
      const rows = range(bonds[site]).map((left) =>
        tensor.subarray((2 * left + level) * step, (2 * left + level + 1) * step),
      );
      return tests.map((test) => product(rows, test));
    });
    const { basis, combinations } = basisAmong(longer);
    transfers[site] = [combinations.slice(0, count), combinations.slice(count)];
    tests = basis;
  }
  return transfers;
}

/** [site][class][level]: the next class, or −1 if no string of the support goes on so. */
function* findingClasses(transfers: Transfer[]): Work<number[][][]> {
  const [next, random] = [[] as number[][][], new Random(1)];
  let members: Vector[] = [Float64Array.of(1, 0)];
  for (const transfer of transfers) {
    yield SUPPORT.gramsOfWork * gramWork(transfer[0].length);
    const [classOf, merged] = [new Map<string, number>(), [] as Vector[]];
    const follow = (member: Vector, level: number): number => {
      const longer = normalised(product(transfer[level], member));
      if (!longer) return -1;
      const zeros = range(longer.length / 2).map((k) => Number(longer[2 * k] === 0 && longer[2 * k + 1] === 0));
      const key = zeros.join('');
      if (!classOf.has(key)) classOf.set(key, Math.min(classOf.size, SUPPORT.mostClasses - 1));
      // A random sum of a class's members can go on wherever any of them can.
      addMultiple(
        (merged[classOf.get(key)!] ??= new Float64Array(longer.length)),
        1 + random.uniform(),
        random.normal(),
        longer,
      );
      return classOf.get(key)!;
    };
    next.push(members.map((member) => [follow(member, 0), follow(member, 1)]));
    members = merged;
  }
  return next;
}

/** `tensorAt` gives a site's tensor [left][level][right]. The count is that of the paths, and so at least the true one. */
export function* findingChainSupport(tensorAt: (site: number) => Vector, bonds: number[]): Work<Support<Uint8Array>> {
  const transfers = yield* findingTransfers(tensorAt, bonds);
  const next = yield* findingClasses(transfers);
  // chancesOfOne[site][class] follows from the numbers of paths to the end, which are kept in range by powers of two.
  const chancesOfOne: number[][] = [];
  let [paths, states] = [[1], 1];
  for (let site = next.length - 1; site >= 0; site--) {
    const byLevel = next[site].map((classes) => classes.map((each) => paths[each] ?? 0));
    chancesOfOne[site] = byLevel.map(([zero, one]) => one / (zero + one));
    const totals = byLevel.map(([zero, one]) => zero + one);
    const scale = 2 ** Math.floor(Math.log2(largestMagnitude(totals)));
    [paths, states] = [totals.map((total) => total / scale), states * scale];
  }
  const hasAll = next.every((classes) => classes.flat().every((each) => each >= 0));
  const isInSupport = (bits: Uint8Array): boolean => {
    let prefix: Vector | undefined = Float64Array.of(1, 0);
    return bits.every((bit, site) => (prefix = normalised(product(transfers[site][bit], prefix!))));
  };
  const path = (random: Random): Uint8Array => {
    const bits = new Uint8Array(next.length);
    for (let site = 0, own = 0; site < bits.length; own = next[site][own][bits[site]], site++)
      bits[site] = Number(random.uniform() >= 1 - chancesOfOne[site][own]);
    return bits;
  };
  // Where every string is a path, a few tell whether any need be checked, which is most of a draw's work.
  const probes = new Random(1);
  const isFull = hasAll && range(SUPPORT.probes).every(() => isInSupport(path(probes)));
  return {
    states: states * paths[0],
    isFull,
    draw(random) {
      for (let tries = 1; ; tries++) {
        const bits = path(random);
        if (isFull || tries === SUPPORT.mostTries || isInSupport(bits)) return bits;
      }
    },
  };
}
