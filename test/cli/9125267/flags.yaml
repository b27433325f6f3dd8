# What release 9125267 added to the commands, in the words of commandWords in ../surface.ts. Remove nothing.
play: |
  --port=<value> --no-open --out=<value>
compare: |
  --series=<value> --returns=<value> --returns=net --returns=percent --returns=gross --returns=gross-percent
  --returns=log --returns=none --periods-per-year=<value> --max-assets=<value> --min-weight=<value>
  --max-turnover=<value> --groups=<value> --group-limit=<value> --benchmark=<value>
inspect: |
  1:[argument]... --prices=<value>... --from=<value> --to=<value> --assets=<value> --column=<value> --date-order=<value>
  --date-order=dmy --date-order=mdy --decimal=<value> --decimal=. --decimal=, --sheet=<value> --series=<value>
  --returns=<value> --returns=net --returns=percent --returns=gross --returns=gross-percent --returns=log --returns=none
  --periods-per-year=<value> --max-gap=<value> --narrow --repair-units --json --out=<value>
prepare: |
  --series=<value> --returns=<value> --returns=net --returns=percent --returns=gross --returns=gross-percent
  --returns=log --returns=none --periods-per-year=<value> --max-assets=<value> --min-weight=<value>
  --max-turnover=<value> --groups=<value> --group-limit=<value> --benchmark=<value>
solve: |
  --input-format=<value> --input-format=qs --input-format=coo --input-format=dimod --input-format=qbsolv
  --input-format=or-library --input-format=mqlib --input-format=gset --maximise --instance=<value>
score: |
  --input-format=<value> --input-format=qs --input-format=coo --input-format=dimod --input-format=qbsolv
  --input-format=or-library --input-format=mqlib --input-format=gset --maximise --instance=<value>
convert: |
  --input-format=<value> --input-format=qs --input-format=coo --input-format=dimod --input-format=qbsolv
  --input-format=or-library --input-format=mqlib --input-format=gset --maximise --instance=<value>
backtest: |
  --periods=<value> --shrinkage=<value> --forecasts=<value> --forecast-half-life=<value> --max-assets=<value>
  --min-weight=<value> --max-turnover=<value> --groups=<value> --group-limit=<value> --benchmark=<value>
  --series=<value> --returns=<value> --returns=net --returns=percent --returns=gross --returns=gross-percent
  --returns=log --returns=none --periods-per-year=<value> --orders=<value>
plan: |
  --periods=<value> --shrinkage=<value> --forecasts=<value> --forecast-half-life=<value> --max-assets=<value>
  --min-weight=<value> --max-turnover=<value> --groups=<value> --group-limit=<value> --benchmark=<value>
  --series=<value> --returns=<value> --returns=net --returns=percent --returns=gross --returns=gross-percent
  --returns=log --returns=none --periods-per-year=<value> --orders=<value>
frontier: |
  --series=<value> --returns=<value> --returns=net --returns=percent --returns=gross --returns=gross-percent
  --returns=log --returns=none --periods-per-year=<value>
strategies: |
  --series=<value> --returns=<value> --returns=net --returns=percent --returns=gross --returns=gross-percent
  --returns=log --returns=none --periods-per-year=<value>
time-to-target: |
  --input-format=<value> --input-format=qs --input-format=coo --input-format=dimod --input-format=qbsolv
  --input-format=or-library --input-format=mqlib --input-format=gset --maximise --instance=<value>
ansatze: |
  --input-format=<value> --input-format=qs --input-format=coo --input-format=dimod --input-format=qbsolv
  --input-format=or-library --input-format=mqlib --input-format=gset --maximise --instance=<value>
circuit: |
  --input-format=<value> --input-format=qs --input-format=coo --input-format=dimod --input-format=qbsolv
  --input-format=or-library --input-format=mqlib --input-format=gset --maximise --instance=<value>
