// Random walks through the page. After each step, a result without a mark must be what its own command gives, and that
// command must be for the settings and the files that the walk has given last.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { Random } from '../../../src/core/random.js';
import { syntheticMarket } from '../../../src/market/synthetic.js';
import { folderOf, inEachBrowser, inShell, linkTo, pricesCsv } from '../../support/page-tests.js';
import { until, VIEW } from '../../support/playground.js';

const STEPS = Number(process.env.WALK_STEPS ?? 45);

const codeOf = (gate) =>
  `export default (c, { qubits }) => { for (let q = 0; q < qubits; q++) c.${gate}(q, c.parameter()); };`;

/** By view: each control's label, the words that come before its value in the command, and the values to try. */
const EDITS = {
  Market: [
    ['Smoothing', '--smoothing ', ['', '0', '500']],
    ['To', '--to ', ['', '2016-10-31']],
  ],
  Race: [
    ['Size', '--sizes ', ['XS', 'S']],
    ['Fee', '--fee ', ['', '3%', '1', 'low']],
    ['Seed', '--seed ', ['1', '2']],
  ],
  Tables: [
    ['Risk aversion', '--risk-aversion ', ['', '5']],
    ['Windows', '--windows ', ['', '2']],
  ],
  Ansatz: [
    ['Seed', '--seed ', ['1', '2']],
    ['Iterations', 'iterations=', ['10', '25']],
    ['Fee', '--fee ', ['', '3%']],
  ],
  Trade: [
    ['Fee', '--fee ', ['', '1%']],
    ['Ceiling', '--ceiling ', ['', '40%', '1%']],
    ['Risk aversion', '--risk-aversion ', ['', '50']],
  ],
};

/** By view: the tables to compare, and the columns of each that do not depend on the clock. */
const TABLES = {
  Market: { clusters: ['cluster', 'members'] },
  Race: { clusters: ['members'], sizes: ['XS', 'S'] },
  Tables: { sharpe: ['XS'], profit: ['XS'], gap: ['XS'] },
  Ansatz: { trained: ['state', 'mean energy', 'P(feasible)'], holdings: ['period', 'cluster-1', 'cluster-2'] },
  Trade: { orders: ['order', 'asset', 'shares', 'price'], today: ['asset', 'target'] },
};

/** Whether a cell on the screen shows a cell of a CSV file, to the digits that it has. */
function shows(text, written) {
  const [, figure, digits = '', unit] = /^(-?\d+(?:\.(\d+))?)(%?)(?: \(.*\))?$/.exec(text) ?? [];
  if (figure === undefined) return text === (written || '-') || (Number.isFinite(Number(written)) && /^<|e/.test(text));
  return Math.abs(Number(figure) - Number(written) * (unit ? 100 : 1)) <= 0.5001 * 10 ** -digits.length;
}

/** The result of the view that is shown, taken in one go. */
function snapshot(view) {
  const result = document.querySelector(`${view} .result`);
  const rowsOf = (card) =>
    [...card.querySelectorAll('tr')].map((row) => [...row.children].map((cell) => cell.textContent));
  const tables = [...(result?.querySelectorAll('[data-card$="-table"]') ?? [])].map((card) => [
    card.dataset.card.replace('-table', ''),
    rowsOf(card),
  ]);
  return {
    mark: result?.dataset.mark,
    tables: Object.fromEntries(tables),
    commands: result?.querySelector('.command pre')?.textContent.split('\n'),
    hasOrders: [...(result?.querySelectorAll('button') ?? [])].some(
      ({ textContent }) => textContent === 'Download orders',
    ),
    isMarkInSight:
      /Stale|Stopp|Working|Failed|finished|Backtest|iteration|Diagnostics/.test(
        document.querySelector(`${view} .bar`).textContent,
      ) || !!result?.querySelector('.mark'),
  };
}

class Walk {
  view = 'Market';
  /** What has been typed, by view and label; and for each file that the page has, which version. */
  typed = new Map();
  files = new Map();
  log = [];
  checked = [];
  /** The folder of each report that the command line has written, by its commands and the versions of the files. */
  reports = new Map();

  constructor(user, seed) {
    Object.assign(this, {
      user,
      random: new Random(seed),
      cwd: folderOf({ 'ansatz.mjs': codeOf('ry') }).cwd,
      gate: 'ry',
    });
  }

  pick = (choices) => choices[this.random.below(choices.length)];

  async edit() {
    if (this.view === 'Ansatz' && this.random.below(3) === 0) {
      writeFileSync(join(this.cwd, 'ansatz.mjs'), codeOf((this.gate = this.pick(['rx', 'ry']))));
      return this.user.type(codeOf(this.gate)).then(() => this.gate);
    }
    const [label, words, values] = this.pick(EDITS[this.view]);
    const value = this.pick(values);
    await this.user.set({ [label]: value });
    this.typed.set(`${this.view} ${label}`, { view: this.view, words, value });
    return `${label} = ${value}`;
  }

