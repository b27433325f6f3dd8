# The JSON keys of release 266ed81, as keyPaths in ../surface.ts writes them. Remove nothing. Each line is run in a copy
# of test/fixtures/0.1.0-266ed81: `prints` lists the keys of its output, and `stores` those of the files in a folder.
- line: prepare prices.csv --size XS
  prints: |
    format version data.source data.synthetic data.hindsight assets model periods budget bits riskAversion
    tradeCost.quadratic returns covariances
- line: prepare prices.csv --size 3x2x2x4 --assets BOND-01,BOND-02,EQUITY-01 --clusters all --no-screen --floor 25% --ceiling ceilings.csv
  prints: |
    format version data.source data.synthetic data.hindsight assets model periods budget bits riskAversion
    tradeCost.quadratic bands.min bands.max returns covariances
- line: prepare wide.csv --size 17x1x2x20 --clusters all --no-screen --window 5 --period-days 5 --ten-five-forty
  prints: |
    format version data.source data.synthetic data.hindsight assets model periods budget bits riskAversion
    tradeCost.quadratic tenFiveForty returns covariances
- line: prepare prices.csv --size 3x2x2x4 --preset stiff --linear-fees
  prints: |
    format version data.source data.synthetic data.hindsight assets model periods budget bits riskAversion
    tradeCost.quadratic tradeCost.linear returns covariances
- line: prepare prices.csv --size 3x2x2x4 --market-impact 0.01
  prints: |
    format version data.source data.synthetic data.hindsight assets model periods budget bits riskAversion
    tradeCost.quadratic marketImpact returns covariances
- line: prepare prices.csv --size 2x2x2x4 --no-screen --estimator ledoit-wolf
  prints: |
    format version data.source data.synthetic data.hindsight assets model periods members budget bits riskAversion
    tradeCost.quadratic returns covariances
- line: prepare prices.csv --size 3x2x2x4 --weights weights.csv
  prints: |
    format version data.source data.synthetic data.hindsight assets model periods budget bits riskAversion
    tradeCost.quadratic initial returns covariances
- line: prepare prices.csv --assets BOND-01,BOND-02,EQUITY-01 --model frictions --risk 1e-4 --max-units 3 --periods 2
  prints: |
    format version data.source data.synthetic data.hindsight assets model form periods riskWeight maxUnits maxPerAsset
    capital minNet unitValue fee loanRate cashRate prices covariances
- line: prepare prices.csv --assets BOND-01,BOND-02,EQUITY-01 --model frictions --form qoblib --risk 1e-4 --max-units 4 --periods 2
  prints: |
    format version data.source data.synthetic data.hindsight assets model form periods riskWeight maxUnits maxPerAsset
    capital minNet unitValue fee loanRate cashRate prices covariances
- line: prepare prices.csv --assets BOND-01,BOND-02,EQUITY-01 --model shares --cash 1000
  prints: |
    format version data.source data.synthetic data.hindsight assets model date cash riskAversion fee fixedFee
    ignoreFixedFees prices lots returns covariance
- line: prepare prices.csv --assets BOND-01,BOND-02,EQUITY-01 --model shares --cash 500 --holdings holdings.csv --fee 0.1% --fixed-fee 1
  prints: |
    format version data.source data.synthetic data.hindsight assets model date cash riskAversion fee fixedFee
    ignoreFixedFees prices lots initial returns covariance
- line: prepare prices.csv --model strategies --keep 3 --bits 2
  prints: |
    format version data.source data.synthetic data.hindsight assets model date bits sharpeWeight riskAversion sharpes
    covariance
- line: convert frictions.json --format json
  prints: |
    format version data.source data.synthetic data.hindsight assets model form periods riskWeight maxUnits maxPerAsset
    capital minNet unitValue fee loanRate cashRate prices covariances
