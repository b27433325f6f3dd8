// The sweep engine written plainly: dense tensors x[(l · d + s) · R + r], and loops that follow the formulas.
// The kernels are tested, and timed, against it.
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { argmin, dot, range } from '../../src/core/arrays.js';

function eigenpairs(rows) {
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(new Matrix(rows), {
    assumeSymmetric: true,
  });
  return realEigenvalues.map((value, k) => ({ value, vector: eigenvectorMatrix.getColumn(k) }));
}

const normalised = (x) => {
  const norm = Math.sqrt(dot(x, x));
  return x.map((value) => value / norm);
};

const mix = (vectors, factors) =>
  vectors[0].map((_, i) => vectors.reduce((total, vector, k) => total + factors[k] * vector[i], 0));

/** The MPO's entries at a site, as [s', s, a, b, value]. */
export function siteEntries(mpo, values, site) {
  const entries = [];
  for (let t = mpo.siteStart[site]; t < mpo.siteStart[site + 1]; t++) {
    const [bra, ket, , first, end] = mpo.transitions.subarray(5 * t, 5 * t + 5);
    for (let e = first; e < end; e++)
      entries.push([bra, ket, mpo.entryChannels[2 * e], mpo.entryChannels[2 * e + 1], values[e]]);
  }
  return entries;
}

