import { expect, test } from 'vitest';
import { cutTree } from '../../src/cluster/dendrogram.js';
import { varianceCurve } from '../../src/cluster/elbow.js';
import { LINKAGES, mergesBy } from '../../src/cluster/linkages.js';
import { mean, range, sum } from '../../src/core/arrays.js';
import { Random } from '../../src/core/random.js';
import { prepare, syntheticMarket } from '../../src/index.js';
import { needPython, runPython } from '../support/python.js';

const random = new Random(3);
const points = range(25).map(() => Float64Array.from(range(6), () => random.normal()));

test('every linkage agrees with SciPy, merge by merge', (context) => {
  needPython(context, 'scipy');
  const script = `from scipy.cluster.hierarchy import linkage\nresult = [linkage(data[0], name) for name in data[1]]`;
  runPython(script, [points, LINKAGES]).forEach((rows, k) =>
    expect(mergesBy(LINKAGES[k], points)).toEqual(
      rows.map(([left, right, height]) => ({ left, right, height: expect.closeTo(height, 10) })),
    ),
  );
});

test.each(LINKAGES)(
  'under %s linkage the curve is the variance within the clusters, with equal points too',
  (linkage) => {
    const all = [...points, points[0], points[0], points[7]];
    const merges = mergesBy(linkage, all);
    const squares = (members) =>
      sum(range(6).flatMap((k) => members.map((n) => (all[n][k] - mean(members.map((m) => all[m][k]))) ** 2)));
    expect(varianceCurve(merges, all)).toEqual(
      all.map((_, k) => expect.closeTo(sum(cutTree(merges, k + 1).map(squares)) / all.length / 6, 10)),
    );
  },
);

test('the linkage reaches the clusters of a problem', () => {
  const market = syntheticMarket({ years: 2 });
  const membersBy = (linkage) => JSON.stringify(prepare(market, { size: '8x2x2x5', linkage }).spec.members);
  expect(membersBy(undefined)).toBe(membersBy('ward'));
  expect(membersBy('single')).not.toBe(membersBy('ward'));
});