- line: compare prices.csv --sizes XS --solvers exact,mps,discrete-annealing --set mps.sweeps=3 --json
  prints: |
    format version data.source data.synthetic data.assets data.from data.to model seed notes columns[].size
    columns[].assets columns[].periods columns[].qubits columns[].bound.value columns[].bound.solver
    columns[].bound.optimum clustering.assets clustering.clusterOf clustering.merges[].left clustering.merges[].right
    clustering.merges[].height clustering.curve clustering.elbow clustering.dates clustering.trends rows[].solver
    rows[].label cells[].size cells[].solver cells[].outcome cells[].result.format cells[].result.version
    cells[].result.solver cells[].result.status cells[].result.objective cells[].result.bound
    cells[].result.boundBy.solver cells[].result.boundBy.optimum cells[].result.gap cells[].result.assets
    cells[].result.periods cells[].result.holdings cells[].result.terms.return cells[].result.terms.risk
    cells[].result.terms.trading cells[].result.metrics.sharpe cells[].result.metrics.profit
    cells[].result.metrics.volatility cells[].result.metrics.fees cells[].result.violations cells[].result.seconds
    cells[].result.secondsToBest cells[].result.seed cells[].result.stopped cells[].result.notes
    cells[].result.trace[].seconds cells[].result.trace[].objective cells[].result.details.portfoliosPerPeriod
    cells[].result.details.sweeps cells[].result.details.survivors cells[].result.options.sweeps
    cells[].result.details.form cells[].result.details.sites cells[].result.details.channels
    cells[].result.details.bondDimensions cells[].result.steps[].sweep cells[].result.steps[].driver
    cells[].result.steps[].energy cells[].result.steps[].bondDimension cells[].result.steps[].truncationError
    cells[].result.steps[].entropy cells[].result.steps[].objective cells[].result.steps[].seconds cells[].reason
- line: compare --to 2015-04-01 --solvers exact --json
  prints: |
    format version data.source data.synthetic data.assets data.from data.to model seed notes columns[].size
    columns[].assets columns[].periods columns[].qubits columns[].bound.value columns[].bound.solver
    columns[].bound.optimum columns[].reason clustering.assets clustering.clusterOf clustering.merges[].left
    clustering.merges[].right clustering.merges[].height clustering.curve clustering.elbow clustering.dates
    clustering.trends rows[].solver rows[].label cells[].size cells[].solver cells[].outcome cells[].result.format
    cells[].result.version cells[].result.solver cells[].result.options cells[].result.status cells[].result.objective
    cells[].result.bound cells[].result.boundBy.solver cells[].result.boundBy.optimum cells[].result.gap
    cells[].result.assets cells[].result.periods cells[].result.holdings cells[].result.terms.return
    cells[].result.terms.risk cells[].result.terms.trading cells[].result.metrics.sharpe cells[].result.metrics.profit
    cells[].result.metrics.volatility cells[].result.metrics.fees cells[].result.violations
    cells[].result.unfolded.assets cells[].result.unfolded.weights cells[].result.seconds cells[].result.secondsToBest
    cells[].result.seed cells[].result.stopped cells[].result.notes cells[].result.trace[].seconds
    cells[].result.trace[].objective cells[].result.steps cells[].result.details.portfoliosPerPeriod
    cells[].result.details.sweeps cells[].result.details.survivors cells[].reason
- line: solve clusters.json --json
  prints: |
    format version solver options status objective bound boundBy.solver boundBy.optimum gap assets periods holdings
    terms.return terms.risk terms.trading metrics.sharpe metrics.profit metrics.volatility metrics.fees violations
    unfolded.assets unfolded.weights seconds secondsToBest seed stopped notes details.chosen
    details.portfoliosPerPeriod details.sweeps details.survivors trace[].seconds trace[].objective steps
- line: solve frictions.json --json
  prints: |
    format version solver options status objective bound boundBy.solver boundBy.optimum gap assets periods holdings
    terms.return terms.risk terms.trading terms.liquidation terms.loan terms.interest metrics.profit metrics.volatility
    metrics.sharpe metrics.fees violations seconds secondsToBest seed stopped notes details.chosen
    details.portfoliosPerPeriod details.sweeps details.survivors trace[].seconds trace[].objective steps
- line: solve shares-held.json --json
  prints: |
    format version solver options status objective bound boundBy.solver boundBy.optimum gap assets periods holdings
    terms.return terms.risk terms.fees metrics.return metrics.volatility metrics.sharpe metrics.fees metrics.cash
    violations orders[].asset orders[].shares orders[].price orders[].amount orders[].fee seconds secondsToBest seed
    stopped notes details.chosen details.portfoliosPerPeriod details.sweeps details.survivors trace[].seconds
    trace[].objective steps
- line: solve strategies.json --json
  prints: |
    format version solver options status objective bound boundBy.solver boundBy.optimum gap assets periods holdings
    terms.sharpe terms.risk metrics.return metrics.volatility metrics.sharpe metrics.diversification violations seconds
    secondsToBest seed stopped notes details.chosen details.portfoliosPerPeriod details.sweeps details.survivors
    trace[].seconds trace[].objective steps
- line: solve dynamic.coo --json
  prints: |
    format version solver options status objective bound boundBy.solver boundBy.optimum gap bits seconds secondsToBest
    seed stopped notes details.chosen details.bitStrings details.penalties trace[].seconds trace[].objective steps
