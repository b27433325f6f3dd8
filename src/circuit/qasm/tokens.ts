import type { Place } from '../../core/errors.js';
import { checkLimit } from '../../core/size-limits.js';
import { quoted } from '../../core/wording.js';
import { BOUNDS, refuse } from './bounds.js';

interface Token {
  kind: 'name' | 'number' | 'string' | 'symbol' | 'end';
  text: string;
  at: Place;
}

// Lengths are bounded because the regular expression engine keeps a stack.
const TOKEN = new RegExp(
  [
    String.raw`(?<skipped>\s{1,999}|//|/\*|#?pragma\b)`,
    String.raw`(?<name>[\p{L}_][\p{L}\d_]{0,199})`,
    String.raw`(?<number>(?:\d[\d_]{0,99}\.?\d{0,99}|\.\d{1,99})(?:[eE][+-]?\d{1,9})?)`,
    String.raw`(?<string>"[^"\n]{0,999}"|'[^'\n]{0,999}')`,
    String.raw`(?<symbol>\*\*|->|[^])`,
  ].join('|'),
  'uy',
);

function tokenise(source: string, file?: string): Token[] {
  const text = `${source.replace(/\r\n?/g, '\n')}\n`;
  const tokens: Token[] = [];
  let at = { file, line: 1 };
  for (let position = 0; position < text.length;) {
    TOKEN.lastIndex = position;
    const { 0: found, groups = {} } = TOKEN.exec(text)!;
    const kind = (['name', 'number', 'string', 'symbol'] as const).find((group) => groups[group]);
    let end = position + found.length;
    if (kind) {
      checkLimit(tokens.push({ kind, text: found, at }), BOUNDS.tokens, 'tokens', 'Use loops, or fewer gates', at);
    } else if (found === '/*') {
      end = text.indexOf('*/', end) + 2;
      if (end < position + 2) refuse(at, 'this comment is never closed', 'End it with */');
    } else if (found.trim()) {
      end = text.indexOf('\n', end);
    }
    for (; position < end; position++) if (text[position] === '\n') at = { file, line: at.line + 1 };
  }
  tokens.push({ kind: 'end', text: '', at: tokens.at(-1)?.at ?? { file, line: 1 } });
  return tokens;
}

/** A cursor over the tokens of an OpenQASM file, without its comments and pragmas. */
export class Tokens {
  private readonly tokens: Token[];
  private position = 0;

  constructor(source: string, file?: string) {
    this.tokens = tokenise(source, file);
  }

  peek(): Token {
    return this.tokens[this.position];
  }

  next(): Token {
    return this.peek().kind === 'end' ? this.peek() : this.tokens[this.position++];
  }

  /** Moves past the next token if it has this text. */
  accept(text: string): boolean {
    const found = this.peek().text === text;
    if (found) this.next();
    return found;
  }

  expect(text: string): void {
    // A missing semicolon belongs to the line before the token that reveals it.
    if (!this.accept(text)) this.unexpected(`"${text}"`, text === ';' ? this.tokens[this.position - 1].at : undefined);
  }

  take(kind: 'name' | 'number' | 'string'): string {
    return this.peek().kind === kind ? this.next().text : this.unexpected(`a ${kind}`);
  }

  /** Items with commas between them, up to and past `closer`. */
  list<Item>(closer: string, item: () => Item): Item[] {
    const items: Item[] = [];
    while (this.peek().text !== closer) {
      items.push(item());
      if (!this.accept(',')) break;
    }
    this.expect(closer);
    return items;
  }

  unexpected(wanted: string, at = this.peek().at): never {
    const { kind, text } = this.peek();
    const found = kind === 'end' ? 'the end of the file' : quoted(text);
    return refuse(at, `expected ${wanted}, but found ${found}`, 'Correct the statement');
  }
}
