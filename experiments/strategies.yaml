format: tensorfolio.experiment
version: 1
description: The study of Lang et al. Three annealers allocate among 18 strategies, under three weights of risk.
task: strategies
data: { synthetic: { years: 5 } }
model:
  riskAversion: [10, 100, 1000]
solvers: [annealing, digital-annealing, quantum-annealing]
seeds: 3
