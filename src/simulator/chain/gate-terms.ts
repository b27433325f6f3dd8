// Each gate as a short sum of products of one-qubit matrices. The number of terms is what it multiplies a bond by.
import { actionMatrix, GATES, takesAngle, type GateName, type TwoLevel } from '../../circuit/gates.js';
import { range } from '../../core/arrays.js';

export interface GateTerms {
  rank: number;
  /** The matrices of the gate's last qubit are constant + cos(ωθ) · cosine + sin(ωθ) · sine, with this ω. */
  frequency: number;
  /**
   * For each of the gate's qubits, [term][row][column] as complex numbers. If the gate has an angle, the last qubit's
   * table holds the constant, the cosine and the sine, one after another.
   */
  tables: Float64Array[];
  /** Whether the two terms are "the first qubit is 0" and "the first qubit is 1". */
  controlled: boolean;
}

/** ⟨row|U|column⟩, as its real and imaginary part. */
function gateEntry(name: GateName, theta: number, row: number, column: number): number[] {
  const action = (GATES[name].actions as TwoLevel[]).find(({ patterns }) => patterns.includes(row));
  if (!action) return [Number(row === column), 0];
  const [i, j] = [row, column].map((pattern) => action.patterns.indexOf(pattern));
  return j < 0 ? [0, 0] : actionMatrix(action, theta).slice(4 * i + 2 * j, 4 * i + 2 * j + 2);
}

/** |row⟩⟨column| on one qubit. */
const transition = (row: number, column: number): number[] => range(8).map((k) => Number(k === 4 * row + 2 * column));

const tidy = (value: number): number => (Math.abs(value) < 1e-14 ? 0 : value);

function split(name: GateName): GateTerms {
  const others = GATES[name].qubits - 1;
  const frequency = name === 'p' || name === 'cp' ? 1 : 0.5;
  // The block of U that takes the other qubits from one pattern to another, as a table.
  const block = (row: number, column: number): number[] => {
    const [start, quarter, half] = [0, Math.PI / 2, Math.PI].map((turn) =>
      range(4).flatMap((k) =>
        gateEntry(name, turn / frequency, row + ((k >> 1) << others), column + ((k & 1) << others)),
      ),
    );
    if (!takesAngle(name)) return start;
    const constant = start.map((value, k) => (value + half[k]) / 2);
    return [...constant, ...[start, quarter].flatMap((at) => at.map((value, k) => value - constant[k]))].map(tidy);
  };

  const terms: { last: number[]; fixed: number[][] }[] = [];
  for (const row of range(2 ** others)) {
    for (const column of range(2 ** others)) {
      const last = block(row, column);
      if (!last.some(Boolean)) continue;
      const fixed = range(others).map((k) => transition((row >> k) & 1, (column >> k) & 1));
      // In a gate on two qubits, blocks that are equal up to a sign share a term.
      const signOf = (term: (typeof terms)[number]): number | undefined =>
        [1, -1].find((sign) => term.last.every((value, k) => tidy(value - sign * last[k]) === 0));
      const like = others === 1 ? terms.find(signOf) : undefined;
      if (like) like.fixed[0] = like.fixed[0].map((value, k) => value + signOf(like)! * fixed[0][k]);
      else terms.push({ last, fixed });
    }
  }
  const tables = [
    ...range(others).map((k) => terms.flatMap(({ fixed }) => fixed[k])),
    range(takesAngle(name) ? 3 : 1).flatMap((wave) => terms.flatMap(({ last }) => last.slice(8 * wave, 8 * wave + 8))),
  ];
  return {
    rank: terms.length,
    frequency,
    tables: tables.map((table) => Float64Array.from(table)),
    controlled: others === 1 && tables[0].join() === [transition(0, 0), transition(1, 1)].join(),
  };
}

const known = new Map<GateName, GateTerms>();

export function gateTerms(name: GateName): GateTerms {
  if (!known.has(name)) known.set(name, split(name));
  return known.get(name)!;
}
