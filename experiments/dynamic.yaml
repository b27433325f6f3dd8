format: tensorfolio.experiment
version: 1
description: The study of Mugel et al. Each method on each size, at the paper's settings and at stiff ones.
# For your own prices: data: { prices: prices.csv, from: 2015-06-01 }
data: { synthetic: {} }
sizes: [XS, S, M, L, XL, XXL]
model:
  preset: [paper, stiff]
solvers: [myopic, exhaustive, branch-and-bound, mps, vqe, hybrid, { name: vqe-constrained, options: { iterations: 6 } }]
seeds: 2
