// A formula's text as a tree of numbers, names and calls. Operators are calls too.

import jsep from 'jsep';
import { InputError } from '../errors.ts';
import { LIMITS } from '../input/limits.ts';
import { plainText } from '../input/numbers.ts';
import { quote } from '../input/words.ts';

export type Syntax =
  | { kind: 'number'; value: number }
  /** `unit` marks a name that follows a number, as in `20 fs`. */
  | { kind: 'name'; name: string; unit: boolean }
  | { kind: 'call'; name: string; operands: Syntax[] };

export const COMPARISONS = ['<', '<=', '>', '>='];

const NAME = String.raw`[\p{L}_][\p{L}\d_]*`;
const NUMBER = String.raw`(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?`;
const TOKEN = new RegExp(
  String.raw`(?<number>${NUMBER})(?: ?(?<unit>${NAME})(?: ?(?:\^|\*\*) ?(?<power>-?${NUMBER}))?)?` +
    String.raw`|(?<name>${NAME})(?<call> ?\()?|\*\*|[<>]=?|[-+*/^(), ]|(?<stray>.)`,
  'gu',
);

export const isName = (text: string): boolean => new RegExp(`^${NAME}$`, 'u').test(text);

export const tooDeep = (): InputError =>
  new InputError(`is nested deeper than the limit of ${LIMITS.formulaDepth} operations. Group long sums in brackets.`);

/**
 * The formula in jsep's own grammar, which is global and so is left alone. Brackets become calls of `$`, as jsep drops
 * them and could not tell -x^2 from (-x)^2. Names get a mark, so that none is a JavaScript word.
 */
function rewrite(text: string): string {
  let depth = 0;
  let previous = '';
  const rewritten = text.replace(TOKEN, (token, ...rest) => {
    const { number, unit, power, name, call, stray } = rest.at(-1) as Record<string, string | undefined>;
    if (token === ' ') return token;
    if (stray) {
      const cure = /[?:&|=!]/.test(stray) ? ' For a condition, multiply by comparisons: (z > 0) * (z < L).' : '';
      throw new InputError(`cannot hold ${quote(stray)}.${cure}`);
    }
    if (/[\p{L}\d_.)]$/u.test(previous) && (number || name || token === '(')) {
      throw new InputError(`needs an operator, such as *, between ${quote(previous)} and ${quote(token)}.`);
    }
    previous = token;
    if (token.endsWith('(') && ++depth > LIMITS.formulaDepth) throw tooDeep();
    if (token === ')' && --depth < 0) throw new InputError('has a ")" that closes nothing.');
    if (unit) return `$(${number}*$u${unit}${power ? `**${power}` : ''})`;
    if (name) return `$n${name}${call ? '(' : ''}`;
    return token === '(' ? '$(' : token === '^' ? '**' : token;
  });
  if (depth > 0) throw new InputError('has a "(" that is never closed.');
  if (/([-+] ?){5}/.test(text)) throw new InputError('has too many signs in a row.');
  return rewritten;
}

const call = (name: string, ...operands: Syntax[]): Syntax => ({ kind: 'call', name, operands });

function convert(expression: jsep.Expression, depth: number): Syntax {
  if (depth > LIMITS.formulaDepth) throw tooDeep();
  const node = expression as jsep.CoreExpression;
  const inner = (operand: jsep.Expression) => convert(operand, depth + 1);
  if (node.type === 'Literal') return { kind: 'number', value: Number(node.value) };
  if (node.type === 'Identifier') return { kind: 'name', name: node.name.slice(2), unit: node.name[1] === 'u' };
  if (node.type === 'UnaryExpression')
    return node.operator === '-' ? call('neg', inner(node.argument)) : inner(node.argument);
  if (node.type === 'BinaryExpression') {
    const left = node.left as jsep.CoreExpression;
    if (node.operator === '**' && left.type === 'UnaryExpression') {
      return inner({ ...left, argument: { ...node, left: left.argument } });
    }
    if (COMPARISONS.includes(node.operator) && COMPARISONS.includes(String(left.operator))) {
      throw new InputError('chains comparisons. Multiply them: (a < z) * (z < b).');
    }
    return call(node.operator === '**' ? 'pow' : node.operator, inner(node.left), inner(node.right));
  }
  if (node.type === 'CallExpression' && node.callee.type === 'Identifier') {
    if (node.callee.name !== '$') return call(String(node.callee.name).slice(2), ...node.arguments.map(inner));
    if (node.arguments.length === 1) return inner(node.arguments[0]);
  }
  throw new InputError('must be one formula. Write decimals with a point, not a comma.');
}

/** Throws an InputError whose message continues "key: …". */
export function parseSyntax(text: string): Syntax {
  if (text.length > LIMITS.formulaLength) {
    throw new InputError(`is longer than the limit of ${LIMITS.formulaLength} characters.`);
  }
  const source = rewrite(plainText(text));
  if (source === '') throw new InputError('is empty. Give a formula.');
  let tree: jsep.Expression;
  try {
    tree = jsep(source);
  } catch (error) {
    const { description = 'it cannot be read' } = error as { description?: string };
    throw new InputError(`${quote(text)} is not a formula: ${description.toLowerCase().replaceAll('**', '^')}.`);
  }
  return convert(tree, 0);
}
