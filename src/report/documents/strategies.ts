import { counted } from '../../core/wording.js';
import type { Performance, StrategyStudy, WindowFigures } from '../../study/allocate-strategies.js';
import { cellText, fixed, percent, type Cell, type Document } from '../document.js';
import { dataLabel } from '../sections/labels.js';
import { boundLine, precise } from '../sections/plan.js';

function windowRows(name: string, figures: WindowFigures | null): Cell[][] {
  if (!figures) return [];
  const row = (who: string, { return: gain, volatility, sharpe }: Performance): Cell[] => [
    `${name}, ${figures.from} to ${figures.to}`,
    who,
    percent(1)(gain),
    percent(1)(volatility),
    fixed(2)(sharpe),
  ];
  return [
    [...row('allocation', figures.allocation), percent(0)(figures.beaten)],
    [...row('median random', figures.random), null],
  ];
}

export function strategiesDocument({
  data,
  passed,
  strategies,
  inSample,
  outOfSample,
  diversification,
  result,
  notes,
}: StrategyStudy): Document {
  const diverse = (value: number): string => cellText(fixed(3)(value));
  return {
    title: `Strategy allocation on ${dataLabel(data)}`,
    data: dataLabel(data),
    summary: [
      `${counted(passed.pair, 'pair')} and ${counted(passed.trend, 'trend')} passed the tests; the best ${strategies.length} are kept.`,
      `${result.solver}: ${result.status}, objective ${precise(result.objective)}. ${boundLine(result)}`,
      `Diversification ${diverse(diversification.allocation)}, against ${diverse(diversification.random)} for the median random portfolio; lower is more diverse.`,
      ...notes,
    ],
    tables: [
      {
        id: 'strategies',
        title: 'Strategies',
        header: ['strategy', 'weight', 'Sharpe in sample', 'Sharpe later'],
        rows: strategies.map(({ name, weight, sharpe, laterSharpe }) => [
          name,
          percent(1)(weight),
          fixed(2)(sharpe),
          fixed(2)(laterSharpe),
        ]),
      },
      {
        id: 'performance',
        title: 'Annualised, after costs, beside 1,000 random portfolios of the same strategies',
        header: ['window', 'portfolio', 'return', 'volatility', 'Sharpe', 'random ones beaten'],
        rows: [...windowRows('in sample', inSample), ...windowRows('out of sample', outOfSample)],
      },
    ],
    notes: result.notes.filter((note) => !/^(Synthetic|Hindsight)/.test(note)),
  };
}
