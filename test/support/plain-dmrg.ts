// The sweep engine written plainly: dense tensors x[(l · d + s) · R + r], and loops that follow the formulas.
// The kernels are tested, and timed, against it.
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { argmin, dot, range, sum } from '../../src/core/arrays.js';
import { CUT, DONE, OPENS, START, TERM } from '../../src/tensor/diagonal-mpo.js';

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

/** The whole MPO at a site, as [s', s, a, b, value]. The driver's own channels are numbered after the objective's. */
export function siteEntries({ sites, objective }, site, driver, ramp) {
  const { channels, siteStarts, terms, operators, fixed, ramped } = objective;
  const levels = range(sites[site].levels);
  const passing = new Set(range(channels));
  const entries = [];
  for (let k = siteStarts[site]; k < siteStarts[site + 1]; k++) {
    const { role, channel, operator } = TERM.read(new DataView(terms.buffer), k);
    const [a, b] = role === OPENS ? [START, channel] : [channel, DONE];
    if (role === CUT) passing.delete(channel);
    else for (const s of levels) entries.push([s, s, a, b, (fixed[k] + ramp * ramped[k]) * operators[operator + s]]);
  }
  for (const channel of passing) for (const s of levels) entries.push([s, s, channel, channel, 1]);
  const renumbered = (channel) => (channel <= DONE ? channel : channel - 2 + channels);
  for (const { left, right, bra, ket, value, driven } of sites[site].sparse)
    entries.push([bra, ket, renumbered(left), renumbered(right), driven ? -driver * value : value]);
  return entries;
}

export function plainEngine(chain, startingSites) {
  const start = [...startingSites];
  const channels = chain.objective.channels + 2;
  // Everything is held in the order of the sweep, and mirrored at each turn.
  let labels = [[0], ...start.map((site) => site.labels)];
  let sites = chain.sites.map(({ levels, links }, position) => {
    const next = (label, s) => links[label * levels + s];
    const previous = (label, s) => range(links.length / levels).findIndex((before) => next(before, s) === label);
    const amplitude = (q, s, p, r) => (next(q, s) === p ? start[position].amplitudes[r * levels + s] : 0);
    const tensor = labels[position].flatMap((q) =>
      range(levels).flatMap((s) => labels[position + 1].map((p, r) => amplitude(q, s, p, r))),
    );
    return { position, levels, next, previous, tensor: Float64Array.from(tensor), entries: [] };
  });
  let ends = [0, 1];
  let environments = [];
  const edge = (channel) => range(channels).map((c) => Float64Array.of(Number(c === channel)));
  const shape = (k) => [labels[k].length, sites[k].levels, labels[k + 1].length];
  /** The label that each fused row (l, s) leads to, or −1. */
  const targets = (k) => labels[k].flatMap((label) => range(sites[k].levels).map((s) => sites[k].next(label, s)));
  /** The entries of a tensor that break a limit are replaced by `otherwise`. */
  const masked = (k, x, otherwise) => {
    const [reached, R] = [targets(k), labels[k + 1].length];
    return x.map((value, i) => (reached[Math.floor(i / R)] === labels[k + 1][i % R] ? value : otherwise));
  };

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
    return masked(k, y, 0);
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
      if (bra !== s || Math.max(a, b) >= channels - 2) continue;
      for (let l = 0; l < L; l++) {
        for (let r = 0; r < R; r++)
          out[(l * d + s) * R + r] += environments[k][a][l * L + l] * value * environments[k + 1][b][r * R + r];
      }
    }
    return masked(k, out, Infinity);
  }

  function mirrored() {
    const mirror = sites.map((site, k) => {
      const [L, d, R] = shape(k);
      const tensor = site.tensor.map(
        (_, i) => site.tensor[((i % L) * d + (Math.floor(i / L) % d)) * R + Math.floor(i / L / d)],
      );
      const entries = site.entries.map(([bra, ket, a, b, value]) => [bra, ket, b, a, value]);
      return { ...site, next: site.previous, previous: site.next, tensor, entries };
    });
    return mirror.reverse();
  }

  return {
    setHamiltonian(driver, ramp) {
      for (const site of sites) {
        const entries = siteEntries(chain, site.position, driver, ramp);
        site.entries = ends[0] === 0 ? entries : entries.map(([bra, ket, a, b, value]) => [bra, ket, b, a, value]);
      }
      environments = [edge(ends[0])];
      return true;
    },

    rebuild: grow,

    turn() {
      environments.push(edge(ends[1]));
      sites = mirrored();
      [labels, ends, environments] = [labels, ends, environments].map((list) => list.toReversed());
      return ends[0] === 0;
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

    advance(k, { bondDimension, sparseWeight, objectiveWeight }) {
      if (k === sites.length - 1) return { bondDimension: 1, truncationError: 0, entropy: 0 };
      const [L, d, R] = shape(k);
      const x = sites[k].tensor;
      const [reached, enlarged] = [targets(k), enlarge(k, x)];
      const moved = enlarged.slice(-2).map((P) => P.map((value, i) => (reached[Math.floor(i / R)] < 0 ? 0 : value)));
      const deviations = enlarged.slice(2, -2).map((P) => mix([P, x], [1, -dot(P, x)]));
      const variance = sum(deviations.map((P) => dot(P, P)));
      const parts = [
        [x, 1],
        ...moved.filter((P) => dot(P, P) > 1e-200).map((P) => [P, sparseWeight / dot(P, P)]),
        ...(variance < 1e-20 ? [] : deviations.map((P) => [P, objectiveWeight / variance])),
      ];
      const density = (i, j) => {
        let total = 0;
        for (const [P, weight] of parts) for (let r = 0; r < R; r++) total += weight * P[i * R + r] * P[j * R + r];
        return total;
      };
      const kept = [...new Set(reached)]
        .filter((sector) => sector >= 0)
        .flatMap((sector) => {
          const rows = range(L * d).filter((i) => reached[i] === sector);
          return eigenpairs(rows.map((i) => rows.map((j) => density(i, j)))).map((pair) => ({ ...pair, sector, rows }));
        })
        .filter(({ value }) => value > 1e-14)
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
      labels[k + 1] = kept.map(({ sector }) => sector);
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
      for (const { tensor, levels: d, position } of mirrored()) {
        const R = tensor.length / d / amplitudes.length;
        const options = range(d).map((s) =>
          range(R).map((r) => amplitudes.reduce((total, a, l) => total + a * tensor[(l * d + s) * R + r], 0)),
        );
        levels[position] = argmin(options.map((option) => -dot(option, option)));
        amplitudes = normalised(options[levels[position]]);
      }
      return { levels };
    },
  };
}
