/** A basis state of any number of qubits: bit q is qubit q. */
export type BasisState = bigint;

export function bitsOfState(state: BasisState, qubits: number): Uint8Array {
  const bits = new Uint8Array(qubits);
  for (let first = 0; first < qubits; first += 30, state >>= 30n) {
    const word = Number(state & 0x3fffffffn);
    for (let k = 0; k < 30 && first + k < qubits; k++) bits[first + k] = (word >> k) & 1;
  }
  return bits;
}

export function stateOfBits(bits: ArrayLike<number>): BasisState {
  let state = 0n;
  for (let end = bits.length; end > 0; end -= 30) {
    const count = Math.min(30, end);
    let word = 0;
    for (let k = 1; k <= count; k++) word = 2 * word + bits[end - k];
    state = (state << BigInt(count)) | BigInt(word);
  }
  return state;
}
