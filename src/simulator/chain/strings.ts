// Lays Pauli strings out for assembly/circuit/strings.ts, as a tree of their beginnings along the chain.
import { largestMagnitude, range } from '../../core/arrays.js';
import { RecordLayout, type Pointer } from '../../core/kernel.js';
import { LETTERS, type PauliString } from '../../state/observable.js';
import { gramWork, NANOSECONDS } from '../defaults.js';
import type { Work } from '../../core/work.js';
import { checkMemory, type OpenChain } from './kernel.js';

const EDGE = new RecordLayout('circuit/strings.ts', 'Edge', { node: 'i32', letter: 'i32', string: 'i32' });

const STRINGS = new RecordLayout('circuit/strings.ts', 'Strings', {
  starts: 'usize',
  edges: 'usize',
  offsets: 'usize',
  matrices: 'usize',
  values: 'usize',
  scratch: 'usize',
  square: 'i32',
  mostNodes: 'i32',
});

/** The kernel's scratch has this many matrices, besides those of the nodes. */
const SCRATCH_MATRICES = 21;

export interface LoadedStrings {
  strings: PauliString[];
  record: Pointer;
  /** A double for each string. */
  values: Pointer;
  /** Roughly the nanoseconds of one pass through one site. */
  siteWork: number;
}

type Edge = Record<'node' | 'letter' | 'string', number>;

/** A string that has begun: its node on the present bond, and how many of its letters are placed. */
interface Begun {
  string: number;
  node: number;
  placed: number;
}

/** Puts strings on the chain's sites into its kernel, in place of any that were there. Each must have a letter. */
export function* loadingStrings({ kernel, bonds, bond }: OpenChain, strings: PauliString[]): Work<LoadedStrings> {
  const sites = bonds.length - 1;
  const beginning = range(sites).map((): Begun[] => []);
  strings.forEach(({ qubits }, string) => beginning[qubits[0]].push({ string, node: 0, placed: 0 }));
  const [edges, starts, nodes, offsets] = [[] as Edge[], [0], [1], [0, LETTERS.length + 1]];
  let begun: Begun[] = [];
  for (const site of range(sites)) {
    yield (begun.length + beginning[site].length + 1) * NANOSECONDS.bit;
    const [steps, ends, goingOn] = [new Map([[0, 0]]), [] as Edge[], [] as Begun[]];
    edges.push({ node: 0, letter: 0, string: -1 });
    for (const each of begun.concat(beginning[site])) {
      const { string, node } = each;
      const { letters, qubits } = strings[string];
      const letter = qubits[each.placed] === site ? LETTERS.indexOf(letters[each.placed++]) : 0;
      if (each.placed === qubits.length) {
        ends.push({ node, letter, string });
        continue;
      }
      const key = node * LETTERS.length + letter;
      if (!steps.has(key)) edges[starts.at(-1)! + steps.set(key, steps.size).size - 1] = { node, letter, string: -1 };
      each.node = steps.get(key)!;
      goingOn.push(each);
    }
    starts.push(edges.length);
    for (const end of ends) edges.push(end);
    starts.push(edges.length);
    nodes.push(steps.size);
    offsets.push(offsets.at(-1)! + (LETTERS.length + steps.size) * bonds[site + 1] ** 2);
    checkMemory(16 * offsets.at(-1)!, bond);
    begun = goingOn;
  }
  const packed = new Uint8Array(EDGE.bytes * edges.length);
  const view = new DataView(packed.buffer);
  edges.forEach((edge, k) => EDGE.write(view, k, edge));
  const [square, mostNodes] = [bond ** 2, largestMagnitude(nodes)];
  const values = kernel.room('string values', 8 * strings.length);
  const record = kernel.replaceRecord('strings', STRINGS, {
    ...{ starts: Int32Array.from(starts), edges: packed, offsets: Int32Array.from(offsets), values, square, mostNodes },
    matrices: kernel.room('string matrices', 16 * offsets.at(-1)!),
    scratch: kernel.room('string scratch', 16 * square * (SCRATCH_MATRICES + 2 * mostNodes)),
  });
  return { strings, record, values, siteWork: (LETTERS.length + edges.length / sites) * gramWork(bond) };
}
