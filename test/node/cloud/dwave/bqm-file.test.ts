import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { bqmFile } from '../../../../src/node/cloud/dwave/bqm-file.js';
import { flatQubo } from '../../../../src/qubo/qubo.js';
import { SparseBuilder } from '../../../../src/qubo/sparse.js';

const md5 = (bytes) => createHash('md5').update(bytes).digest('hex');

function file(offset, linear, couplings) {
  const pairs = new SparseBuilder();
  for (const [i, j, value] of couplings) pairs.add(i, j, value);
  return bqmFile(flatQubo(offset, Float64Array.from(linear), pairs.build(linear.length)));
}

test('the BQM file has the golden checksum', () => {
  expect(
    md5(
      file(
        1.5,
        [-0.5, 0.25, 2],
        [
          [0, 1, 1],
          [1, 2, -4.5],
        ],
      ),
    ),
  ).toBe('a0f0e227b0f23924c7ae1ed96f4f8b3a');
});

test("with the labels added, it is the example in D-Wave's documentation", () => {
  const unlabelled = file(0, [0, 0], [[0, 1, -1]]).toString('latin1');
  const labelled = `${unlabelled.replace('false', 'true').replace('\n', '\n ')}VARS\x38\0\0\0${'["x", "y"]'.padEnd(56)}`;
  expect(md5(Buffer.from(labelled, 'latin1'))).toBe('9a40e21eec39c590f7a1c6128a41389f');
});
