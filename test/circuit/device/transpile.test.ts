import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Circuit } from '../../../src/circuit/circuit.js';
import { DeviceGraph } from '../../../src/circuit/device/graph.js';
import { route } from '../../../src/circuit/device/routing.js';
import { nativeQasm } from '../../../src/circuit/device/native-qasm.js';
import { transpile } from '../../../src/circuit/device/transpile.js';
import { range } from '../../../src/core/arrays.js';
import { Random } from '../../../src/core/random.js';
import { toIsing } from '../../../src/qubo/ising.js';
import { energy } from '../../../src/qubo/qubo.js';
import { ANSATZE } from '../../../src/vqe/circuits/ansatze.js';
import { ansatzCircuit, buildCircuit } from '../../../src/vqe/circuits/choice.js';
import { ALL_GATES, randomCircuit } from '../../support/circuits.js';
import { deviceOf } from '../../support/devices.js';
import { HEAVY_HEX, SMALL_DEVICES } from '../../support/ibm-stand-in.js';
import { runNative, sampleWide } from '../../support/native-simulator.js';
import { plainState } from '../../support/plain-statevector.js';
import { bitsOf, dynamic, randomQubo } from '../../support/problems.js';
import { needSharedData, sharedData } from '../../support/shared.js';

const qasmOf = (bound, device) => nativeQasm(transpile(bound, device), bound.probe);

/** Random circuits end in gates of every kind, so a wrong phase anywhere shows in the probabilities. */
function expectSameShots(configuration) {
  for (const [seed, qubits] of [1, 2, 3, 3, 5, 7, 8].entries()) {
    const { circuit, point } = randomCircuit(seed, qubits, ALL_GATES, { gates: 60 });
    const { qubo } = randomQubo(qubits, seed);
    const { re, im } = plainState(circuit, point, (state) => energy(qubo, bitsOf(state, qubits)));
    const qasm = qasmOf({ circuit, probe: point, cost: toIsing(qubo) }, deviceOf(configuration));
    expect([...runNative(qasm, configuration)]).toEqual(
      range(2 ** qubits).map((state) => expect.closeTo(re[state] ** 2 + im[state] ** 2, 9)),
    );
  }
}

test.each(['heron', 'eagle'])('the native program measures what the circuit does: small %s', (name) =>
  expectSameShots(SMALL_DEVICES[name]),
);

test.for(['heron', 'eagle', 'nighthawk'])(
  'the same on the real %s map, where a ladder needs no swap',
  (name, context) => {
    needSharedData(context);
    const configuration = JSON.parse(readFileSync(sharedData(`ibm/${name}.json`), 'utf8'));
    expectSameShots(configuration);
    const problem = randomQubo(20);
    const circuit = buildCircuit(problem, ANSATZE['real-amplitudes'], 2);
    expect(
      transpile(
        { circuit, probe: circuit.parameters.map(() => 1), cost: toIsing(problem.qubo) },
        deviceOf(configuration),
      ).twoQubitGates,
    ).toBe(38);
  },
);

const chain = (qubits) => range(qubits - 1).map((q) => [q, q + 1]);
const SHAPES = {
  chain,
  ring: (qubits) => [...chain(qubits), [qubits - 1, 0]],
  'each qubit through four periods': (qubits) => range(0.75 * qubits).map((q) => [q, q + qubits / 4]),
};

test.each([6, 9, 10])(
  'a ring of %i qubits, which may close through unused ones, measures what the circuit does',
  (qubits) => {
    const circuit = new Circuit(qubits);
    for (const layer of range(2)) {
      for (const q of range(qubits)) circuit.ry(q, 1 + q + layer);
      for (const [a, b] of SHAPES.ring(qubits)) circuit.cx(a, b);
    }
    const configuration = { ...SMALL_DEVICES.heron, broken: [] };
    const { re } = plainState(circuit, []);
    const qasm = qasmOf({ circuit, probe: [] }, deviceOf(configuration));
    expect([...runNative(qasm, configuration)]).toEqual([...re].map((amplitude) => expect.closeTo(amplitude ** 2, 9)));
  },
);

test("the stand-in's shots of wide programs follow the probabilities of its whole statevector", () => {
  const { circuit, point } = randomCircuit(
    3,
    7,
    ALL_GATES.filter((name) => name !== 'cost'),
    { gates: 24 },
  );
  const qasm = qasmOf({ circuit, probe: point }, deviceOf(SMALL_DEVICES.eagle));
  const [random, shots] = [new Random(1), 3000];
  const drawn = sampleWide(qasm, SMALL_DEVICES.eagle, shots, () => random.uniform()).map(Number);
  const chances = runNative(qasm, SMALL_DEVICES.eagle);
  expect(chances.filter((chance) => chance > 0.01).length).toBeGreaterThan(5);
  chances.forEach((chance, state) => {
    const count = drawn.filter((other) => other === state).length;
    expect(Math.abs(count - shots * chance)).toBeLessThan(5 * Math.sqrt(shots * chance) + 1);
  });
});

