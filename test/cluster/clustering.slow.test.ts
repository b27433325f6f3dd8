import { expect, test } from 'vitest';
import { clusterAssets } from '../../src/cluster/clustering.js';
import { cutTree } from '../../src/cluster/dendrogram.js';
import { range } from '../../src/core/arrays.js';
import { LIMITS } from '../../src/core/size-limits.js';
import { syntheticMarket } from '../../src/market/synthetic.js';
import { readPrices } from '../../src/node/read-prices.js';
import { prepare } from '../../src/problems/prepare.js';
import { referenceMerges } from '../support/reference-ward.js';
import { needSharedData, sharedData } from '../support/shared.js';

function expectReferenceClusters(table) {
  for (const options of [{}, { screen: false, smoothing: 0, clusters: 8 }]) {
    const { merges, trends, kept, members } = clusterAssets(table, options);
    const reference = referenceMerges(trends);
    expect(merges).toEqual(reference.map((merge) => ({ ...merge, height: expect.closeTo(merge.height, 8) })));
    expect(members).toEqual(cutTree(reference, members.length).map((leaves) => leaves.map((leaf) => kept[leaf])));
  }
}

test.each([1, 2, 3])("the synthetic market of seed %i has ml-hclust's tree and clusters", (seed) =>
  expectReferenceClusters(syntheticMarket({ seed, assets: 100 * seed, years: 3 })),
);

test.for(['ftse100-2000-2023', 'sp500-top400-2024', 'us20-1990-2022'])(
  "%s has ml-hclust's tree and clusters",
  async (name, context) => {
    needSharedData(context);
    expectReferenceClusters(await readPrices(sharedData(`prices/${name}.csv.gz`)));
  },
);

test('as many assets as a price table may hold are clustered', () => {
  const market = syntheticMarket({ assets: LIMITS.assets, years: 1 });
  const { members } = prepare(market, { size: '8x2x3x15', screen: false }).spec;
  expect(members.flat().sort()).toEqual(
    range(LIMITS.assets)
      .map((n) => market.assets[n])
      .sort(),
  );
});
