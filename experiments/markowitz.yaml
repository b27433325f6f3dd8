format: tensorfolio.experiment
version: 1
description: The study of Crama and Schyns. The frontier under a number of assets and a buy-in, by each intensification.
task: frontier
# For an OR-Library file: data: { problem: port1.txt }
data: { synthetic: {} }
model:
  points: 20
  method: annealing
  maxAssets: [5, 10]
  minWeight: 0.02
  intensification: [none, restart, best, promising]
seeds: 3
