import type { Values } from './flag.js';
import type { forecastFlags } from './model.js';
import type { solverFlags } from './running.js';

/** The flags that a caution may concern. A command may have any of them. */
export type CautionedValues = Values<typeof forecastFlags & typeof solverFlags> & {
  solver?: string;
  set?: string[];
  dryRun?: boolean;
  solvers?: string[];
  returns?: string;
  orders?: string;
};

const usesCloud = ({ backend, solver = '', solvers = [], set = [] }: CautionedValues): boolean =>
  backend !== undefined || [solver, ...solvers, ...set].some((text) => /dwave|backend/.test(text));

/** Warnings about flags that are allowed, but probably not what the user meant. */
export function cautions(flags: CautionedValues, command: string): string[] {
  const {
    holdings,
    weights,
    dryRun = false,
    model,
    cash,
    orders,
    maxTurnover = 0,
    cashRate = 0,
    returns = 'none',
  } = flags;
  const fee = typeof flags.fee === 'number' ? flags.fee : 0;
  const cases: [boolean, string][] = [
    [holdings !== undefined && weights !== undefined, '--weights has no effect beside --holdings.'],
    [
      dryRun && !usesCloud(flags),
      '--dry-run has no effect without --backend or the solver dwave, so this solves locally.',
    ],
    [
      (model === 'shares' || (cash ?? orders) !== undefined) && returns !== 'none',
      'Returns give prices that start at 100, so these are not the numbers of shares to order.',
    ],
    [
      cash !== undefined && cash > 0 && cash < 1 && holdings === undefined,
      `--cash ${cash} is an amount of money. The share that may stay in cash goes to --cash-weight.`,
    ],
    [cashRate >= 0.5, `--cash-rate ${cashRate} is ${100 * cashRate}%. For ${cashRate}%, write the sign.`],
    [fee >= 0.5, `--fee ${fee} is ${100 * fee}% of each trade. For ${fee}%, write the sign.`],
    [
      // The result of these two says so itself.
      maxTurnover > 2 && command !== 'plan' && command !== 'backtest',
      `--max-turnover ${maxTurnover} has no effect, as turnover cannot pass 200%. For ${maxTurnover}%, write the sign.`,
    ],
  ];
  return cases.flatMap(([applies, caution]) => (applies ? [caution] : []));
}
