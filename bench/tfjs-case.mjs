// Times one engine of the build in DIST, for tfjs.bench.ts. Usage: node bench/tfjs-case.mjs DIST ENGINE QUBITS
import { performance } from 'node:perf_hooks';
import { pathToFileURL } from 'node:url';

const LAYERS = 4;
const [LEAST_RUNS, LEAST_SECONDS] = [3, 2];

const [dist, engineName, qubits] = [process.argv[2], process.argv[3], Number(process.argv[4])];
const built = (file) => import(pathToFileURL(`${dist}/${file}`).href);
const [{ fromQubo }, { Circuit }, { range }, { openEngine }] = await Promise.all(
  ['index.js', 'circuit.js', 'core/arrays.js', 'simulator/choose-engine.js'].map(built),
);

const circuit = new Circuit(qubits);
for (const layer of range(LAYERS)) {
  if (layer > 0) range(qubits - 1).forEach((q) => circuit.cx(q, q + 1));
  range(qubits).forEach((q) => circuit.ry(q, circuit.parameter()));
}
const { qubo } = fromQubo({
  linear: range(qubits).map(Math.cos),
  quadratic: range(qubits - 1).map((q) => [q, q + 1, Math.sin(q + 1)]),
});
const engine = await openEngine(circuit, { engine: engineName, cost: qubo });
engine.setCost(qubo);

/** Each run has its own angles, so that no engine can reuse a state. */
function differentiate(run) {
  engine.prepare(circuit.parameters.map((_, k) => Math.sin(k + run + 1)));
  return engine.gradient();
}

const { value, gradient } = differentiate(0);
let [seconds, spent] = [Infinity, 0];
for (let run = 1; run <= LEAST_RUNS || spent < LEAST_SECONDS; run++) {
  const began = performance.now();
  differentiate(run);
  const taken = (performance.now() - began) / 1000;
  [seconds, spent] = [Math.min(seconds, taken), spent + taken];
}
console.log(JSON.stringify({ ranOn: engine.tfjsBackend ?? engine.name, seconds, figures: [value, ...gradient] }));
engine.close();
