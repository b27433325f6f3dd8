# The JSON keys that release 9125267 added, in the form of ../266ed81/keys.yaml. Remove nothing. Each line is run in a
# folder that holds the fixtures of both releases.
- line: compare prices.csv --sizes XS --solvers exact,mps,discrete-annealing --set mps.sweeps=3 --json
  prints: |
    columns[].annualisingFactor cells[].result.binding cells[].result.details.anneals[].bondDimension
    cells[].result.details.anneals[].sweeps cells[].result.details.anneals[].objective
    cells[].result.details.anneals[].seconds cells[].result.details.sampledSweep cells[].result.details.sampledDriver
    cells[].result.details.entanglement cells[].result.details.alternatives[].objective
    cells[].result.details.alternatives[].probability cells[].result.details.alternatives[].count
    cells[].result.details.alternatives[].holdings
- line: compare --to 2015-04-01 --solvers exact --json
  prints: |
    columns[].annualisingFactor cells[].result.binding
- line: solve clusters.json --json
  prints: |
    binding
- line: solve frictions.json --json
  prints: |
    binding[].limit binding[].periods
- line: solve shares-held.json --json
  prints: |
    binding
- line: solve strategies.json --json
  prints: |
    binding
- line: solve dynamic.coo --json
  prints: |
    input.format input.sense
- line: solve initial.json --solver myopic --json
  prints: |
    binding
- line: solve initial.json --solver exhaustive --json
  prints: |
    binding
- line: solve initial.json --solver exact --json
  prints: |
    binding
- line: solve initial.json --solver pooled-search --json
  prints: |
    binding
- line: solve initial.json --solver relaxation --json
  prints: |
    binding
- line: solve initial.json --solver branch-and-bound --json
  prints: |
    binding
- line: solve initial.json --solver mps --json
  prints: |
    binding details.anneals[].bondDimension details.anneals[].sweeps details.anneals[].objective
    details.anneals[].seconds details.sampledSweep details.sampledDriver details.entanglement
    details.alternatives[].objective details.alternatives[].probability details.alternatives[].count
    details.alternatives[].holdings
- line: solve initial.json --solver vqe --json
  prints: |
    binding details.ansatz details.depth details.engine details.training details.iterations details.restarts
    details.sampling.lastFeasibleShare details.uniform.lastFeasibleShare details.unentangled.shots
    details.unentangled.feasibleShare details.unentangled.lastFeasibleShare details.unentangled.bestProbability
    details.unentangled.objective
- line: solve initial.json --solver vqe-constrained --json
  prints: |
    binding details.ansatz details.depth details.engine details.training details.iterations details.restarts
    details.rounds details.sampling.lastFeasibleShare details.uniform.lastFeasibleShare details.unentangled.shots
    details.unentangled.feasibleShare details.unentangled.lastFeasibleShare details.unentangled.bestProbability
    details.unentangled.objective steps[].round
- line: solve initial.json --solver qaoa --json
  prints: |
    binding details.engine details.training details.iterations details.restarts details.sampling.lastFeasibleShare
    details.uniform.lastFeasibleShare details.unentangled.shots details.unentangled.feasibleShare
    details.unentangled.lastFeasibleShare details.unentangled.bestProbability details.unentangled.objective
- line: solve initial.json --solver annealing --json
  prints: |
    binding
- line: solve initial.json --solver digital-annealing --json
  prints: |
    binding
- line: solve initial.json --solver quantum-annealing --json
  prints: |
    binding
- line: solve initial.json --solver bulk-search --json
  prints: |
    binding
- line: solve shares.json --solver discrete-annealing --json
  prints: |
    binding
- line: solve initial.json --solver hybrid --json
  prints: |
    binding
- line: score clusters.json clusters.result.json --json
  prints: |
    binding
- line: score shares.json shares.result.json --json
  prints: |
    binding
- line: score qoblib.json qoblib.sol --max-units 1 --json
  prints: |
    binding
- line: score dynamic.json dynamic.bits --json
  prints: |
    binding
- line: score dynamic.qs dynamic.bits --json
  prints: |
    input.format input.sense
- line: pareto frictions.json --risks 0,1e-4 --json
  prints: |
    points[].result.binding[].limit points[].result.binding[].periods
- line: backtest prices.csv --size 2x2x2x4 --window 60 --json
  prints: |
    universe binding conflicts sharpeDifference.value sharpeDifference.low sharpeDifference.high
    sharpeDifference.confidence sharpeDifference.block sharpeDifference.samples
- line: backtest prices.csv --model shares --cash 1000 --window 120 --json
  prints: |
    universe orders[].date orders[].asset orders[].shares orders[].price orders[].amount orders[].fee binding conflicts
    sharpeDifference.value sharpeDifference.low sharpeDifference.high sharpeDifference.confidence sharpeDifference.block
    sharpeDifference.samples