- line: solve initial.json --solver myopic --json
  prints: |
    format version solver options status objective bound boundBy.solver boundBy.optimum gap assets periods holdings
    terms.return terms.risk terms.trading metrics.sharpe metrics.profit metrics.volatility metrics.fees violations
    seconds secondsToBest seed stopped notes details trace[].seconds trace[].objective steps
- line: solve initial.json --solver exhaustive --json
  prints: |
    format version solver options status objective bound boundBy.solver boundBy.optimum gap assets periods holdings
    terms.return terms.risk terms.trading metrics.sharpe metrics.profit metrics.volatility metrics.fees violations
    seconds secondsToBest seed stopped notes details.trajectories trace[].seconds trace[].objective steps
- line: solve initial.json --solver exact --json
  prints: |
    format version solver options status objective bound boundBy.solver boundBy.optimum gap assets periods holdings
    terms.return terms.risk terms.trading metrics.sharpe metrics.profit metrics.volatility metrics.fees violations
    seconds secondsToBest seed stopped notes details.portfoliosPerPeriod details.sweeps details.survivors
    trace[].seconds trace[].objective steps
- line: solve initial.json --solver pooled-search --json
  prints: |
    format version solver options status objective bound boundBy.solver boundBy.optimum gap assets periods holdings
    terms.return terms.risk terms.trading metrics.sharpe metrics.profit metrics.volatility metrics.fees violations
    seconds secondsToBest seed stopped notes details.rounds details.bestRound trace[].seconds trace[].objective
    steps[].round steps[].seconds
- line: solve initial.json --solver relaxation --json
  prints: |
    format version solver options status objective bound boundBy.solver boundBy.optimum gap assets periods holdings
    terms.return terms.risk terms.trading metrics.sharpe metrics.profit metrics.volatility metrics.fees violations
    seconds secondsToBest seed stopped notes details.iterations details.converged details.continuousObjective
    details.continuousHoldings trace[].seconds trace[].objective steps[].iteration steps[].bound steps[].residual
    steps[].seconds
- line: solve initial.json --solver branch-and-bound --json
  prints: |
    format version solver options status objective bound boundBy.solver boundBy.optimum gap assets periods holdings
    terms.return terms.risk terms.trading metrics.sharpe metrics.profit metrics.volatility metrics.fees violations
    seconds secondsToBest seed stopped notes details.nodes details.open trace[].seconds trace[].objective steps
- line: solve initial.json --solver mps --json
  prints: |
    format version solver options status objective bound boundBy.solver boundBy.optimum gap assets periods holdings
    terms.return terms.risk terms.trading metrics.sharpe metrics.profit metrics.volatility metrics.fees violations
    seconds secondsToBest seed stopped notes details.form details.sites details.channels details.bondDimensions
    trace[].seconds trace[].objective steps[].sweep steps[].driver steps[].energy steps[].bondDimension
    steps[].truncationError steps[].entropy steps[].objective steps[].seconds
- line: solve initial.json --solver vqe --json
  prints: |
    format version solver options status objective bound boundBy.solver boundBy.optimum gap assets periods holdings
    terms.return terms.risk terms.trading metrics.sharpe metrics.profit metrics.volatility metrics.fees violations
    seconds secondsToBest seed stopped notes details.qubits details.states details.parameterCount details.twoQubitGates
    details.sampling.shots details.sampling.feasibleShare details.sampling.bestProbability details.sampling.objective
    details.uniform.shots details.uniform.feasibleShare details.uniform.bestProbability details.uniform.objective
    details.parameters details.penalties[].weight details.penalties[].centre trace[].seconds trace[].objective
    steps[].restart steps[].iteration steps[].energy steps[].seconds
- line: solve initial.json --solver vqe-constrained --json
  prints: |
    format version solver options status objective bound boundBy.solver boundBy.optimum gap assets periods holdings
    terms.return terms.risk terms.trading metrics.sharpe metrics.profit metrics.volatility metrics.fees violations
    seconds secondsToBest seed stopped notes details.qubits details.sampling.shots details.sampling.feasibleShare
    details.sampling.bestProbability details.sampling.objective details.uniform.shots details.uniform.feasibleShare
    details.uniform.bestProbability details.uniform.objective trace[].seconds trace[].objective steps[].period
    steps[].energy steps[].bestProbability steps[].seconds
