description: >
  The QUBO itself as the experiment: four encodings of a holding and five weights of the penalty, for an annealer, DMRG on
  qubits and a simulated VQE, on a synthetic market. The circuit is the same under every encoding.
sizes: 4x6x2x5
model: { preset: stiff }
encoding: [binary, unary, one-hot, domain-wall]
penaltyScale: [0.03, 0.1, 0.3, 1, 3]
solvers:
  - { name: annealing, options: { reads: 50, sweeps: 200 } }
  - { name: mps, options: { form: qubit, bondDimension: 4 } }
  - { name: vqe, options: { ansatz: staircase, restarts: 1, iterations: 600, controls: false } }
seeds: 2
windows: 6
