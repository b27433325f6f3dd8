format: tensorfolio.experiment
version: 1
description: Time to target of discrete annealing from a warm start, against the budget and the number of assets.
task: time-to-target
data:
  - synthetic: { assets: 50, years: 3 }
  - synthetic: { assets: 100, years: 3 }
  - synthetic: { assets: 200, years: 3 }
  - synthetic: { assets: 400, years: 3 }
model:
  model: shares
  cash: [1.0e+4, 1.0e+5, 1.0e+6, 1.0e+7, 1.0e+8]
# Add start: [warm, uniform] to the options for the paper's comparison; uniform starts take far longer.
solvers: { name: discrete-annealing, options: { runs: 4 } }
target:
  distance: 0.002
  trials: 3
  grid: { cN: [2, 8] }