  /** A file keeps its name, whatever it holds. */
  async drop() {
    const [name, version] = [
      this.view === 'Trade' ? this.pick(['prices.csv', 'held.csv']) : 'prices.csv',
      1 + this.random.below(3),
    ];
    const content =
      name === 'held.csv'
        ? `asset,shares\nEQUITY-01,${100 * version}\n`
        : pricesCsv(syntheticMarket({ assets: 9, years: 2, seed: version }));
    writeFileSync(join(this.cwd, name), content);
    await this.user.drop(join(this.cwd, name));
    this.files.set(name, version);
    await this.user.show(this.view);
    return `${name}, version ${version}`;
  }

  async reload() {
    await this.user.page.reload();
    await this.user.sees(this.view, 'h1');
    // A link's dates wait for its files.
    if (this.files.size > 0) this.waiting = this.typed.get('Market To');
    this.files.clear();
    // As often as not, the user gives the prices again at once.
    if (this.random.below(2) === 0) await this.drop();
  }

  async step() {
    const { user } = this;
    const settle = () => until(async () => /^(Done|Failed|Stopped|Not run|Settings)/.test(await user.text('.status')));
    const moves = {
      edit: () => this.edit(),
      drop: () => this.drop(),
      run: () => user.click('Run', '.bar').then(settle),
      start: () => user.click('Run', '.bar'),
      stop: () =>
        user
          .click('Run', '.bar')
          .then(() => sleep(this.random.below(300)))
          .then(() => user.click('Stop', '.bar'))
          .then(settle),
      show: () =>
        user
          .show((this.view = this.pick(Object.keys(EDITS))))
          .then(settle)
          .then(() => this.view),
      reload: () => this.reload().then(settle),
    };
    const move = this.pick('edit edit edit drop drop drop run run run run start stop show show reload'.split(' '));
    this.log.push(`${move} ${(await moves[move]()) ?? ''}`);
  }

  expectOwnCommand(commands) {
    const line = `${commands.join(' ')} `;
    for (const edit of this.typed.values()) {
      const { view, words, value } = edit;
      const isShared = view === 'Market' && !(this.view === 'Trade' && words === '--smoothing ');
      const isWaiting = edit === this.waiting && !this.files.has('prices.csv');
      if (view !== this.view && !isShared) continue;
      if (value && !isWaiting) expect(line).toContain(`${words}${value} `);
      else expect(line).not.toContain(words);
    }
    expect(line.includes('prices.csv')).toBe(this.files.has('prices.csv'));
    expect(line.includes('held.csv')).toBe(this.files.has('held.csv') && this.view === 'Trade');
  }

  async check() {
    const { mark, tables, commands, hasOrders, isMarkInSight } = await this.user.page.evaluate(snapshot, VIEW);
    if (mark !== 'current') {
      expect([!mark || isMarkInSight, hasOrders && mark === 'stale']).toEqual([true, false]);
      return void this.checked.push(mark);
    }
    this.expectOwnCommand(commands);
    const lines = commands.slice(0, this.view === 'Trade' ? 1 : 2);
    const key = JSON.stringify([lines, [...this.files], this.view === 'Ansatz' && this.gate]);
    if (!this.reports.has(key))
      await inShell(lines, this.cwd, `--out ${this.reports.set(key, `out-${this.reports.size}`).get(key)}`);
    for (const [id, columns] of Object.entries(TABLES[this.view])) {
      const [header, ...rows] = tables[id];
      const written = parse(readFileSync(join(this.cwd, this.reports.get(key), `${id}.csv`)), { columns: true });
      expect(rows).toHaveLength(written.length);
      const compared = columns.filter((column) => header.includes(column));
      expect(compared).not.toEqual([]);
      const pairs = compared.flatMap((column) =>
        rows.map((row, k) => [id, column, row[header.indexOf(column)], written[k][column]]),
      );
      expect(pairs.filter(([, , text, own]) => !shows(text, own))).toEqual([]);
    }
    this.checked.push(mark);
  }
}

inEachBrowser((open, browser) => {
  test.for((process.env.WALK_SEEDS ?? (browser === 'Firefox' ? '2' : '1')).split(',').map(Number))(
    'no unmarked result differs from what its command gives, on walk %i',
    async (seed) => {
      const user = await open(
        linkTo('ansatz', { ansatz: { javascript: codeOf('ry') }, race: { solvers: 'exact,annealing' } }),
      );
      const walk = new Walk(user, seed);
      await user.show('Market');
      await walk.drop();
      for (let step = 0; step < STEPS; step++) {
        try {
          await walk.step();
          await walk.check();
        } catch (error) {
          throw new Error(`${error.message}\nAfter: ${walk.log.join('; ')}`, { cause: error });
        }
      }
      expect(walk.checked.filter((mark) => mark === 'current').length).toBeGreaterThan(STEPS / 6);
      expect(walk.checked).toContain('stale');
    },
  );
});