- line: plan prices.csv --size 2x2x2x4 --window 60 --holdings holdings.csv --json
  prints: |
    metrics.return metrics.turnover binding
- line: plan prices.csv --model shares --cash 1000 --window 60 --json
  prints: |
    binding
- line: run solve.yaml --out new --json
  stores:
    new/cells: |
      output.binding output.details.anneals[].bondDimension output.details.anneals[].sweeps
      output.details.anneals[].objective output.details.anneals[].seconds output.details.sampledSweep
      output.details.sampledDriver output.details.entanglement output.details.alternatives[].objective
      output.details.alternatives[].probability output.details.alternatives[].count
      output.details.alternatives[].holdings
- line: run backtest.yaml --out new --json
  stores:
    new/cells: |
      output.universe output.binding output.conflicts output.sharpeDifference.value output.sharpeDifference.low
      output.sharpeDifference.high output.sharpeDifference.confidence output.sharpeDifference.block
      output.sharpeDifference.samples
- line: run strategies.yaml --out new --json
  stores:
    new/cells: |
      output.result.binding
- line: run ansatz.yaml --out new --json
  stores:
    new/cells: |
      output.binding output.details.ansatz output.details.depth output.details.engine output.details.training
      output.details.iterations output.details.restarts output.details.sampling.lastFeasibleShare
      output.details.uniform.lastFeasibleShare output.details.unentangled.shots output.details.unentangled.feasibleShare
      output.details.unentangled.lastFeasibleShare output.details.unentangled.bestProbability
      output.details.unentangled.objective
- line: strategies prices.csv --keep 3 --bits 2 --json
  prints: |
    result.binding
- line: ansatze dynamic.json --ansatz real-amplitudes --depths 1 --seeds 1 --json
  prints: |
    rows[].engine rows[].bondDimension rows[].unentangledGap
- line: inspect closes.csv --json
  prints: |
    format version files[].file files[].encoding files[].delimiter files[].layout files[].columns.date
    files[].columns.taken files[].columns.left calendar.frequency calendar.intraday calendar.periodsPerYear
    calendar.from calendar.to calendar.rows assets[].name assets[].kept assets[].from assets[].to assets[].prices
    assets[].gaps assets[].largestMove.date assets[].largestMove.return assets[].return assets[].volatility warnings
    error
- line: prepare closes.csv --size 6x2x2x5 --clusters all --no-screen --max-assets 3 --min-weight 30% --groups groups.csv --group-limit Bonds=20%:60%
  prints: |
    format version data.source data.synthetic data.hindsight assets model periods budget bits riskAversion
    tradeCost.quadratic maxAssets minWeight groups[].name groups[].assets groups[].min groups[].max returns covariances
- line: convert tracking.json --format json
  prints: |
    format version data.source data.synthetic data.hindsight assets model periods budget bits riskAversion
    tradeCost.quadratic maxTurnover benchmark initial returns covariances
- line: solve mandate.json --json
  prints: |
    format version solver options status objective bound boundBy.solver boundBy.optimum gap assets periods holdings
    terms.return terms.risk terms.trading metrics.sharpe metrics.profit metrics.volatility metrics.fees violations
    binding[].limit binding[].periods seconds secondsToBest seed stopped notes details.chosen
    details.portfoliosPerPeriod details.sweeps details.survivors trace[].seconds trace[].objective steps[].sweep
    steps[].bound steps[].states steps[].seconds
- line: solve tracking.json --json
  prints: |
    format version solver options status objective bound boundBy.solver boundBy.optimum gap assets periods holdings
    terms.return terms.risk terms.trading metrics.sharpe metrics.profit metrics.volatility metrics.fees
    metrics.trackingError violations binding[].limit binding[].periods seconds secondsToBest seed stopped notes
    details.chosen details.portfoliosPerPeriod details.sweeps details.survivors trace[].seconds trace[].objective
    steps[].sweep steps[].bound steps[].states steps[].seconds
- line: solve graph.txt --input-format gset --json
  prints: |
    format version input.format input.sense solver options status objective bound boundBy.solver boundBy.optimum gap
    bits seconds secondsToBest seed stopped notes details.chosen details.bitStrings details.penalties trace[].seconds
    trace[].objective steps
- line: solve initial.json --solver simulated-bifurcation --json
  prints: |
    format version solver options status objective bound boundBy.solver boundBy.optimum gap assets periods holdings
    terms.return terms.risk terms.trading metrics.sharpe metrics.profit metrics.volatility metrics.fees violations
    binding seconds secondsToBest seed stopped notes details.qubits details.flipAttempts details.flipSeconds
    details.penalties[].weight details.penalties[].centre trace[].seconds trace[].objective steps[].read steps[].sweep
    steps[].energy steps[].seconds
