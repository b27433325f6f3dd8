/** One line on each card that uses a term of art, by the card's id. */
export const CAPTIONS: Record<string, string> = {
  dendrogram: 'Assets with like trends join low down. The dashed line cuts the tree into clusters.',
  elbow: 'Past the elbow, which is ringed, one more cluster explains little more.',
  'raw-trends': 'Each line is an asset’s growth since the first date.',
  trends: 'The same lines without their daily noise. Clusters are formed from these.',
  'clusters-table': 'A plan holds a cluster as one asset, split equally among its members.',
  'gap-over-time': 'The gap is how far a solver’s best plan lies above the optimum, or above a bound on it.',
  'standings-table': 'Sharpe is return over volatility. The baseline, myopic, ignores the cost of trading.',
  'dmrg-chain':
    'The solver mps (DMRG) sweeps along a chain of holdings. Entropy is high where it still weighs many plans.',
  holdings: 'The plan: how the budget’s units are spread in each period.',
  convergence: 'The energy is what a solver lowers: the objective, with its penalties or driver.',
  'vqe-convergence': 'VQE tunes the circuit’s angles to lower CVaR, the mean of its lowest energies.',
  shots:
    'A shot is one measurement, and uniform guesses are the control. Shots over or under budget are left out, and so is noise.',
  'sampling-table': 'All the shots taken in training. Feasible ones meet the budget in every period.',
  'ansatze-table':
    'A gap is the distance above the optimum. A gradient variance near 0 is a barren plateau, where training stalls.',
  'today-table': 'The first step of the plan, from the latest prices. This is not investment advice.',
  'orders-table': 'From the latest prices. This is not investment advice.',
  equity: 'A backtest: on each date the plan sees only earlier prices.',
  drawdown: 'How far wealth stood below its highest value so far.',
  'performance-table': 'Sharpe is return over volatility. Turnover is the share of wealth traded in a year.',
  'equity-with-hindsight': 'Hindsight knows the returns to come, so no investor could have earned it.',
};
