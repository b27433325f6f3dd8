import { gzipSync } from 'node:zlib';
import type { CircuitCounts } from '../solver/counts.js';
import { writeAtomically } from './files.js';

/** One line of JSON for each circuit, gzipped. Each is a gzip member of its own, so that they are never all in memory as text. */
export function writeCounts(file: string, circuits: CircuitCounts[]): Promise<void> {
  function* members(): Generator<Uint8Array> {
    yield gzipSync(`${JSON.stringify({ format: 'tensorfolio.counts', version: 1 })}\n`);
    for (const circuit of circuits) yield gzipSync(`${JSON.stringify(circuit)}\n`, { level: 1 });
  }
  return writeAtomically(file, members());
}
