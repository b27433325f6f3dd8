import * as math from 'mathjs/number';
import type { Place } from '../../core/errors.js';
import { checkLimit } from '../../core/size-limits.js';
import { listed } from '../../core/wording.js';
import { BOUNDS, checkNesting, refuse } from './bounds.js';
import type { Tokens } from './tokens.js';

/** OpenQASM's functions, with their names in mathjs. `ln`, `asin`, `acos` and `atan` are OpenQASM 2's. */
export const FUNCTIONS = new Map(
  Object.entries({
    sin: 'sin',
    cos: 'cos',
    tan: 'tan',
    arcsin: 'asin',
    arccos: 'acos',
    arctan: 'atan',
    asin: 'asin',
    acos: 'acos',
    atan: 'atan',
    exp: 'exp',
    log: 'log',
    ln: 'log',
    sqrt: 'sqrt',
    pow: 'pow',
    mod: 'mod',
    floor: 'floor',
    ceiling: 'ceil',
  }),
);

const OPERATORS = new Map(Object.entries({ '+': '+', '-': '-', '*': '*', '/': '/', '**': '^', '^': '^', '%': 'mod' }));

/** A name, or an element of an array. */
export interface Reference {
  name: string;
  index?: Expression;
  at: Place;
}

export interface Expression {
  /** The parsed expression. Its symbols are v0, v1, …, so that no name in a file can mean something to mathjs. */
  tree: math.MathNode;
  /** What each symbol stands for. */
  references: Map<string, Reference>;
  /** Whether it has a real literal or a cast to float, which rules out whole-number division. */
  real: boolean;
  tokens: number;
  at: Place;
}

function isAllowed(node: math.MathNode): boolean {
  if (math.isFunctionNode(node)) return node.args.length === (['pow', 'mod'].includes(node.fn.name) ? 2 : 1);
  if (math.isOperatorNode(node)) return !node.implicit;
  return math.isConstantNode(node) || math.isSymbolNode(node) || math.isParenthesisNode(node);
}

function parseAllowed(source: string): math.MathNode | undefined {
  try {
    const tree = math.parse(source);
    return tree.filter((node) => !isAllowed(node)).length === 0 ? tree : undefined;
  } catch {
    return undefined;
  }
}

/** Reads arithmetic from a file's tokens: rewrites it in the syntax of mathjs, which parses it. */
export class ExpressionReader {
  /** In OpenQASM 2, `^` is a power. In 3 it is exclusive or. */
  version = 3;
  private readonly trees = new Map<string, math.MathNode>();

  constructor(private readonly tokens: Tokens) {}

  /** Reads up to the first token that cannot continue the expression. */
  read(nesting = 0): Expression {
    const { tokens } = this;
    const { at } = tokens.peek();
    const references = new Map<string, Reference>();
    const words: string[] = [];
    let [open, real, wantsValue] = [0, false, true];
    for (;;) {
      checkNesting(nesting + open, at);
      checkLimit(words.length, BOUNDS.expressionTokens, 'tokens in one expression', 'Shorten it', at);
      const { kind, text } = tokens.peek();
      if (!wantsValue) {
        if (text === '^' && this.version >= 3) refuse(at, '^ is exclusive or in OpenQASM 3', 'Write ** for a power');
        if (!OPERATORS.has(text) && !(open > 0 && (text === ')' || text === ','))) break;
        words.push(OPERATORS.get(tokens.next().text) ?? text);
        if (text === ')') open--;
        else wantsValue = true;
      } else if (text === '(' || text === '-' || text === '+') {
        words.push(tokens.next().text);
        if (text === '(') open++;
      } else if (kind === 'number') {
        const value = Number(tokens.next().text.replaceAll('_', ''));
        if (!Number.isFinite(value)) refuse(at, `${text} is too large a number`, 'Correct it');
        words.push(String(value));
        real ||= /[.e]/i.test(text);
        wantsValue = false;
      } else {
        if (kind !== 'name') tokens.unexpected('a value');
        const reference = this.reference(nesting + open);
        if (tokens.peek().text !== '(') {
          words.push(`v${references.size}`);
          references.set(`v${references.size}`, reference);
          wantsValue = false;
        } else if (text === 'float') {
          real = true;
        } else {
          const known = [...FUNCTIONS.keys()];
          words.push(
            FUNCTIONS.get(text) ?? refuse(at, `"${text}" is not a known function`, `Choose from ${listed(known, 30)}`),
          );
        }
      }
    }
    if (open > 0) tokens.unexpected('")"');
    return { tree: this.parse(words.join(' '), at), references, real, tokens: words.length, at };
  }

  private reference(nesting: number): Reference {
    const { text: name, at } = this.tokens.next();
    if (!this.tokens.accept('[')) return { name, at };
    const index = this.read(nesting + 1);
    this.tokens.expect(']');
    return { name, index, at };
  }

  private parse(source: string, at: Place): math.MathNode {
    const tree = this.trees.get(source) ?? parseAllowed(source);
    if (!tree) refuse(at, 'this expression cannot be read', 'Give pow and mod two arguments, and other functions one');
    this.trees.set(source, tree);
    return tree;
  }
}
