// Chooses the engine for each unconnected part of a circuit.
import { Circuit } from '../../circuit/circuit.js';
import { isRealCircuit } from '../fusion.js';
import { chainWork } from '../chain/chain-piece.js';
import { chooseLayout, describeBond, type Layout } from '../chain/layout.js';
import { linksOf } from '../chain/links.js';
import { MOST_QUBITS } from '../statevector.js';
import { MOST_SUBSPACE_QUBITS, staysInSubspace } from '../subspace.js';
import { splitCircuit, type Part } from './split.js';

/** Unless a bond dimension is given, an exact matrix product state may have up to this one. */
const MOST_EXACT_BOND = 32;
/** Up to this bond dimension, no other engine is worth considering. */
const SMALL_BOND = 2;
/** The channels of a usual cost, for judging the work of a chain before the cost is known. */
const USUAL_CHANNELS = 12;
/** Each statevector or subspace reserves gigabytes of addresses, of which a process has only so many. */
const MOST_SHAPES = 32;

export interface PlanSettings {
  /** The largest bond dimension. A part that needs more, and fits no other engine, is truncated to it. */
  bondDimension?: number;
  /** Gives every part to this engine. */
  only?: 'mps' | 'statevector';
}

export interface PlannedPart extends Part {
  engine: 'mps' | 'truncated mps' | 'statevector' | 'subspace';
  layout: Layout;
  complex: boolean;
  /** For a statevector or a subspace: the part's gates on qubits 0, 1, …, with a parameter for each angle. */
  shape?: Circuit;
}

export interface Plan {
  circuit: Circuit;
  parts: PlannedPart[];
  bondDimension?: number;
}

/** Gives a function from a part to its shape. Parts with the same gates get the same object. */
function shapeFinder(): (part: Part) => Circuit {
  const shapes = new Map<string, Circuit>();
  return ({ qubits, gates }) => {
    const local = gates.map((gate) => ({ ...gate, qubits: gate.qubits.map((qubit) => qubits.indexOf(qubit)) }));
    const key = local.map((gate) => `${gate.name} ${gate.qubits}`).join();
    if (shapes.has(key)) return shapes.get(key)!;
    const shape = new Circuit(qubits.length);
    for (const gate of local) shape.gates.push({ ...gate, angle: gate.angle && shape.parameter() });
    shapes.set(key, shape);
    return shape;
  };
}

/** Roughly the nanoseconds of a gradient on a vector of amplitudes. */
export const vectorWork = (states: number, gates: number, complex: boolean): number =>
  gates * (3000 + states * (complex ? 3 : 1)) + 30 * states;

/** The plan for a circuit without cost layers, or the reason why some part cannot be simulated. */
export function planParts(circuit: Circuit, { bondDimension, only }: PlanSettings = {}): Plan | string {
  const mostBond = bondDimension ?? MOST_EXACT_BOND;
  const shapeOf = shapeFinder();
  const shapes = new Set<Circuit>();
  const parts: PlannedPart[] = [];
  for (const part of splitCircuit(circuit)) {
    const { qubits, gates } = part;
    const layout = chooseLayout(qubits, linksOf(gates));
    const planned = { ...part, layout, complex: !isRealCircuit(part) };
    const exact = layout.bond <= mostBond;
    const wantsVector = only ? only === 'statevector' : !exact || layout.bond > SMALL_BOND;
    const shape = wantsVector && qubits.length <= MOST_SUBSPACE_QUBITS ? shapeOf(part) : undefined;
    const hasRoom = shape && (shapes.has(shape) || shapes.size < MOST_SHAPES);
    const beatsChain = (): boolean =>
      vectorWork(2 ** qubits.length, gates.length, planned.complex) <
      chainWork(
        layout.bondBits.map((bits) => 2 ** bits),
        planned.complex,
        USUAL_CHANNELS,
      );
    const vector =
      hasRoom && !only && staysInSubspace(shape)
        ? 'subspace'
        : hasRoom && qubits.length <= MOST_QUBITS && (only || !exact || beatsChain())
          ? 'statevector'
          : undefined;
    if (vector) {
      shapes.add(shape!);
      parts.push({ ...planned, engine: vector, shape });
    } else if (exact || bondDimension) parts.push({ ...planned, engine: exact ? 'mps' : 'truncated mps' });
    else {
      return `the circuit needs ${describeBond(layout)}; the limit is ${mostBond}, unless bondDimension is set to allow more or to truncate`;
    }
  }
  return { circuit, parts, bondDimension };
}
