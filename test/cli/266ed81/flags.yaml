# The commands of release 266ed81, in the words of commandWords in ../surface.ts. Remove nothing.
tensorfolio: |
  -V --version
compare: |
  1:[argument]... --sizes=<value> --solvers=<value> --prices=<value>... --from=<value> --to=<value> --assets=<value>
  --column=<value> --date-order=<value> --date-order=dmy --date-order=mdy --decimal=<value> --decimal=. --decimal=,
  --sheet=<value> --max-gap=<value> --narrow --repair-units --value-column=<value> --value-sheet=<value>
  --preset=<value> --preset=paper --preset=stiff --risk-aversion=<value> --fee=<value> --clusters=<value> --no-screen
  --smoothing=<value> --period-days=<value> --window=<value> --weights=<value> --linear-fees --market-impact=<value>
  --floor=<value> --ceiling=<value> --ten-five-forty --estimator=<value> --estimator=sample --estimator=ewma
  --estimator=ledoit-wolf --half-life=<value> --expected-returns=<value> --covariance=<value> --time-limit=<value>
  --seed=<value> --threads=<value> --ansatz=<value> --backend=<value> --dry-run --max-jobs=<value>
  --max-device-seconds=<value> --account=<value> --jobs-folder=<value> --set=<value> --json --out=<value>
prepare: |
  1:[argument]... --output=<value> --prices=<value>... --from=<value> --to=<value> --assets=<value> --column=<value>
  --date-order=<value> --date-order=dmy --date-order=mdy --decimal=<value> --decimal=. --decimal=, --sheet=<value>
  --max-gap=<value> --narrow --repair-units --value-column=<value> --value-sheet=<value> --model=<value>
  --model=dynamic --model=frictions --model=shares --model=strategies --size=<value> --preset=<value> --preset=paper
  --preset=stiff --risk-aversion=<value> --fee=<value> --clusters=<value> --no-screen --smoothing=<value>
  --period-days=<value> --window=<value> --weights=<value> --linear-fees --market-impact=<value> --floor=<value>
  --ceiling=<value> --ten-five-forty --estimator=<value> --estimator=sample --estimator=ewma --estimator=ledoit-wolf
  --half-life=<value> --expected-returns=<value> --covariance=<value> --cash=<value> --holdings=<value> --lot=<value>
  --fixed-fee=<value> --ignore-fixed-fees --max-cash=<value> --keep=<value> --hold-out=<value> --bits=<value>
  --sharpe-weight=<value> --budget-weight=<value> --risk=<value> --max-units=<value> --form=<value> --form=paper
  --form=qoblib --periods=<value> --start=<value> --loan-rate=<value> --cash-rate=<value> --capital=<value>
  --max-per-asset=<value>
solve: |
  1:<argument> --solution=<value> --solver=<value> --no-bound --risk=<value> --max-units=<value> --time-limit=<value>
  --seed=<value> --threads=<value> --dry-run --max-jobs=<value> --max-device-seconds=<value> --account=<value>
  --jobs-folder=<value> --ansatz=<value> --backend=<value> --set=<value> --json --out=<value>
score: |
  1:<argument> 2:<argument> --no-bound --decimal=<value> --decimal=. --decimal=, --sheet=<value> --risk=<value>
  --max-units=<value> --json --out=<value>
pareto: |
  1:<argument> --risks=<value> --solver=<value> --no-bound --risk=<value> --max-units=<value> --time-limit=<value>
  --seed=<value> --threads=<value> --dry-run --max-jobs=<value> --max-device-seconds=<value> --account=<value>
  --jobs-folder=<value> --ansatz=<value> --backend=<value> --set=<value> --json --out=<value>
convert: |
  1:<argument> --output=<value> --format=<value> --format=qs --format=coo --format=lp --format=json --risk=<value>
  --max-units=<value>
backtest: |
  1:[argument]... --model=<value> --model=dynamic --model=shares --size=<value> --window=<value> --preset=<value>
  --preset=paper --preset=stiff --risk-aversion=<value> --fee=<value> --clusters=<value> --no-screen
  --smoothing=<value> --period-days=<value> --weights=<value> --linear-fees --market-impact=<value> --floor=<value>
  --ceiling=<value> --ten-five-forty --estimator=<value> --estimator=sample --estimator=ewma --estimator=ledoit-wolf
  --half-life=<value> --expected-returns=<value> --covariance=<value> --cash=<value> --holdings=<value> --lot=<value>
  --fixed-fee=<value> --ignore-fixed-fees --max-cash=<value> --prices=<value>... --from=<value> --to=<value>
  --assets=<value> --column=<value> --date-order=<value> --date-order=dmy --date-order=mdy --decimal=<value>
  --decimal=. --decimal=, --sheet=<value> --max-gap=<value> --narrow --repair-units --value-column=<value>
  --value-sheet=<value> --solver=<value> --time-limit=<value> --seed=<value> --threads=<value> --dry-run
  --max-jobs=<value> --max-device-seconds=<value> --account=<value> --jobs-folder=<value> --ansatz=<value>
  --backend=<value> --set=<value> --json --out=<value>
