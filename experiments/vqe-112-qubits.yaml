format: tensorfolio.experiment
version: 1
description: >-
  After Nodar et al., arXiv:2412.19150. Ansätze and optimisers on 112 simulated qubits: 7 assets, 4 periods and 4 bits.
# For your own prices: data: { prices: prices.csv, from: 2015-06-01 }
data: { synthetic: {} }
sizes: [7x4x4x25]
model:
  preset: [paper, stiff]
solvers:
  - myopic
  # Annealed training, on exact gradients that no device gives.
  - vqe
  # The paper's optimiser on the exact mean energy, and then on shots alone, as a device allows.
  - name: vqe
    options:
      optimiser: differential-evolution
      expectation: [exact, shots]
      iterations: 400
      restarts: 1
      shots: 16
      controls: false
  # Annealed on counts alone, on a simulated device. Depth 0 is the control without entangling gates.
  - name: vqe
    options:
      ansatz: lines
      depth: [1, 0]
      backend: sim:heron
      train: device
      shotBudget: [30000, 100000, 300000, 1000000]
      controls: false
  # The control without light cones, on the same shots: plain SPSA, with the same anneal and without it.
  - name: vqe
    options:
      ansatz: lines
      backend: sim:heron
      train: device
      shotBudget: [30000, 100000, 300000, 1000000]
      optimiser: spsa
      anneal: [true, false]
      controls: false
ansatze: [real-amplitudes, cyclic, through-time, staircase]
seeds: 1
