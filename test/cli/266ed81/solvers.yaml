# The solvers of release 266ed81, in the words of solverWords in ../surface.ts. Remove nothing.
auto:
myopic:
exhaustive: |
  over over=trajectories over=bits
exact:
pooled-search: |
  pool steps rounds
relaxation: |
  tolerance iterations
branch-and-bound: |
  nodes
mps: |
  form form=budget form=qubit bondDimension sweeps driverStart driverEnd rampStart noise davidsonSteps
vqe: |
  ansatz depth optimiser optimiser=adam optimiser=lbfgs optimiser=spsa optimiser=nelder-mead iterations restarts
  learningRate alpha shots expectation expectation=exact expectation=shots depolarising readoutError backend
  deviceShots train train=simulator train=device engine engine=builtin engine=tfjs loss
vqe-constrained: |
  ansatz pool depth optimiser optimiser=adam optimiser=lbfgs optimiser=spsa optimiser=nelder-mead iterations restarts
  learningRate alpha shots expectation expectation=exact expectation=shots depolarising readoutError backend
  deviceShots train train=simulator train=device engine engine=builtin engine=tfjs loss
qaoa: |
  mixer mixer=x mixer=budget depth optimiser optimiser=adam optimiser=lbfgs optimiser=spsa optimiser=nelder-mead
  iterations restarts learningRate alpha shots expectation expectation=exact expectation=shots depolarising
  readoutError backend deviceShots train train=simulator train=device engine engine=builtin engine=tfjs loss
annealing: |
  sweeps reads hot cold penaltyStart penaltyEnd
digital-annealing: |
  sweeps reads hot cold penaltyStart penaltyEnd offset
quantum-annealing: |
  sweeps reads hot cold penaltyStart penaltyEnd slices
bulk-search: |
  pools poolSize batches
discrete-annealing: |
  start start=warm start=uniform sigma steps runs c0 cN d0 dN
hybrid: |
  solver options backend bits split split=all split=time split=asset split=impact rounds penalty
dwave: |
  penalty