- line: solve initial.json --solver qaoa --json
  prints: |
    format version solver options status objective bound boundBy.solver boundBy.optimum gap assets periods holdings
    terms.return terms.risk terms.trading metrics.sharpe metrics.profit metrics.volatility metrics.fees violations
    seconds secondsToBest seed stopped notes details.qubits details.states details.parameterCount details.twoQubitGates
    details.sampling.shots details.sampling.feasibleShare details.sampling.bestProbability details.sampling.objective
    details.uniform.shots details.uniform.feasibleShare details.uniform.bestProbability details.uniform.objective
    details.parameters details.penalties[].weight details.penalties[].centre trace[].seconds trace[].objective
    steps[].restart steps[].iteration steps[].energy steps[].seconds
- line: solve initial.json --solver annealing --json
  prints: |
    format version solver options status objective bound boundBy.solver boundBy.optimum gap assets periods holdings
    terms.return terms.risk terms.trading metrics.sharpe metrics.profit metrics.volatility metrics.fees violations
    seconds secondsToBest seed stopped notes details.qubits details.flipAttempts details.flipSeconds
    details.penalties[].weight details.penalties[].centre trace[].seconds trace[].objective steps[].read steps[].sweep
    steps[].temperature steps[].energy steps[].seconds
- line: solve initial.json --solver digital-annealing --json
  prints: |
    format version solver options status objective bound boundBy.solver boundBy.optimum gap assets periods holdings
    terms.return terms.risk terms.trading metrics.sharpe metrics.profit metrics.volatility metrics.fees violations
    seconds secondsToBest seed stopped notes details.qubits details.flipAttempts details.flipSeconds
    details.penalties[].weight details.penalties[].centre trace[].seconds trace[].objective steps[].read steps[].sweep
    steps[].temperature steps[].energy steps[].seconds
- line: solve initial.json --solver quantum-annealing --json
  prints: |
    format version solver options status objective bound boundBy.solver boundBy.optimum gap assets periods holdings
    terms.return terms.risk terms.trading metrics.sharpe metrics.profit metrics.volatility metrics.fees violations
    seconds secondsToBest seed stopped notes details.qubits details.flipAttempts details.flipSeconds
    details.penalties[].weight details.penalties[].centre trace[].seconds trace[].objective steps[].read steps[].sweep
    steps[].temperature steps[].energy steps[].seconds
- line: solve initial.json --solver bulk-search --json
  prints: |
    format version solver options status objective bound boundBy.solver boundBy.optimum gap assets periods holdings
    terms.return terms.risk terms.trading metrics.sharpe metrics.profit metrics.volatility metrics.fees violations
    seconds secondsToBest seed stopped notes details.qubits details.batches details.successes.random-min
    details.successes.random details.successes.max-min details.successes.one details.successes.zero
    details.penalties[].weight details.penalties[].centre trace[].seconds trace[].objective steps[].batch
    steps[].energy steps[].seconds
- line: solve shares.json --solver discrete-annealing --json
  prints: |
    format version solver options status objective bound boundBy.solver boundBy.optimum gap assets periods holdings
    terms.return terms.risk terms.fees metrics.return metrics.volatility metrics.sharpe metrics.fees metrics.cash
    violations orders[].asset orders[].shares orders[].price orders[].amount orders[].fee seconds secondsToBest seed
    stopped notes details.runs details.steps trace[].seconds trace[].objective steps[].iteration steps[].bound
    steps[].residual steps[].seconds steps[].run steps[].objective
- line: solve initial.json --solver hybrid --json
  prints: |
    format version solver options status objective bound boundBy.solver boundBy.optimum gap assets periods holdings
    terms.return terms.risk terms.trading metrics.sharpe metrics.profit metrics.volatility metrics.fees violations
    seconds secondsToBest seed stopped notes details.rounds details.subproblems details.largestSubproblem
    details.penalties[].weight details.penalties[].centre trace[].seconds trace[].objective steps[].round
    steps[].energy steps[].seconds
- line: solve dynamic.json --solver dwave --jobs-folder new --json
  prints: |
    format version solver options status objective bound boundBy.solver boundBy.optimum gap assets periods holdings
    terms.return terms.risk terms.trading metrics.sharpe metrics.profit metrics.volatility metrics.fees violations
    seconds secondsToBest seed stopped notes details.qubits details.leapSolver details.job details.timeLimit
    details.chargedSeconds details.penalties[].weight details.penalties[].centre trace[].seconds trace[].objective
    steps
  stores:
    new: |
      format version service summary created tag id
