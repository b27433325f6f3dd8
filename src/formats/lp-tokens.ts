// The sections and the words of a file in CPLEX's LP format.
import { InputError, type Place } from '../core/errors.js';
import { quoted } from '../core/wording.js';

const HEADINGS = {
  objective: 'm(?:in|ax)(?:imi[sz]e|imum)?',
  constraints: String.raw`subject\s+to|such\s+that|s\.?t\.?`,
  bounds: 'bounds?',
  binaries: 'bin(?:ary|aries)?',
  generals: 'gen(?:erals?)?|integers?',
  other: String.raw`semi(?:s|-continuous)?|sos|(?:lazy|general)\s+constraints|user\s+cuts|pwlobj`,
  end: 'end',
};

const HEADING = new RegExp(
  String.raw`^\s*(?:${Object.entries(HEADINGS)
    .toReversed()
    .map(([kind, pattern]) => `(?<${kind}>${pattern})`)
    .join('|')})(?=\s|$)(?!\s*[-+*^:<>=].*[<>=]|\s*[:<>=])`,
  'i',
);

const NUMBER = /^(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?$/i;

/** A number, a comparison, a name, or any other sign. A name may hold brackets and a slash, but not begin with them. */
const TOKEN =
  /(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?|[<>=]{1,2}|[^\s\-+*^:<>=[\]/](?:\[[^\s[\]]{0,255}\]|[^\s\-+*^:<>=[\]]){0,999}|\S/gi;

/** A factor times no, one or two variables. */
export interface Product {
  factor: number;
  names: string[];
}

/** A cursor over the words of one section. */
export class LpTokens {
  private readonly words: string[] = [];
  private readonly lines: number[] = [];
  private next = 0;

  constructor(private readonly file: string) {}

  add(text: string, line: number): void {
    for (const [word] of text.matchAll(TOKEN)) this.lines[this.words.push(word) - 1] = line;
  }

  get isOver(): boolean {
    return this.next >= this.words.length;
  }

  get place(): Place {
    return { file: this.file, line: this.lines[this.next] ?? this.lines.at(-1) };
  }

  accept(pattern: RegExp): string | undefined {
    return !this.isOver && pattern.test(this.words[this.next]) ? this.words[this.next++] : undefined;
  }

  private unexpected(wanted: string): never {
    const found = this.isOver ? 'the end of the section' : quoted(this.words[this.next]);
    throw new InputError({
      ...this.place,
      cause: `found ${found}, but expected ${wanted}`,
      fix: 'Correct the LP file',
    });
  }

  expectEnd(): void {
    if (!this.isOver) this.unexpected('+ or -');
  }

  name(): string {
    return this.accept(/^[^\d.\-+*^:<>=[\]/]/) ?? this.unexpected('a variable');
  }

  /** The name of an objective or a constraint, if it has one. */
  label(): string | undefined {
    return this.words[this.next + 1] === ':' ? this.words[(this.next += 2) - 2] : undefined;
  }

  isAtSense(): boolean {
    return /^[<>=]/.test(this.words[this.next] ?? '');
  }

  sense(): string {
    return (this.accept(/^[<>=]/) ?? this.unexpected('<=, >= or =')).replace('==', '=');
  }

  private sign(): number {
    let sign = 1;
    for (let word; (word = this.accept(/^[-+]$/));) if (word === '-') sign = -sign;
    return sign;
  }

  private number(): number | undefined {
    if (Math.abs(Number(this.words[this.next])) > 1e100 && NUMBER.test(this.words[this.next]))
      this.unexpected('a smaller number');
    const word = this.accept(NUMBER);
    return word === undefined ? undefined : Number(word);
  }

  isAtValue(): boolean {
    return /^([-+\d.]|inf(inity)?$)/i.test(this.words[this.next]);
  }

  value(): number {
    const sign = this.sign();
    return sign * (this.accept(/^inf(inity)?$/i) ? Infinity : (this.number() ?? this.unexpected('a number')));
  }

  private product(sign: number): Product {
    const factor = this.number();
    const hasName = factor === undefined || !/^[-+<>=\]]/.test(this.words[this.next] ?? '+');
    const names = hasName ? [this.name()] : [];
    if (hasName && this.accept(/^\*$/)) names.push(this.name());
    else if (hasName && this.accept(/^\^$/)) names.push(this.accept(/^2$/) ? names[0] : this.unexpected('the power 2'));
    return { factor: sign * (factor ?? 1), names };
  }

  /** A sum. The terms in brackets are divided by the number that follows them. */
  terms(isInBrackets = false): Product[] {
    const terms: Product[] = [];
    for (let isFirst = true; (isFirst ? /^[^<>=\]]/ : /^[-+]$/).test(this.words[this.next] ?? ']'); isFirst = false) {
      const sign = this.sign();
      if (isInBrackets || !this.accept(/^\[$/)) {
        terms.push(this.product(sign));
        continue;
      }
      const inner = this.terms(true);
      if (!this.accept(/^\]$/)) this.unexpected('+, - or ]');
      const divisor = this.accept(/^\/$/) ? Number(this.accept(/^2(\.0*)?$/) ?? this.unexpected('2')) : 1;
      for (const { factor, names } of inner) terms.push({ factor: (sign * factor) / divisor, names });
    }
    return terms;
  }
}

const withoutComments = (text: string): string =>
  text.replace(/\\\*[^\\]*\*\\|\\.*/g, (comment) => comment.replace(/[^\n]/g, ''));

export const isLp = (text: string): boolean =>
  HEADING.exec(
    withoutComments(text.slice(0, 2 ** 24))
      .trimStart()
      .slice(0, 200),
  )?.groups!.objective !== undefined;

export function lpSections(
  text: string,
  file: string,
): { kind: keyof typeof HEADINGS; heading: string; tokens: LpTokens }[] {
  const sections: ReturnType<typeof lpSections> = [];
  for (const [k, line] of withoutComments(text)
    .split(/\r\n?|\n/)
    .entries()) {
    const match = HEADING.exec(line.slice(0, 200));
    const [kind, heading] = Object.entries(match?.groups ?? {}).find(([, found]) => found) ?? [];
    if (kind === 'end') return sections;
    if ((kind === 'objective') !== (sections.length === 0) && line.trim() !== '')
      throw new InputError({
        file,
        line: k + 1,
        cause: 'an LP file opens with its one objective',
        fix: 'Begin with Minimize or Maximize',
      });
    if (kind) sections.push({ kind: kind as keyof typeof HEADINGS, heading: heading!, tokens: new LpTokens(file) });
    sections.at(-1)?.tokens.add(line.slice(match?.[0].length), k + 1);
  }
  throw new InputError({
    file,
    cause: 'the LP file has no End, so it may be cut short',
    fix: 'Write or fetch it again',
  });
}
