// Ward's dendrogram of random walks, distances included, on one thread. Debian's SciPy must give the same tree in the
// same run. The second row is all of `prepare` at the limit on assets, on a synthetic market in memory.
import { spawnSync } from 'node:child_process';
import { wardMerges } from '../dist/cluster/dendrogram.js';
import { range } from '../dist/core/arrays.js';
import { Random } from '../dist/core/random.js';
import { LIMITS } from '../dist/core/size-limits.js';
import { prepare, syntheticMarket } from '../dist/index.js';
import { Skipped, table, time, times } from './print.js';
import { fastest, scratchFile } from './run.js';

const [SERIES, DAYS, REPEATS] = [2000, 2000, 3];

const SCIPY = `
import json, sys, timeit, numpy
from scipy.cluster.hierarchy import linkage
points = numpy.fromfile(sys.argv[1]).reshape(${SERIES}, ${DAYS})
trees = []
seconds = min(timeit.repeat(lambda: trees.append(linkage(points, 'ward')), number=1, repeat=${REPEATS}))
json.dump({'seconds': seconds, 'tree': trees[0].tolist()}, sys.stdout)`;

export default async function run(): Promise<void> {
  const random = new Random(1);
  const walks = range(SERIES).map(() => {
    let level = 0;
    return Float64Array.from(range(DAYS), () => (level += 0.01 * random.normal()));
  });
  const file = scratchFile('walks.bin', Buffer.concat(walks.map((walk) => new Uint8Array(walk.buffer))));
  const python = spawnSync('/usr/bin/python3', ['-c', SCIPY, file], { encoding: 'utf8' });
  if (python.status !== 0) throw new Skipped("this needs Debian's python3-scipy");
  const scipy = JSON.parse(python.stdout);

  const row = table();
  const seconds = await fastest(() => wardMerges(walks), REPEATS);
  const same = wardMerges(walks).every(({ left, right }, k) => left === scipy.tree[k][0] && right === scipy.tree[k][1]);
  row(
    'Ward on 2,000 series of 2,000 days',
    time(seconds),
    `SciPy's \`linkage\`: ${time(scipy.seconds)}, ${times(scipy.seconds / seconds)} as long`,
  )
    .target('the same tree', same)
    .noisy('no slower', seconds <= scipy.seconds);

  const market = syntheticMarket({ assets: LIMITS.assets, years: 8 });
  row(
    '`prepare` from 5,000 assets over 8 years, all clustered',
    time(await fastest(() => prepare(market, { size: 'XXL', screen: false }), 1)),
  );
}