- line: solve dynamic.json --solver vqe --backend ibm:heron --jobs-folder new --json
  prints: |
    format version solver options.backend status objective bound boundBy.solver boundBy.optimum gap assets periods
    holdings terms.return terms.risk terms.trading metrics.sharpe metrics.profit metrics.volatility metrics.fees
    violations seconds secondsToBest seed stopped notes details.qubits details.states details.parameterCount
    details.twoQubitGates details.sampling.shots details.sampling.feasibleShare details.sampling.bestProbability
    details.sampling.objective details.uniform.shots details.uniform.feasibleShare details.uniform.bestProbability
    details.uniform.objective details.parameters details.penalties[].weight details.penalties[].centre trace[].seconds
    trace[].objective steps[].restart steps[].iteration steps[].energy steps[].seconds
  stores:
    new: |
      format version service summary created tag id
- line: solve dynamic.json --solver dwave --dry-run --json
  prints: |
    url body[].solver.name body[].type body[].params.time_limit uploadBytes
- line: solve dynamic.json --solver vqe --backend ibm:heron --dry-run --json
  prints: |
    url body.program_id body.backend body.cost body.params.version body.params.support_qiskit body.params.pubs
- line: score clusters.json clusters.result.json --json
  prints: |
    format version status objective assets periods holdings terms.return terms.risk terms.trading metrics.sharpe
    metrics.profit metrics.volatility metrics.fees violations unfolded.assets unfolded.weights bound boundBy.solver
    boundBy.optimum gap claim.objective claim.matches notes
- line: score shares.json shares.result.json --json
  prints: |
    format version status objective assets periods holdings terms.return terms.risk terms.fees metrics.return
    metrics.volatility metrics.sharpe metrics.fees metrics.cash violations orders[].asset orders[].shares
    orders[].price orders[].amount orders[].fee bound boundBy.solver boundBy.optimum gap claim.objective claim.matches
    notes
- line: score qoblib.json qoblib.sol --max-units 1 --json
  prints: |
    format version status objective assets periods holdings terms.return terms.risk terms.trading terms.liquidation
    terms.loan terms.interest metrics.profit metrics.volatility metrics.sharpe metrics.fees violations[].period
    violations[].limit violations[].value violations[].min violations[].max bound boundBy.solver boundBy.optimum gap
    claim.objective claim.matches notes
- line: score dynamic.json dynamic.bits --json
  prints: |
    format version status objective assets periods holdings terms.return terms.risk terms.trading metrics.sharpe
    metrics.profit metrics.volatility metrics.fees violations bound boundBy.solver boundBy.optimum gap energy claim
    notes
- line: score dynamic.qs dynamic.bits --json
  prints: |
    format version status objective bits bound boundBy.solver boundBy.optimum gap energy claim notes
- line: pareto frictions.json --risks 0,1e-4 --json
  prints: |
    format version model data.source data.synthetic data.hindsight points[].risk points[].dominated
    points[].result.format points[].result.version points[].result.solver points[].result.options
    points[].result.status points[].result.objective points[].result.bound points[].result.boundBy.solver
    points[].result.boundBy.optimum points[].result.gap points[].result.assets points[].result.periods
    points[].result.holdings points[].result.terms.return points[].result.terms.risk points[].result.terms.trading
    points[].result.terms.liquidation points[].result.terms.loan points[].result.terms.interest
    points[].result.metrics.profit points[].result.metrics.volatility points[].result.metrics.sharpe
    points[].result.metrics.fees points[].result.violations points[].result.seconds points[].result.secondsToBest
    points[].result.seed points[].result.stopped points[].result.notes points[].result.details.chosen
    points[].result.details.portfoliosPerPeriod points[].result.details.sweeps points[].result.details.survivors
    points[].result.trace[].seconds points[].result.trace[].objective points[].result.steps[].sweep
    points[].result.steps[].bound points[].result.steps[].states points[].result.steps[].seconds notes
- line: backtest prices.csv --size 2x2x2x4 --window 60 --json
  prints: |
    format version data.source data.synthetic solver seed assets dates weights days portfolios[].name
    portfolios[].return portfolios[].volatility portfolios[].sharpe portfolios[].drawdown portfolios[].turnover
    portfolios[].fees portfolios[].equity seconds notes
- line: backtest prices.csv --model shares --cash 1000 --window 120 --json
  prints: |
    format version data.source data.synthetic solver seed assets dates weights days portfolios[].name
    portfolios[].return portfolios[].volatility portfolios[].sharpe portfolios[].drawdown portfolios[].turnover
    portfolios[].fees portfolios[].equity seconds notes
- line: plan prices.csv --size 2x2x2x4 --window 60 --holdings holdings.csv --json
  prints: |
    format version solver options status objective bound boundBy.solver boundBy.optimum gap assets periods holdings
    terms.return terms.risk terms.trading metrics.sharpe metrics.profit metrics.volatility metrics.fees violations
    unfolded.assets unfolded.weights seconds secondsToBest seed stopped notes details.chosen
    details.portfoliosPerPeriod details.sweeps details.survivors trace[].seconds trace[].objective steps today[].asset
    today[].current today[].target