export function plainEngine(chain, start) {
  const { channels } = chain.mpo;
  // Everything is held in the order of the sweep, and mirrored at each turn.
  let charges = [[0], ...start.map((site) => [...site.charges])];
  let sites = chain.sites.map(({ levels, drop }, position) => {
    const steps = range(levels).map((s) => Number(chain.charged) * s - drop);
    const amplitude = (q, s, p, r) => (q + steps[s] === p ? start[position].amplitudes[r * levels + s] : 0);
    const tensor = charges[position].flatMap((q) =>
      steps.flatMap((_, s) => charges[position + 1].map((p, r) => amplitude(q, s, p, r))),
    );
    return { position, steps, tensor: Float64Array.from(tensor), entries: [] };
  });
  let sectors = [1, ...chain.sites.map((site) => site.sectors)];
  let ends = [0, 1];
  let environments = [];
  const edge = (channel) => range(channels).map((c) => Float64Array.of(Number(c === channel)));
  const shape = (k) => [charges[k].length, sites[k].steps.length, charges[k + 1].length];

  /** P[b][l' s' r] = Σ behind[a][l' l] · W[a][b][s'][s] · x[l s r] */
  function enlarge(k, x) {
    const [L, d, R] = shape(k);
    const half = environments[k].map((behind) => {
      const out = new Float64Array(x.length);
      for (let bra = 0; bra < L; bra++) {
        for (let l = 0; l < L; l++) {
          const factor = behind[bra * L + l];
          if (factor !== 0) for (let j = 0; j < d * R; j++) out[bra * d * R + j] += factor * x[l * d * R + j];
        }
      }
      return out;
    });
    const enlarged = range(channels).map(() => new Float64Array(x.length));
    for (const [bra, ket, a, b, value] of sites[k].entries) {
      for (let l = 0; l < L; l++)
        for (let r = 0; r < R; r++) enlarged[b][(l * d + bra) * R + r] += value * half[a][(l * d + ket) * R + r];
    }
    return enlarged;
  }

  function apply(k, x) {
    const [L, d, R] = shape(k);
    const y = new Float64Array(x.length);
    enlarge(k, x).forEach((P, b) => {
      const ahead = environments[k + 1][b];
      for (let i = 0; i < L * d; i++) {
        for (let r = 0; r < R; r++)
          if (P[i * R + r] !== 0) for (let bra = 0; bra < R; bra++) y[i * R + bra] += ahead[bra * R + r] * P[i * R + r];
      }
    });
    return y;
  }

  function grow(k) {
    const [L, d, R] = shape(k);
    const A = sites[k].tensor;
    environments[k + 1] = enlarge(k, A).map((P) => {
      const out = new Float64Array(R * R);
      for (let i = 0; i < L * d; i++) {
        for (let bra = 0; bra < R; bra++)
          if (A[i * R + bra] !== 0) for (let r = 0; r < R; r++) out[bra * R + r] += A[i * R + bra] * P[i * R + r];
      }
      return out;
    });
  }

  function diagonalOf(k) {
    const [L, d, R] = shape(k);
    const out = new Float64Array(L * d * R);
    for (const [bra, s, a, b, value] of sites[k].entries) {
      if (bra !== s) continue;
      for (let l = 0; l < L; l++) {
        for (let r = 0; r < R; r++)
          out[(l * d + s) * R + r] += environments[k][a][l * L + l] * value * environments[k + 1][b][r * R + r];
      }
    }
    const allowed = (i) =>
      charges[k][Math.floor(i / R / d)] + sites[k].steps[Math.floor(i / R) % d] === charges[k + 1][i % R];
    return out.map((value, i) => (allowed(i) ? value : Infinity));
  }

  function mirrored() {
    const mirror = sites.map((site, k) => {
      const [L, d, R] = shape(k);
      const tensor = site.tensor.map(
        (_, i) => site.tensor[((i % L) * d + (Math.floor(i / L) % d)) * R + Math.floor(i / L / d)],
      );
      const entries = site.entries.map(([bra, ket, a, b, value]) => [bra, ket, b, a, value]);
      return { position: site.position, steps: site.steps.map((step) => -step), tensor, entries };
    });
    return mirror.reverse();
  }

  return {
    turn(values) {
      for (const site of sites) {
        const entries = siteEntries(chain.mpo, values, site.position);
        site.entries = ends[0] === 0 ? entries : entries.map(([bra, ket, a, b, value]) => [bra, ket, b, a, value]);
      }
      environments = [edge(ends[0])];
      sites.slice(1).forEach((_, k) => grow(k));
      environments.push(edge(ends[1]));
      sites = mirrored();
      [charges, sectors, ends, environments] = [charges, sectors, ends, environments].map((list) => list.toReversed());
    },

    minimise(k, steps) {
      const diagonal = diagonalOf(k);
      const basis = [normalised(sites[k].tensor)];
      const images = [];
      for (;;) {
        images.push(apply(k, basis.at(-1)));
        const [{ value, vector }] = eigenpairs(basis.map((v) => images.map((image) => dot(v, image))));
        const x = (sites[k].tensor = mix(basis, vector));
        const residual = mix([...images, x], [...vector, -value]);
        const norm = Math.sqrt(dot(residual, residual));
        if (basis.length > steps || norm < 1e-10) return value;
        const pole = Math.min(value, diagonal[argmin(diagonal)]) - 0.1 * norm;
        let next = normalised(residual.map((entry, i) => entry / (diagonal[i] - pole)));
        for (const v of [...basis, ...basis]) next = mix([next, v], [1, -dot(next, v)]);
        if (dot(next, next) < 1e-16) return value;
        basis.push(normalised(next));
      }
    },

    advance(k, bondDimension, noise) {
      if (k === sites.length - 1) return { bondDimension: 1, truncationError: 0, entropy: 0 };
      const [L, d, R] = shape(k);
      const x = sites[k].tensor;
      const expansion =
        noise > 0
          ? enlarge(k, x)
              .slice(2)
              .filter((P) => dot(P, P) > 1e-200)
          : [];
      const parts = [[x, 1], ...expansion.map((P) => [P, noise / dot(P, P)])];
      const density = (i, j) => {
        let total = 0;
        for (const [P, weight] of parts) for (let r = 0; r < R; r++) total += weight * P[i * R + r] * P[j * R + r];
        return total;
      };
      const kept = range(sectors[k + 1])
        .flatMap((sector) => {
          const rows = range(L * d).filter((i) => charges[k][Math.floor(i / d)] + sites[k].steps[i % d] === sector);
          if (rows.length === 0) return [];
          return eigenpairs(rows.map((i) => rows.map((j) => density(i, j)))).map((pair) => ({ ...pair, sector, rows }));
        })
        .filter(({ value }) => value > 1e-13)
        .sort((a, b) => b.value - a.value)
        .slice(0, bondDimension);

      const A = new Float64Array(L * d * kept.length);
      kept.forEach(({ rows, vector }, m) => rows.forEach((i, j) => (A[i * kept.length + m] = vector[j])));
      const remainder = kept.map(({ rows, vector }) =>
        range(R).map((r) =>
          dot(
            vector,
            rows.map((i) => x[i * R + r]),
          ),
        ),
      );
      const next = sites[k + 1].tensor;
      const nextRows = range(R).map((r) => next.subarray((r * next.length) / R, ((r + 1) * next.length) / R));
      sites[k + 1].tensor = Float64Array.from(remainder.flatMap((factors) => [...mix(nextRows, factors)]));
      sites[k].tensor = A;
      charges[k + 1] = kept.map(({ sector }) => sector);
      grow(k);
      const weights = remainder.map((row) => dot(row, row)).filter((p) => p > 0);
      return {
        bondDimension: kept.length,
        truncationError: weights.reduce((left, p) => left - p, 1),
        entropy: weights.reduce((total, p) => total - p * Math.log(p), 0),
      };
    },

    readOut() {
      const levels = new Int32Array(sites.length);
      let amplitudes = [1];
      for (const { tensor, steps, position } of mirrored()) {
        const R = tensor.length / steps.length / amplitudes.length;
        const options = steps.map((_, s) =>
          range(R).map((r) =>
            amplitudes.reduce((total, a, l) => total + a * tensor[(l * steps.length + s) * R + r], 0),
          ),
        );
        levels[position] = argmin(options.map((option) => -dot(option, option)));
        amplitudes = normalised(options[levels[position]]);
      }
      return levels;
    },
  };
}
