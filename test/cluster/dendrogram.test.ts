import { expect, test } from 'vitest';
import { cutTree, wardMerges } from '../../src/cluster/dendrogram.js';
import { range } from '../../src/core/arrays.js';
import { Random } from '../../src/core/random.js';
import { needPython, runPython } from '../support/python.js';
import { referenceMerges } from '../support/reference-ward.js';

const onALine = (...positions: number[]) => positions.map((position) => Float64Array.of(position));

test('heights are √(2ab / (a + b)) times the distance between centres, for sizes a and b', () => {
  const merges = wardMerges(onALine(10, 0, 12, 1));
  expect(merges).toEqual([
    { left: 1, right: 3, height: 1 },
    { left: 0, right: 2, height: 2 },
    { left: 4, right: 5, height: expect.closeTo(Math.SQRT2 * 10.5, 12) },
  ]);
  expect(cutTree(merges, 2)).toEqual([
    [0, 2],
    [1, 3],
  ]);
});

test('coinciding points are cut into any count of clusters, and none is lost', () => {
  const merges = wardMerges(onALine(1, 1, 5, 1, 5, 1));
  for (let count = 1; count <= 6; count++) {
    const clusters = cutTree(merges, count);
    expect(clusters).toHaveLength(count);
    expect(clusters.flat().sort()).toEqual(range(6));
  }
});

test.each([
  [2, 1],
  [3, 2],
  [7, 501],
  [66, 1003],
  [131, 7],
])("%i points in %i dimensions give ml-hclust's tree", (count, dimensions) => {
  const random = new Random(count);
  const points = range(count).map(() => Float64Array.from(range(dimensions), () => 100 + random.normal()));
  expect(wardMerges(points)).toEqual(
    referenceMerges(points).map((merge) => ({ ...merge, height: expect.closeTo(merge.height, 9) })),
  );
});

test('points that are all equally far apart give a whole tree, with children before parents', () => {
  const merges = wardMerges(range(40).map((i) => Float64Array.from(range(40), (j) => (i === j ? 0.1 : 0))));
  expect(merges.flatMap(({ left, right }) => [left, right]).sort((a, b) => a - b)).toEqual(range(78));
  merges.forEach(({ right, height }, step) => {
    expect(right).toBeLessThan(40 + step);
    expect(height).toBeCloseTo(0.1 * Math.SQRT2, 12);
  });
});

test('NaN is refused', () => {
  expect(() => wardMerges(onALine(0, NaN, 2))).toThrow(RangeError);
});

test('agrees with SciPy, merge by merge and cut by cut', (context) => {
  needPython(context, 'scipy');
  const random = new Random(3);
  const points = range(40).map(() => Float64Array.from(range(6), () => random.normal()));
  const script = `
from scipy.cluster.hierarchy import fcluster, linkage
tree = linkage(data, 'ward')
result = {'tree': tree, 'cuts': [fcluster(tree, count, 'maxclust') for count in range(1, 31)]}`;
  const { tree, cuts } = runPython<{ tree: number[][]; cuts: number[][] }>(script, points);
  const merges = wardMerges(points);
  expect(merges).toEqual(tree.map(([left, right, height]) => ({ left, right, height: expect.closeTo(height, 10) })));
  cuts.forEach((labels, index) => {
    const clusters = [...new Set(labels)].map((label) => range(40).filter((point) => labels[point] === label));
    expect(cutTree(merges, index + 1)).toEqual(clusters);
  });
});
