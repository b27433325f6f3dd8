// The kernels' four factorisations, each against ml-matrix. Three of them are inner parts of their kernels, so all are
// compiled here into a module that exports them.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import asc from 'assemblyscript/asc';
import { EigenvalueDecomposition, inverse, Matrix, solve } from 'ml-matrix';
import { beforeAll, expect, test } from 'vitest';
import { range } from '../../src/core/arrays.js';
import { gramMatrix, near } from '../support/matrices.js';

const ENTRY = `
import { Factor } from './tree/factor';
export { allocate, factorise, solve } from './dense/index';
export { eigenvectors } from './dmrg/eigenvectors';
import { Tridiagonal } from './dmrg/tridiagonal';
export function byTridiagonal(matrix: usize, size: i32, step: i32, floor: f64, rows: usize, values: usize, most: i32): i32 {
  return new Tridiagonal(step).eigenvectors(matrix, size, step, floor, most, rows, values);
}
const factor = new Factor(16);
export function nextRow(): usize { return factor.row(factor.size); }
export function append(floor: f64): void { factor.append(floor); }
export function remove(row: i32): void { factor.remove(row); }
export function solveByFactor(x: usize): void { factor.solve(x); }
export function curvature(i: i32, scratch: usize): f64 { return factor.curvature(i, scratch); }
`;

const STRIDE = 12;
let call;

beforeAll(async () => {
  const folder = fileURLToPath(new URL('../../assembly', import.meta.url));
  let binary;
  const { error, stderr } = await asc.main(
    'entry.ts -o out.wasm --runtime stub --enable simd --use abort='.split(' '),
    {
      readFile: (name) =>
        name === 'entry.ts' ? ENTRY : name.endsWith('.ts') ? readFileSync(join(folder, name), 'utf8') : null,
      writeFile: (_name, content) => void (binary = content),
    },
  );
  if (error) throw new Error(stderr.toString());
  call = new WebAssembly.Instance(new WebAssembly.Module(binary)).exports;
});

const doubles = (pointer, length) => new Float64Array(call.memory.buffer, pointer, length);

/** Room for a square of padded rows, which begins with these. */
function put(rows = []) {
  const pointer = call.allocate(8 * STRIDE * STRIDE);
  rows.forEach((row, i) => doubles(pointer + 8 * i * STRIDE, STRIDE).set(row));
  return pointer;
}

const solved = (matrix, b) => near(solve(matrix, Matrix.columnVector(b)).to1DArray());

test.each([1, 4, 7, 10])(
  'dense: solves a shifted system of %i equations, and refuses a shift that is too low',
  (size) => {
    const [matrix, b] = [gramMatrix(size), range(size).map(Math.cos)];
    const [given, factor, pivots, x] = [put(matrix.to2DArray()), put(), put(), put([b])];
    const lowest = Math.min(...new EigenvalueDecomposition(matrix).realEigenvalues);
    const works = (shift) => Boolean(call.factorise(given, size, STRIDE, shift, factor, pivots));
    expect([-1.001 * lowest, -0.999 * lowest, 0.5].map(works)).toEqual([false, true, true]);
    call.solve(factor, pivots, size, STRIDE, x);
    expect([...doubles(x, size)]).toEqual(solved(Matrix.eye(size).mul(0.5).add(matrix), b));
  },
);

test('tree: the factor follows a matrix that gains and loses rows', () => {
  const [matrix, rows] = [gramMatrix(10), []];
  for (const changed of [0, 1, 2, 3, 4, 1, 5, 0, 6, 7, 7, 1, 8, 4, 9]) {
    if (rows.includes(changed)) {
      call.remove(rows.indexOf(changed));
      rows.splice(rows.indexOf(changed), 1);
    } else {
      doubles(call.nextRow(), rows.push(changed)).set(rows.map((other) => matrix.get(changed, other)));
      call.append(0);
    }
    const [part, b] = [matrix.selection(rows, rows), rows.map(Math.cos)];
    const x = put([b]);
    call.solveByFactor(x);
    expect([...doubles(x, rows.length)]).toEqual(solved(part, b));
    expect(rows.map((_, i) => 1 / call.curvature(i, x))).toEqual(near(inverse(part).diagonal()));
  }
});

test.each([
  ['eigenvectors', 1, 1, 1],
  ['eigenvectors', 7, 7, 7],
  ['eigenvectors', 10, 3, 3],
  ['byTridiagonal', 1, 1, 1],
  ['byTridiagonal', 7, 7, 7],
  ['byTridiagonal', 10, 3, 3],
  ['byTridiagonal', 12, 12, 5],
])('dmrg: %s finds the eigenpairs of a matrix of size %i and rank %i, %i of them', (method, size, full, rank) => {
  const matrix = gramMatrix(size, full);
  const [rows, values] = [put(), put()];
  expect(call[method](put(matrix.to2DArray()), size, STRIDE, 1e-10, rows, values, rank)).toBe(rank);
  const expected = new EigenvalueDecomposition(matrix, { assumeSymmetric: true }).realEigenvalues.slice(-rank);
  expect([...doubles(values, rank).toSorted()]).toEqual(near(expected));
  doubles(values, rank).forEach((value, k) => {
    const vector = Matrix.columnVector([...doubles(rows + 8 * k * STRIDE, size)]);
    expect(vector.norm()).toBeCloseTo(1, 12);
    expect(matrix.mmul(vector).to1DArray()).toEqual(near(vector.mul(value).to1DArray(), 7));
  });
});