plan: |
  1:[argument]... --model=<value> --model=dynamic --model=shares --size=<value> --window=<value> --preset=<value>
  --preset=paper --preset=stiff --risk-aversion=<value> --fee=<value> --clusters=<value> --no-screen
  --smoothing=<value> --period-days=<value> --weights=<value> --linear-fees --market-impact=<value> --floor=<value>
  --ceiling=<value> --ten-five-forty --estimator=<value> --estimator=sample --estimator=ewma --estimator=ledoit-wolf
  --half-life=<value> --expected-returns=<value> --covariance=<value> --cash=<value> --holdings=<value> --lot=<value>
  --fixed-fee=<value> --ignore-fixed-fees --max-cash=<value> --prices=<value>... --from=<value> --to=<value>
  --assets=<value> --column=<value> --date-order=<value> --date-order=dmy --date-order=mdy --decimal=<value>
  --decimal=. --decimal=, --sheet=<value> --max-gap=<value> --narrow --repair-units --value-column=<value>
  --value-sheet=<value> --solver=<value> --no-bound --time-limit=<value> --seed=<value> --threads=<value> --dry-run
  --max-jobs=<value> --max-device-seconds=<value> --account=<value> --jobs-folder=<value> --ansatz=<value>
  --backend=<value> --set=<value> --json --out=<value>
run: |
  1:<argument> --out=<value> --queue=<value> --threads=<value> --json
worker: |
  --queue=<value> --threads=<value>
frontier: |
  1:[argument]... --points=<value> --targets=<value> --method=<value> --method=auto --method=exact --method=annealing
  --intensification=<value> --intensification=none --intensification=restart --intensification=best
  --intensification=promising --cycles=<value> --seed=<value> --max-assets=<value> --min-weight=<value> --short=<value>
  --max-buy=<value> --max-sell=<value> --min-buy=<value> --min-sell=<value> --window=<value> --weights=<value>
  --floor=<value> --ceiling=<value> --estimator=<value> --estimator=sample --estimator=ewma --estimator=ledoit-wolf
  --half-life=<value> --expected-returns=<value> --covariance=<value> --prices=<value>... --from=<value> --to=<value>
  --assets=<value> --column=<value> --date-order=<value> --date-order=dmy --date-order=mdy --decimal=<value>
  --decimal=. --decimal=, --sheet=<value> --max-gap=<value> --narrow --repair-units --value-column=<value>
  --value-sheet=<value> --json --out=<value>
strategies: |
  1:[argument]... --fee=<value> --risk-aversion=<value> --estimator=<value> --estimator=sample --estimator=ewma
  --estimator=ledoit-wolf --half-life=<value> --keep=<value> --hold-out=<value> --bits=<value> --sharpe-weight=<value>
  --budget-weight=<value> --prices=<value>... --from=<value> --to=<value> --assets=<value> --column=<value>
  --date-order=<value> --date-order=dmy --date-order=mdy --decimal=<value> --decimal=. --decimal=, --sheet=<value>
  --max-gap=<value> --narrow --repair-units --solver=<value> --no-bound --time-limit=<value> --seed=<value>
  --threads=<value> --dry-run --max-jobs=<value> --max-device-seconds=<value> --account=<value> --jobs-folder=<value>
  --ansatz=<value> --backend=<value> --set=<value> --json --out=<value>
time-to-target: |
  1:<argument> --distance=<value> --target=<value> --trials=<value> --grid=<value> --solver=<value> --risk=<value>
  --max-units=<value> --time-limit=<value> --seed=<value> --threads=<value> --dry-run --max-jobs=<value>
  --max-device-seconds=<value> --account=<value> --jobs-folder=<value> --ansatz=<value> --backend=<value> --set=<value>
  --json --out=<value>
ansatze: |
  1:[argument] --ansatz=<value> --depths=<value> --seeds=<value> --risk=<value> --max-units=<value>
  --time-limit=<value> --seed=<value> --threads=<value> --set=<value> --json --out=<value>
circuit: |
  1:[argument] --ansatz=<value> --depth=<value> --qasm --risk=<value> --max-units=<value>
cloud: |
  1:<argument> 2:[argument] --account=<value> --jobs-folder=<value> --json
data: |
  1:[argument]... --cache=<value> --mirror=<value> --json
solvers: |
  1:[argument] --json