- line: plan prices.csv --model shares --cash 1000 --window 60 --json
  prints: |
    format version solver options status objective bound boundBy.solver boundBy.optimum gap assets periods holdings
    terms.return terms.risk terms.fees metrics.return metrics.volatility metrics.sharpe metrics.fees metrics.cash
    violations orders[].asset orders[].shares orders[].price orders[].amount orders[].fee seconds secondsToBest seed
    stopped notes details.chosen details.portfoliosPerPeriod details.sweeps details.survivors trace[].seconds
    trace[].objective steps
- line: run solve.yaml --out new --json
  prints: |
    format version name counts.cells counts.reused counts.computed counts.failed counts.missing rows[].labels.data
    rows[].labels.solver rows[].cells rows[].answered rows[].figures.objective.median rows[].figures.objective.min
    rows[].figures.objective.max rows[].figures.gap.median rows[].figures.gap.min rows[].figures.gap.max
    rows[].figures.sharpe.median rows[].figures.sharpe.min rows[].figures.sharpe.max rows[].figures.profit.median
    rows[].figures.profit.min rows[].figures.profit.max rows[].figures.volatility.median rows[].figures.volatility.min
    rows[].figures.volatility.max rows[].figures.fees.median rows[].figures.fees.min rows[].figures.fees.max
    rows[].figures.seconds.median rows[].figures.seconds.min rows[].figures.seconds.max rows[].reasons notes
  stores:
    new/cells: |
      format version hash release cell.task cell.source cell.model.size cell.model.preset cell.solver cell.seed outcome
      output.format output.version output.solver output.status output.objective output.bound output.boundBy.solver
      output.boundBy.optimum output.gap output.assets output.periods output.holdings output.terms.return
      output.terms.risk output.terms.trading output.metrics.sharpe output.metrics.profit output.metrics.volatility
      output.metrics.fees output.violations output.unfolded.assets output.unfolded.weights output.seconds
      output.secondsToBest output.seed output.stopped output.notes output.details.portfoliosPerPeriod
      output.details.sweeps output.details.survivors output.trace[].seconds output.trace[].objective figures.objective
      figures.gap figures.sharpe figures.profit figures.volatility figures.fees figures.seconds cell.options.sweeps
      output.options.sweeps output.details.form output.details.sites output.details.channels
      output.details.bondDimensions output.steps[].sweep output.steps[].driver output.steps[].energy
      output.steps[].bondDimension output.steps[].truncationError output.steps[].entropy output.steps[].objective
      output.steps[].seconds
- line: run time-to-target.yaml --out new --json
  prints: |
    format version name counts.cells counts.reused counts.computed counts.failed counts.missing rows[].labels.data
    rows[].labels.solver rows[].cells rows[].answered rows[].figures.seconds_to_target.median
    rows[].figures.seconds_to_target.min rows[].figures.seconds_to_target.max rows[].reasons notes
  stores:
    new/cells: |
      format version hash release cell.task cell.source cell.model.model cell.model.cash cell.solver cell.options.runs
      cell.seed cell.target.distance cell.target.trials cell.target.grid.cN outcome output.format output.version
      output.solver output.target output.bound.value output.bound.solver output.bound.optimum output.trials
      output.points[].options.runs output.points[].options.cN output.points[].success output.points[].trialSeconds
      output.points[].seconds output.seconds output.notes figures.seconds_to_target
- line: run frontier.yaml --out new --json
  prints: |
    format version name counts.cells counts.reused counts.computed counts.failed counts.missing rows[].labels.data
    rows[].cells rows[].answered rows[].figures.points.median rows[].figures.points.min rows[].figures.points.max
    rows[].figures.gap.median rows[].figures.gap.min rows[].figures.gap.max rows[].figures.seconds.median
    rows[].figures.seconds.min rows[].figures.seconds.max rows[].reasons notes
  stores:
    new/cells: |
      format version hash release cell.task cell.source cell.model.points cell.model.maxAssets cell.solver cell.options
      cell.seed outcome output.format output.version output.data.source output.data.synthetic output.method
      output.assets output.points[].return output.points[].variance output.points[].weights output.points[].status
      output.points[].bound output.unreached output.seconds output.notes figures.points figures.gap figures.seconds
