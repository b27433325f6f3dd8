// `vqe-constrained` on one thread, on stiff problems from five markets. Each control has as many shots, joined in the
// same way, and the times include them.
import { off, UNSEEN_MARKETS, unseenProblem } from './circuit-problems.js';
import { table, time } from './print.js';
import { solved } from './run.js';

export default async function run(): Promise<void> {
  const row = table(['Problem', 'Off', 'Shots', 'Time', 'Beside: no entangling gates', 'Beside: uniform']);
  const ahead: boolean[] = [];
  for (const market of UNSEEN_MARKETS) {
    for (const name of ['xl-stiff', 'xxl-stiff']) {
      const { path, gap } = await unseenProblem(market, name);
      const { seconds, details } = solved(path, 'vqe-constrained', '--threads', 1);
      const { sampling, unentangled, uniform } = details;
      ahead.push(gap(sampling) < gap(uniform) && sampling.shots === uniform.shots);
      const controls = [unentangled, uniform].map((control) => off(gap(control)));
      row(`${name}, ${market}`, off(gap(sampling)), sampling.shots.toLocaleString('en-US'), time(seconds), ...controls);
    }
  }
  const wins = ahead.filter(Boolean).length;
  row('Ahead of uniform sampling', `${wins} of ${ahead.length}`).target('9 of 10', wins >= 9);
}
