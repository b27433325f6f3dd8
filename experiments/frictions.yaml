format: tensorfolio.experiment
version: 1
description: The study of Chen et al. Short selling and fees over ten days, from no risk aversion to holding cash.
# For a QOBLIB instance: data: { problem: po_a050_t10_orig }, with only risk under model.
data: { synthetic: { assets: 30, years: 1 } }
model:
  model: frictions
  maxUnits: 12
  risk: [0, 1.0e-6, 1.0e-5, 5.0e-5, 1.0e-4, 5.0e-4, 1.0e-3, 1.0e-2]
solvers: [pooled-search, branch-and-bound, bulk-search]
timeLimit: 2