- line: run backtest.yaml --out new --json
  prints: |
    format version name counts.cells counts.reused counts.computed counts.failed counts.missing rows[].labels.data
    rows[].labels.solver rows[].cells rows[].answered rows[].figures.return.median rows[].figures.return.min
    rows[].figures.return.max rows[].figures.volatility.median rows[].figures.volatility.min
    rows[].figures.volatility.max rows[].figures.sharpe.median rows[].figures.sharpe.min rows[].figures.sharpe.max
    rows[].figures.drawdown.median rows[].figures.drawdown.min rows[].figures.drawdown.max
    rows[].figures.turnover.median rows[].figures.turnover.min rows[].figures.turnover.max rows[].figures.fees.median
    rows[].figures.fees.min rows[].figures.fees.max rows[].figures.seconds.median rows[].figures.seconds.min
    rows[].figures.seconds.max rows[].reasons notes
  stores:
    new/cells: |
      format version hash release cell.task cell.source cell.model.size cell.model.window cell.model.periodDays
      cell.solver cell.options cell.seed outcome output.format output.version output.data.source output.data.synthetic
      output.solver output.seed output.assets output.dates output.weights output.days output.portfolios[].name
      output.portfolios[].return output.portfolios[].volatility output.portfolios[].sharpe output.portfolios[].drawdown
      output.portfolios[].turnover output.portfolios[].fees output.portfolios[].equity output.seconds output.notes
      figures.return figures.volatility figures.sharpe figures.drawdown figures.turnover figures.fees figures.seconds
- line: run strategies.yaml --out new --json
  prints: |
    format version name counts.cells counts.reused counts.computed counts.failed counts.missing rows[].labels.data
    rows[].labels.solver rows[].cells rows[].answered rows[].figures.objective.median rows[].figures.objective.min
    rows[].figures.objective.max rows[].figures.gap.median rows[].figures.gap.min rows[].figures.gap.max
    rows[].figures.Sharpe_in_sample.median rows[].figures.Sharpe_in_sample.min rows[].figures.Sharpe_in_sample.max
    rows[].figures.Sharpe_later.median rows[].figures.Sharpe_later.min rows[].figures.Sharpe_later.max
    rows[].figures.diversification.median rows[].figures.diversification.min rows[].figures.diversification.max
    rows[].figures.seconds.median rows[].figures.seconds.min rows[].figures.seconds.max rows[].reasons notes
  stores:
    new/cells: |
      format version hash release cell.task cell.source cell.model.keep cell.model.bits cell.solver cell.options
      cell.seed outcome output.format output.version output.data.source output.data.synthetic output.passed.pair
      output.passed.trend output.strategies[].name output.strategies[].figures.statistic
      output.strategies[].figures.hedge output.strategies[].figures.hurst output.strategies[].figures.halfLife
      output.strategies[].weight output.strategies[].sharpe output.strategies[].laterSharpe output.inSample.from
      output.inSample.to output.inSample.allocation.return output.inSample.allocation.volatility
      output.inSample.allocation.sharpe output.inSample.random.return output.inSample.random.volatility
      output.inSample.random.sharpe output.inSample.beaten output.outOfSample.from output.outOfSample.to
      output.outOfSample.allocation.return output.outOfSample.allocation.volatility
      output.outOfSample.allocation.sharpe output.outOfSample.random.return output.outOfSample.random.volatility
      output.outOfSample.random.sharpe output.outOfSample.beaten output.diversification.allocation
      output.diversification.random output.result.format output.result.version output.result.solver
      output.result.options output.result.status output.result.objective output.result.bound
      output.result.boundBy.solver output.result.boundBy.optimum output.result.gap output.result.assets
      output.result.periods output.result.holdings output.result.terms.sharpe output.result.terms.risk
      output.result.metrics.return output.result.metrics.volatility output.result.metrics.sharpe
      output.result.metrics.diversification output.result.violations output.result.seconds output.result.secondsToBest
      output.result.seed output.result.stopped output.result.notes output.result.details.portfoliosPerPeriod
      output.result.details.sweeps output.result.details.survivors output.result.trace[].seconds
      output.result.trace[].objective output.result.steps output.notes figures.objective figures.gap
      figures.Sharpe_in_sample figures.Sharpe_later figures.diversification figures.seconds
