// Chooses the engine for each unconnected part of a circuit.
import { Circuit } from '../../circuit/circuit.js';
import { chainWork } from '../chain/chain-piece.js';
import { choosingLayout, describeBond, type Layout } from '../chain/layout.js';
import { linking } from '../chain/links.js';
import { MOST_EXACT_BOND, MOST_SHAPES, NANOSECONDS, SMALL_BOND, USUAL_CHANNELS, vectorWork } from '../defaults.js';
import { isRealCircuit } from '../fusion.js';
import { MOST_QUBITS } from '../statevector.js';
import { MOST_SUBSPACE_QUBITS, staysInSubspace } from '../subspace.js';
import { visiting, type Work } from '../../core/work.js';
import { splitCircuit, type Part } from '../../circuit/split.js';

interface PlanSettings {
  /** The largest bond dimension. A part that needs more, and fits no other engine, is truncated to it. */
  bondDimension?: number;
  /** Gives every part to this engine. */
  only?: 'chain' | 'statevector';
}

export interface PlannedPart extends Part {
  engine: 'chain' | 'truncated chain' | 'statevector' | 'subspace';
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
function shapeFinder(): (part: Part) => Work<Circuit> {
  const shapes = new Map<string, Circuit>();
  return function* ({ qubits, gates }) {
    const shape = new Circuit(qubits.length);
    const words: string[] = [];
    yield* visiting(gates, NANOSECONDS.gate, ({ name, qubits: own, angle }) => {
      const local = own.map((qubit) => qubits.indexOf(qubit));
      shape.gates.push({ name, qubits: local, angle: angle && shape.parameter() });
      words.push(`${name} ${local}`);
    });
    const key = words.join();
    if (!shapes.has(key)) shapes.set(key, shape);
    return shapes.get(key)!;
  };
}

/** The reason for refusing a circuit that needs more than the largest exact bond dimension. */
export const bondOverLimit = (needed: string, most: number): string =>
  `the circuit needs ${needed}; the limit is ${most}, unless bondDimension is set to allow more or to truncate`;

/** The plan for a circuit without cost layers, or the reason why some part cannot be simulated. */
export function* planParts(circuit: Circuit, { bondDimension, only }: PlanSettings = {}): Work<Plan | string> {
  const mostBond = bondDimension ?? MOST_EXACT_BOND;
  const shapeOf = shapeFinder();
  const shapes = new Set<Circuit>();
  const parts: PlannedPart[] = [];
  yield circuit.gates.length * NANOSECONDS.coupling;
  for (const part of splitCircuit(circuit)) {
    const { qubits, gates } = part;
    yield gates.length * NANOSECONDS.coupling + NANOSECONDS.gate;
    const layout = yield* choosingLayout(qubits, yield* linking(gates));
    const planned = { ...part, layout, complex: !isRealCircuit(part) };
    const exact = layout.bond <= mostBond;
    const wantsVector = only ? only === 'statevector' : !exact || layout.bond > SMALL_BOND;
    const shape = wantsVector && qubits.length <= MOST_SUBSPACE_QUBITS ? yield* shapeOf(part) : undefined;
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
    } else if (exact || bondDimension) parts.push({ ...planned, engine: exact ? 'chain' : 'truncated chain' });
    else return bondOverLimit(describeBond(layout), mostBond);
  }
  return { circuit, parts, bondDimension };
}
