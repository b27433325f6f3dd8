format: tensorfolio.experiment
version: 1
description: Monthly rebalancing in whole shares, with the fixed fees in the objective and left out of it.
task: backtest
data: { synthetic: { assets: 30, years: 4 } }
model:
  model: shares
  cash: 20000
  fee: 0.001
  fixedFee: [1, 10]
  ignoreFixedFees: [false, true]
solvers: discrete-annealing
