# What release 9125267 added to the solvers, in the words of solverWords in ../surface.ts. Remove nothing.
exact: |
  method method=list method=trees
relaxation: |
  repair
mps: |
  cutoff driver samples alternatives
vqe: |
  trainFixedAngles optimiser=differential-evolution population anneal penaltyStart penaltyEnd field temperature
  engine=statevector engine=mps bondDimension controls
vqe-constrained: |
  rounds optimiser=differential-evolution population anneal penaltyStart penaltyEnd field temperature engine=statevector
  engine=mps bondDimension controls
qaoa: |
  angles angles=trained angles=linear-ramp rampHeight warmStart warmStartDoubt optimiser=differential-evolution
  population anneal penaltyStart penaltyEnd field temperature engine=statevector engine=mps bondDimension controls
simulated-bifurcation: |
  sweeps reads form form=discrete form=ballistic timeStep coupling penaltyStart penaltyEnd
iterated-annealing: |
  sweeps reads