// The last figure is the most two-qubit gates after routing, for each one before.
test.for([
  ['heavy-hex', 'chain', 112, 2, 1],
  ['heavy-hex', 'chain', 156, 1, 1.35],
  ['heavy-hex', 'chain', 156, 3, 1.7],
  ['heavy-hex', 'ring', 100, 2, 1.1],
  ['heavy-hex', 'each qubit through four periods', 112, 2, 1],
  ['heron', 'chain', 112, 2, 1],
  ['heron', 'chain', 156, 1, 1.35],
  ['eagle', 'chain', 100, 2, 1.05],
  ['eagle', 'chain', 127, 1, 1.35],
  ['nighthawk', 'chain', 120, 2, 1],
])('%s: %s of %i qubits at depth %i needs few swaps', ([map, shape, qubits, depth, most], context) => {
  if (map !== 'heavy-hex') needSharedData(context);
  const device = deviceOf(
    map === 'heavy-hex' ? HEAVY_HEX : JSON.parse(readFileSync(sharedData(`ibm/${map}.json`), 'utf8')),
  );
  const pairs = range(depth).flatMap(() => SHAPES[shape](qubits));
  const circuit = new Circuit(qubits);
  for (const [a, b] of pairs) circuit.cx(a, b);
  const { gates, final } = route(circuit.gates, qubits, new DeviceGraph(device.couplers));
  expect(gates.length).toBeLessThanOrEqual(most * pairs.length);

  // CNOTs make each qubit a parity of the inputs, which can be followed at any size.
  const parities = (cnots) => {
    const held = range(156).map((q) => 1n << BigInt(q));
    for (const [a, b] of cnots) held[b] ^= held[a];
    return held;
  };
  const [logical, physical] = [parities(pairs), parities(gates.map((gate) => gate.qubits))];
  const reach = (outputs) =>
    range(156).map((input) => outputs.map((parity) => (parity >> BigInt(input)) & 1n).join(''));
  expect(reach(final.map((place) => physical[place])).sort()).toEqual(reach(logical.slice(0, qubits)).sort());
  const coupled = new Set(device.couplers.flatMap(({ from, to }) => [`${from},${to}`, `${to},${from}`]));
  expect(gates.filter((gate) => !coupled.has(gate.qubits.join()))).toEqual([]);
});

test('unconnected parts are routed side by side, and still measure what the circuit does', async () => {
  const onBudget = (shape) => ansatzCircuit(dynamic(shape), { ansatz: 'budget-preserving', depth: 1 });
  const circuit = await onBudget({ assets: 2, periods: 2, bits: 2, budget: 3 });
  const probe = circuit.parameters.map((_, k) => 1 + k);
  const { re } = plainState(circuit, probe);
  expect([...runNative(qasmOf({ circuit, probe }, deviceOf(HEAVY_HEX)), HEAVY_HEX)]).toEqual(
    [...re].map((amplitude) => expect.closeTo(amplitude ** 2, 9)),
  );
  const [one, six] = await Promise.all([1, 6].map((periods) => onBudget({ assets: 4, periods, bits: 2, budget: 5 })));
  const depthOf = (each) => transpile({ circuit: each, probe: [] }, deviceOf(HEAVY_HEX)).depth;
  expect(depthOf(six)).toBeLessThan(1.4 * depthOf(one));
});

// Decomposing a gate may list one cx object twice, so routing must tell gates apart by their place.
test.each([1, 2, 3, 4, 5, 6])('two random circuits side by side measure what they do: seed %i', (seed) => {
  const { circuit, point } = randomCircuit(
    seed,
    4,
    ALL_GATES.filter((name) => name !== 'cost'),
    { gates: 30 },
  );
  const moved = circuit.gates.map((gate) => ({ ...gate, qubits: gate.qubits.map((qubit) => qubit + 4) }));
  const both = Object.assign(new Circuit(8), { gates: [...circuit.gates, ...moved], parameters: circuit.parameters });
  const { re, im } = plainState(both, point);
  expect([...runNative(qasmOf({ circuit: both, probe: point }, deviceOf(HEAVY_HEX)), HEAVY_HEX)]).toEqual(
    range(256).map((state) => expect.closeTo(re[state] ** 2 + im[state] ** 2, 9)),
  );
});

test('a circuit wider than the device is refused', () => {
  const { circuit, point } = randomCircuit(1, 13, ['ry']);
  expect(() => transpile({ circuit, probe: point }, deviceOf(SMALL_DEVICES.eagle))).toThrow(
    'no 13 connected working qubits',
  );
});