- line: run ansatz.yaml --out new --json
  prints: |
    format version name counts.cells counts.reused counts.computed counts.failed counts.missing rows[].labels.data
    rows[].labels.solver rows[].cells rows[].answered rows[].figures.objective.median rows[].figures.objective.min
    rows[].figures.objective.max rows[].figures.gap.median rows[].figures.gap.min rows[].figures.gap.max
    rows[].figures.sharpe.median rows[].figures.sharpe.min rows[].figures.sharpe.max rows[].figures.profit.median
    rows[].figures.profit.min rows[].figures.profit.max rows[].figures.volatility.median rows[].figures.volatility.min
    rows[].figures.volatility.max rows[].figures.fees.median rows[].figures.fees.min rows[].figures.fees.max
    rows[].figures.seconds.median rows[].figures.seconds.min rows[].figures.seconds.max rows[].reasons notes
  stores:
    new/cells: |
      format version hash release cell.task cell.source cell.model cell.solver cell.options.iterations
      cell.options.restarts cell.options.depth cell.seed outcome output.format output.version output.solver
      output.options.iterations output.options.restarts output.options.depth output.status output.objective
      output.bound output.boundBy.solver output.boundBy.optimum output.gap output.assets output.periods output.holdings
      output.terms.return output.terms.risk output.terms.trading output.metrics.sharpe output.metrics.profit
      output.metrics.volatility output.metrics.fees output.violations output.seconds output.secondsToBest output.seed
      output.stopped output.notes output.details.qubits output.details.states output.details.parameterCount
      output.details.twoQubitGates output.details.sampling.shots output.details.sampling.feasibleShare
      output.details.sampling.bestProbability output.details.sampling.objective output.details.uniform.shots
      output.details.uniform.feasibleShare output.details.uniform.bestProbability output.details.uniform.objective
      output.details.parameters output.details.penalties[].weight output.details.penalties[].centre
      output.trace[].seconds output.trace[].objective output.steps[].restart output.steps[].iteration
      output.steps[].energy output.steps[].seconds figures.objective figures.gap figures.sharpe figures.profit
      figures.volatility figures.fees figures.seconds cell.options.ansatz.qasm output.options.ansatz.qasm
- line: frontier prices.csv --points 3 --max-assets 2 --json
  prints: |
    format version data.source data.synthetic method assets points[].return points[].variance points[].weights
    points[].status points[].bound unreached seconds notes
- line: frontier or-library.txt --points 2 --json
  prints: |
    format version data.source data.synthetic method assets points[].return points[].variance points[].weights
    points[].status points[].bound unreached seconds notes
- line: strategies prices.csv --keep 3 --bits 2 --json
  prints: |
    format version data.source data.synthetic passed.pair passed.trend strategies[].name strategies[].figures.statistic
    strategies[].figures.hedge strategies[].figures.hurst strategies[].figures.halfLife strategies[].weight
    strategies[].sharpe strategies[].laterSharpe inSample.from inSample.to inSample.allocation.return
    inSample.allocation.volatility inSample.allocation.sharpe inSample.random.return inSample.random.volatility
    inSample.random.sharpe inSample.beaten outOfSample.from outOfSample.to outOfSample.allocation.return
    outOfSample.allocation.volatility outOfSample.allocation.sharpe outOfSample.random.return
    outOfSample.random.volatility outOfSample.random.sharpe outOfSample.beaten diversification.allocation
    diversification.random result.format result.version result.solver result.options result.status result.objective
    result.bound result.boundBy.solver result.boundBy.optimum result.gap result.assets result.periods result.holdings
    result.terms.sharpe result.terms.risk result.metrics.return result.metrics.volatility result.metrics.sharpe
    result.metrics.diversification result.violations result.seconds result.secondsToBest result.seed result.stopped
    result.notes result.details.chosen result.details.portfoliosPerPeriod result.details.sweeps
    result.details.survivors result.trace[].seconds result.trace[].objective result.steps notes
- line: time-to-target dynamic.json --solver annealing --trials 2 --grid sweeps=20,40 --json
  prints: |
    format version solver target bound.value bound.solver bound.optimum trials points[].options.sweeps points[].success
    points[].trialSeconds points[].seconds seconds notes
- line: ansatze dynamic.json --ansatz real-amplitudes --depths 1 --seeds 1 --json
  prints: |
    format version qubits reference.objective reference.proven seeds notes rows[].ansatz rows[].depth rows[].parameters
    rows[].twoQubitGates rows[].gap rows[].uniformGap rows[].feasibleShare rows[].optimumProbability
    rows[].gradientVariance rows[].seconds
- line: cloud ibm --json
  prints: |
    [].name [].status [].queue [].qubits
- line: cloud dwave --json
  prints: |
    [].name [].status
- line: cloud jobs --jobs-folder jobs --json
  prints: |
    [].key [].format [].version [].service [].summary [].created [].tag [].id
- line: data --cache new --json
  prints: |
    [].name [].what [].credit [].terms [].origin [].files[].path [].files[].checksum [].path [].cached
- line: solvers --json
  prints: |
    [].name [].summary [].options[].name [].options[].description [].options[].default [].options[].choices
