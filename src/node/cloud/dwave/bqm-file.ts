import type { Qubo } from '../../../qubo/qubo.js';

const padding = (length: number): string => ' '.repeat((64 - (length % 64)) % 64);

/**
 * A QUBO with all its couplings in `pairs`, in dimod's binary format 2.0. The variables are 0 … n − 1. Each pair stands
 * under both of its ends, neighbours ascending, just as the sparse rows hold it.
 */
export function bqmFile({ size, offset, linear, pairs }: Qubo): Buffer {
  const json =
    `{"dtype": "float64", "itype": "int32", "ntype": "int32", "shape": [${size}, ${pairs.value.length / 2}], ` +
    '"type": "BinaryQuadraticModel", "variables": false, "vartype": "BINARY"}\n';
  const header = json + padding(14 + json.length);
  const file = Buffer.alloc(14 + header.length + 8 + 12 * (size + pairs.value.length));
  let at = file.write('DIMODBQM\x02\x00', 'latin1');
  at = file.writeUInt32LE(header.length, at);
  at += file.write(header, at, 'latin1');
  at = file.writeDoubleLE(offset, at);
  const entry = (index: number, bias: number): unknown => (at = file.writeDoubleLE(bias, file.writeInt32LE(index, at)));
  linear.forEach((bias, i) => entry(pairs.start[i], bias));
  pairs.value.forEach((bias, k) => entry(pairs.column[k], bias));
  return file;
}
