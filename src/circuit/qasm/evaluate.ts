// Evaluates OpenQASM expressions: constants to numbers, and those that use a trainable input to differentiable angles.
import * as math from 'mathjs/number';
import { checkLimit } from '../../core/size-limits.js';
import { Angle } from '../angle.js';
import { BOUNDS, refuse } from './bounds.js';
import { FUNCTIONS, type Expression } from './expression.js';

/** An expression's value: an `Angle` if it depends on an input, and otherwise a number. */
export type Value = number | Angle;

/** An expression after constant folding: a number, or OpenQASM text if it depends on an input. */
type Folded = number | string;

const OPERATIONS = math as unknown as Record<string, (...operands: number[]) => number>;
const STEP_FUNCTIONS = ['floor', 'ceil', 'mod'];
const INFIX: Record<string, string> = { add: ' + ', subtract: ' - ', multiply: '*', divide: '/', pow: '**' };

const bracketed = (text: string): string => (/^[\p{L}\d_.]+$/u.test(text) ? text : `(${text})`);

function calculate(name: string, operands: number[], wholeDivision: boolean): number {
  // mathjs takes x mod 0 to be x.
  if (name === 'mod' && operands[1] === 0) return NaN;
  const result = OPERATIONS[name](...operands);
  return name === 'divide' && wholeDivision && operands.every(Number.isInteger) ? Math.trunc(result) : result;
}

function toQasmText(node: math.FunctionNode | math.OperatorNode, name: string, operands: Folded[]): string {
  if (math.isFunctionNode(node)) {
    const [qasmName] = [...FUNCTIONS].find(([, mathName]) => mathName === name)!;
    return `${qasmName}(${operands.join(', ')})`;
  }
  if (operands.length === 1) return `${name === 'unaryMinus' ? '-' : ''}${operands[0]}`;
  return (name === 'pow' ? operands.map((operand) => bracketed(String(operand))) : operands).join(INFIX[name]);
}

/** Works out every part of the expression that depends on no input. */
function fold({ tree, real, at }: Expression, values: Map<string, Value>, whole: boolean): Folded {
  const visit = (node: math.MathNode): Folded => {
    if (math.isConstantNode(node)) return node.value;
    if (math.isSymbolNode(node)) {
      const value = values.get(node.name)!;
      return value instanceof Angle ? bracketed(value.text) : value;
    }
    if (math.isParenthesisNode(node)) {
      const content = visit(node.content);
      return typeof content === 'number' ? content : `(${content})`;
    }
    const call = node as math.FunctionNode | math.OperatorNode;
    const name = math.isFunctionNode(call) ? call.fn.name : call.fn;
    const operands = call.args.map(visit);
    if (operands.every((operand) => typeof operand === 'number')) {
      const result = calculate(name, operands, whole && !real);
      if (!Number.isFinite(result)) refuse(at, `this expression gives ${result}`, 'Make it a finite number');
      return result;
    }
    if (STEP_FUNCTIONS.includes(name)) refuse(at, `${name} of an input has no gradient`, 'Use it on constants only');
    return toQasmText(call, name, operands);
  };
  return visit(tree);
}

const compiledForms = new WeakMap<math.MathNode, Map<string | undefined, math.EvalFunction>>();

/** A tree, or its derivative by one symbol, compiled on first use. */
function compiled(tree: math.MathNode, by?: string): math.EvalFunction {
  if (!compiledForms.has(tree)) compiledForms.set(tree, new Map());
  const forms = compiledForms.get(tree)!;
  if (!forms.has(by)) forms.set(by, (by ? math.derivative(tree, by, { simplify: false }) : tree).compile());
  return forms.get(by)!;
}

/** The chain rule: ∂f/∂θ_k = Σ_v ∂f/∂v · ∂v/∂θ_k, over the symbols v that stand for angles. */
function differentiableAngle({ tree, at }: Expression, values: Map<string, Value>, text: string): Angle {
  const scopeAt = (parameters: ArrayLike<number>): Map<string, number> =>
    new Map([...values].map(([symbol, value]) => [symbol, value instanceof Angle ? value.value(parameters) : value]));
  const finite = (result: number, what: string): number =>
    Number.isFinite(result)
      ? result
      : refuse(at, `the ${what} ${text} came to ${result}`, 'Write an angle that is smooth for all real inputs');
  return new Angle(
    (parameters) => finite(compiled(tree).evaluate(scopeAt(parameters)), 'angle'),
    (parameters) => {
      const [scope, totals] = [scopeAt(parameters), new Map<number, number>()];
      for (const [symbol, value] of values) {
        if (!(value instanceof Angle)) continue;
        const outer = finite(compiled(tree, symbol).evaluate(scope), 'derivative of');
        for (const [k, inner] of value.derivatives(parameters)) totals.set(k, (totals.get(k) ?? 0) + outer * inner);
      }
      return [...totals];
    },
    text,
  );
}

/** An expression's value, given that of each symbol. If `whole`, dividing whole numbers drops the remainder. */
export function evaluate(expression: Expression, values: Map<string, Value>, whole: boolean): Value {
  if (math.isSymbolNode(expression.tree)) return values.get(expression.tree.name)!;
  const folded = fold(expression, values, whole);
  if (typeof folded === 'number') return folded;
  checkLimit(folded.length, BOUNDS.angleText, 'characters in one angle, written out,', 'Simplify it', expression.at);
  return differentiableAngle(expression, values, folded);
}