- line: solve dynamic.json --solver vqe --set engine=mps --json
  prints: |
    format version solver options.engine status objective bound boundBy.solver boundBy.optimum gap assets periods
    holdings terms.return terms.risk terms.trading metrics.sharpe metrics.profit metrics.volatility metrics.fees
    violations binding seconds secondsToBest seed stopped notes details.ansatz details.depth details.qubits
    details.states details.parameterCount details.twoQubitGates details.engine details.parts details.bondDimension
    details.training details.iterations details.restarts details.sampling.shots details.sampling.feasibleShare
    details.sampling.lastFeasibleShare details.sampling.bestProbability details.sampling.objective details.uniform.shots
    details.uniform.feasibleShare details.uniform.lastFeasibleShare details.uniform.bestProbability
    details.uniform.objective details.parameters details.penalties[].weight details.penalties[].centre
    details.unentangled.shots details.unentangled.feasibleShare details.unentangled.lastFeasibleShare
    details.unentangled.bestProbability details.unentangled.objective trace[].seconds trace[].objective steps[].restart
    steps[].iteration steps[].energy steps[].seconds
- line: solve dynamic.json --solver mps --set samples=4 --set alternatives=2 --json
  prints: |
    format version solver options.samples options.alternatives status objective bound boundBy.solver boundBy.optimum gap
    assets periods holdings terms.return terms.risk terms.trading metrics.sharpe metrics.profit metrics.volatility
    metrics.fees violations binding seconds secondsToBest seed stopped notes details.form details.sites details.channels
    details.bondDimensions details.anneals[].bondDimension details.anneals[].sweeps details.anneals[].objective
    details.anneals[].seconds details.sampledSweep details.sampledDriver details.entanglement
    details.alternatives[].objective details.alternatives[].probability details.alternatives[].count
    details.alternatives[].holdings trace[].seconds trace[].objective steps[].sweep steps[].driver steps[].energy
    steps[].bondDimension steps[].truncationError steps[].entropy steps[].objective steps[].seconds
- line: score mandate.json mandate.result.json --json
  prints: |
    format version status objective assets periods holdings terms.return terms.risk terms.trading metrics.sharpe
    metrics.profit metrics.volatility metrics.fees violations binding[].limit binding[].periods bound boundBy.solver
    boundBy.optimum gap claim.objective claim.matches notes
- line: plan closes.csv --window 40 --periods 2 --forecasts forecasts.csv --cash 10000 --max-assets 3 --json
  prints: |
    format version solver options status objective bound boundBy.solver boundBy.optimum gap assets periods holdings
    terms.return terms.risk terms.trading metrics.return metrics.sharpe metrics.profit metrics.volatility metrics.fees
    metrics.turnover metrics.cash violations binding[].limit binding[].periods seconds secondsToBest seed stopped notes
    details.chosen details.rounds details.bestRound trace[].seconds trace[].objective steps[].round steps[].seconds
    unfolded.assets unfolded.weights today[].asset today[].current today[].target orders[].asset orders[].shares
    orders[].price orders[].amount orders[].fee
- line: backtest closes.csv --window 40 --period-days 20 --periods 2 --forecasts forecasts.csv --cash 10000 --benchmark index.csv --json
  prints: |
    format version data.source data.synthetic solver seed assets dates weights universe orders[].date orders[].asset
    orders[].shares orders[].price orders[].amount orders[].fee binding conflicts days portfolios[].name
    portfolios[].return portfolios[].volatility portfolios[].sharpe portfolios[].drawdown portfolios[].turnover
    portfolios[].fees portfolios[].equity sharpeDifference.value sharpeDifference.low sharpeDifference.high
    sharpeDifference.confidence sharpeDifference.block sharpeDifference.samples seconds notes
- line: solve initial.json --solver exact --set method=trees --json
  prints: |
    format version solver options.method status objective bound boundBy.solver boundBy.optimum gap assets periods
    holdings terms.return terms.risk terms.trading metrics.sharpe metrics.profit metrics.volatility metrics.fees
    violations binding seconds secondsToBest seed stopped notes details.nodes trace[].seconds trace[].objective
    steps[].iteration steps[].bound steps[].residual steps[].seconds steps[].nodes
- line: solve dynamic.coo --solver iterated-annealing --json
  prints: |
    format version input.format input.sense solver options status objective bound boundBy.solver boundBy.optimum gap
    bits seconds secondsToBest seed stopped notes details.qubits details.flipAttempts details.flipSeconds
    details.penalties trace[].seconds trace[].objective steps[].read steps[].sweep steps[].energy steps[].seconds
