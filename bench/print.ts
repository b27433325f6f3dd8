// Benchmarks print Markdown tables as they go, and note the targets that they miss.

/** Thrown by a section that cannot run here. The message says what it needs. */
export class Skipped extends Error {}

/** The Markdown of each table printed so far. */
export const printed: string[] = [];
export const missed: string[] = [];

/**
 * Starts a table, and gives the function that adds a row to it. A row may be held to a target, which is not printed
 * unless it is missed: `row('xxl', time(seconds)).target('3 s', seconds <= 3)`.
 */
export function table(headings = ['Case', 'tensorfolio', 'Beside']) {
  const index = printed.push('') - 1;
  const print = (cells: string[]): void => {
    const line = `| ${headings.map((_, k) => cells[k] ?? '').join(' | ')} |`;
    printed[index] += `${line}\n`;
    console.log(line);
  };
  console.log();
  print(headings);
  print(headings.map(() => '---'));
  return (...cells: string[]) => {
    print(cells);
    return {
      target(wanted: string, met: boolean): void {
        if (!met) missed.push(`${cells[0]}: wanted ${wanted}; measured ${cells.slice(1).join('; ')}`);
      },
    };
  };
}

/** A page with new tables in the section that quotes the command `npm run bench -- NAME`. Its prose is kept. */
export function withTables(page: string, name: string, tables: string[]): string {
  const command = `\`npm run bench -- ${name}\``;
  const sections = page.split(/^(?=## )/m);
  const index = sections.findIndex((section) => section.startsWith('## ') && section.includes(command));
  if (index < 0) throw new Error(`No section quotes ${command}. Add one, with a line "| |" where each table goes.`);
  const prose = sections[index].split(/(?:^\|.*\n?)+/m);
  if (prose.length - 1 !== tables.length) {
    const cause = `${command} prints ${tables.length} tables, but its section holds ${prose.length - 1}`;
    throw new Error(`${cause}. Remove a table, or add a line "| |" where a new one goes.`);
  }
  return sections.with(index, prose.map((text, k) => text + (tables[k] ?? '')).join('')).join('');
}

export const percent = (share: number): string => `${Number((100 * share).toPrecision(2))}%`;
export const time = (seconds: number): string =>
  seconds < 0.1 ? `${Number((1000 * seconds).toPrecision(2))} ms` : `${Number(seconds.toPrecision(3))} s`;
export const times = (ratio: number): string => `${Number(ratio.toPrecision(2)).toLocaleString('en-US')}×`;
