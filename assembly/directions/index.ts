// The curvature between the free directions of the hull relaxation, kept as a Cholesky factor that gains and loses rows,
// unlike that of assembly/dense. A direction moves one asset's units in each period, and the usage of some rows:
//
//   H[i][j] = 2 Σ_t units_i[t] · risk_t[asset_i][asset_j] · units_j[t] + Σ_r usage_i[r] · penalties[r] · usage_j[r] = (UᵀU)[i][j].
//
// U is stored by rows. Its entries from column `size` on stay zero, so that loops can run on in steps of four.
import { at, copy, doubles, get, getInt, ints, set, setInt } from '../shared/memory';
import { addScaled, clear, dot } from '../shared/vectors';

export { allocate } from '../shared/memory';

let assets = 0;
let periods = 0;
let rows = 0;
let size = 0;
let stride = 0;
/** The address of each period's risk matrix. */
let risks: usize = 0;
let penalties: usize = 0;
let factor: usize = 0;
/** For each direction: its asset, and the address of its units, which are followed by its usage. */
let assetOf: usize = 0;
let entriesOf: usize = 0;
let column: usize = 0;
let weighted: usize = 0;

/** `rowPenalties`, and the vector of `solve`, need four doubles of padding. So does each risk matrix. */
export function configure(
  assetCount: i32,
  periodCount: i32,
  rowCount: i32,
  capacity: i32,
  riskAddresses: usize,
  rowPenalties: usize,
): void {
  assets = assetCount;
  periods = periodCount;
  rows = rowCount;
  risks = riskAddresses;
  penalties = rowPenalties;
  stride = capacity + 5;
  factor = doubles(capacity * stride);
  assetOf = ints(capacity);
  entriesOf = ints(capacity);
  for (let i = 0; i < capacity; i++) setInt(entriesOf, i, <i32>doubles(periods + rows + 4));
  column = doubles(stride);
  weighted = doubles(rows + 4);
}

export function reset(): void {
  for (let i = 0; i < size; i++) clear(at(factor, i * stride + i), size - i);
  size = 0;
}

/** x ← U⁻ᵀ x */
function forward(x: usize): void {
  for (let i = 0; i < size; i++) {
    const diagonal = at(factor, i * stride + i);
    const value = get(x, i) / get(diagonal, 0);
    set(x, i, value);
    addScaled(at(x, i + 1), -value, diagonal + 8, size - i - 1);
  }
}

/**
 * Adds a direction, given as its units and then its usage. That of a slack has the asset −1. Its own curvature is raised
 * by a ridge of `share` of itself plus `least`, and its pivot's square is at least that ridge.
 */
export function append(asset: i32, entries: usize, share: f64, least: f64): void {
  copy(<usize>getInt(entriesOf, size), entries, periods + rows);
  setInt(assetOf, size, asset);
  for (let r = 0; r < rows; r++) set(weighted, r, get(penalties, r) * get(entries, periods + r));
  for (let i = 0; i <= size; i++) {
    const other = <usize>getInt(entriesOf, i);
    const otherAsset = getInt(assetOf, i);
    let risk: f64 = 0;
    if (asset >= 0 && otherAsset >= 0)
      for (let t = 0; t < periods; t++)
        risk += get(entries, t) * get(other, t) * get(<usize>getInt(risks, t), asset * assets + otherAsset);
    set(column, i, 2 * risk + dot(weighted, at(other, periods), rows));
  }
  const ridge = share * get(column, size) + least;
  let square = get(column, size) + ridge;
  forward(column);
  for (let i = 0; i < size; i++) {
    set(factor, i * stride + size, get(column, i));
    square -= get(column, i) * get(column, i);
  }
  set(factor, size * stride + size, Math.sqrt(square > ridge ? square : ridge));
  size++;
}

/** Removes a direction. The later columns of U move left, and Givens rotations make it triangular again. */
export function remove(index: i32): void {
  const spare = getInt(entriesOf, index);
  for (let i = index + 1; i < size; i++) {
    setInt(entriesOf, i - 1, getInt(entriesOf, i));
    setInt(assetOf, i - 1, getInt(assetOf, i));
  }
  setInt(entriesOf, size - 1, spare);
  for (let i = 0; i < size; i++) {
    const end = at(factor, i * stride + size);
    for (let to = at(factor, i * stride + max(index, i - 1)); to < end; to += 16) v128.store(to, v128.load(to, 8));
  }
  size--;
  for (let i = index; i < size; i++) {
    let upper = at(factor, i * stride + i);
    let lower = at(upper, stride);
    const length = Math.sqrt(get(upper, 0) * get(upper, 0) + get(lower, 0) * get(lower, 0));
    const cosine = f64x2.splat(get(upper, 0) / length);
    const sine = f64x2.splat(get(lower, 0) / length);
    for (const end = at(factor, i * stride + size); upper < end; upper += 16, lower += 16) {
      const above = v128.load(upper);
      const below = v128.load(lower);
      v128.store(upper, f64x2.add(f64x2.mul(cosine, above), f64x2.mul(sine, below)));
      v128.store(lower, f64x2.sub(f64x2.mul(cosine, below), f64x2.mul(sine, above)));
    }
    set(factor, (i + 1) * stride + i, 0);
  }
}

/** x ← H⁻¹ x */
export function solve(x: usize): void {
  clear(at(x, size), 4);
  forward(x);
  for (let i = size - 1; i >= 0; i--) {
    const diagonal = at(factor, i * stride + i);
    set(x, i, (get(x, i) - dot(diagonal + 8, at(x, i + 1), size - i - 1)) / get(diagonal, 0));
  }
}

/** tangent_t ← 2 risk_t units_t, for each period. Both are period-major, and `tangent` needs four doubles of padding. */
export function riskGradient(units: usize, tangent: usize): void {
  for (let t = 0; t < periods; t++) {
    const own = at(tangent, t * assets);
    clear(own, assets);
    for (let n = 0; n < assets; n++) {
      const held = get(units, t * assets + n);
      if (held != 0) addScaled(own, 2 * held, at(<usize>getInt(risks, t), n * assets), assets);
    }
  }
}
