import { parse, type Node } from 'acorn';
import { simple } from 'acorn-walk';

/** The name under which guarded code finds its guard. */
export const LOOP_GUARD = 'tensorfolio$loop';

/** A module in which each pass of a loop first calls the guard with the loop's line. Every statement stays on its line. */
export function withGuardedLoops(code: string): string {
  const insertions: [at: number, text: string][] = [];
  const guard = ({ loc, body }: Node & { body: Node }): void =>
    void insertions.push([body.start, `{${LOOP_GUARD}(${loc!.start.line});`], [body.end, '}']);
  simple(parse(code, { ecmaVersion: 'latest', sourceType: 'module', locations: true }), {
    ForStatement: guard,
    ForInStatement: guard,
    ForOfStatement: guard,
    WhileStatement: guard,
    DoWhileStatement: guard,
  });
  return insertions
    .sort(([a], [b]) => b - a)
    .reduce((text, [at, added]) => text.slice(0, at) + added + text.slice(at), code);
}
