import type { Qubo } from '../../../qubo/qubo.js';

/** The magic string and version, and the header's length as 32 bits. */
const PREFIX_BYTES = 14;
const OFFSET_BYTES = 8;
/** A 32-bit index and a float64 bias. */
const ENTRY_BYTES = 12;

const padding = (length: number): string => ' '.repeat((64 - (length % 64)) % 64);

/**
 * Writes a QUBO in dimod's binary format 2.0, with variables 0 … n − 1. All its couplings must be in `pairs`. The
 * format lists each coupling under both of its variables, neighbours ascending, as the sparse rows do.
 */
export function bqmFile({ size, offset, linear, pairs }: Qubo): Buffer {
  const json =
    `{"dtype": "float64", "itype": "int32", "ntype": "int32", "shape": [${size}, ${pairs.value.length / 2}], ` +
    '"type": "BinaryQuadraticModel", "variables": false, "vartype": "BINARY"}\n';
  const header = json + padding(PREFIX_BYTES + json.length);
  const file = Buffer.alloc(PREFIX_BYTES + header.length + OFFSET_BYTES + ENTRY_BYTES * (size + pairs.value.length));
  let at = file.write('DIMODBQM\x02\x00', 'latin1');
  at = file.writeUInt32LE(header.length, at);
  at += file.write(header, at, 'latin1');
  at = file.writeDoubleLE(offset, at);
  const entry = (index: number, bias: number): unknown => (at = file.writeDoubleLE(bias, file.writeInt32LE(index, at)));
  linear.forEach((bias, i) => entry(pairs.start[i], bias));
  pairs.value.forEach((bias, k) => entry(pairs.column[k], bias));
  return file;
}
