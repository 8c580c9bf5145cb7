// Ptarmigan's expressions, which are in SI without units, as numbers or as Ritus formulas.

import { ELEMENTARY_CHARGE, SPEED_OF_LIGHT, VACUUM_PERMITTIVITY } from '../../constants.ts';
import { InputError } from '../../errors.ts';
import { compileExpression } from '../../formula/compile.ts';
import { UNARY_FUNCTIONS } from '../../formula/expression.ts';
import { formulaReader } from '../../formula/reader.ts';
import { parseSyntax, type Syntax } from '../../formula/syntax.ts';
import { ELECTRON_MASS } from '../../input/dimensions.ts';
import { LIMITS } from '../../input/limits.ts';
import { quote, suggest } from '../../input/words.ts';

/** A number, or the text of a formula where it depends on a variable. */
export type Value = number | string;
type Names = ReadonlyMap<string, Value>;

export const BUILT_IN_NAMES: Names = new Map(
  Object.entries({
    m: ELECTRON_MASS,
    me: ELECTRON_MASS,
    mp: 1.67262192369e-27,
    c: SPEED_OF_LIGHT,
    e: -ELEMENTARY_CHARGE,
    qe: -ELEMENTARY_CHARGE,
    eV: ELEMENTARY_CHARGE,
    keV: 1e3 * ELEMENTARY_CHARGE,
    MeV: 1e6 * ELEMENTARY_CHARGE,
    GeV: 1e9 * ELEMENTARY_CHARGE,
    femto: 1e-15,
    pico: 1e-12,
    nano: 1e-9,
    micro: 1e-6,
    milli: 1e-3,
    pi: Math.PI,
    degree: Math.PI / 180,
  }),
);

const SHARED = [...UNARY_FUNCTIONS.filter((name) => !['neg', 'sign', 'step', 'log'].includes(name)), 'ln', 'log10'];

/** Each function and operator as a Ritus formula of its arguments, $0 to $2. */
const FORMULAS = new Map([
  ...SHARED.map((name) => [name, `${name}($0)`] as const),
  ...['min', 'max', 'atan2'].map((name) => [name, `${name}($0, $1)`] as const),
  ...['+', '-', '*', '/', '<', '<=', '>', '>='].map((name) => [name, `($0 ${name} $1)`] as const),
  ...Object.entries({
    neg: '(-$0)',
    pow: '($0^$1)',
    cbrt: '(sign($0) * abs($0)^(1 / 3))',
    log: '(ln($0) / ln($1))',
    log2: '(ln($0) / ln(2))',
    hypot: 'sqrt($0^2 + $1^2)',
    asinh: '(sign($0) * ln(abs($0) + sqrt($0^2 + 1)))',
    acosh: 'ln($0 + sqrt($0^2 - 1))',
    atanh: '(ln((1 + $0) / (1 - $0)) / 2)',
    ceil: '(-floor(-$0))',
    round: '(sign($0) * floor(abs($0) + 0.5))',
    signum: '(2 * step($0) - 1)',
    if: '($0 * $1 + (1 - $0) * $2)',
    step: '(($0 >= $1) * ($0 < $2))',
    gauss: 'exp(-(($0 - $1) / $2)^2 / 2)',
    // Ptarmigan's erf is this approximation, and a converted deck should give the same beam.
    erf: 'tanh(167 / 148 * $0 + 11 / 109 * $0^3)',
    critical: `(${(VACUUM_PERMITTIVITY * ELECTRON_MASS) / ELEMENTARY_CHARGE ** 2} * $0^2)`,
  }),
]);

/** With whole numbers these stay whole, so that 4/3 is 1. */
const WHOLE_OPERATIONS = ['+', '-', '*', '/', 'neg', 'min', 'max'];

/** The parser forgets what Ptarmigan's arithmetic depends on, so whole numbers and brackets become calls. */
const mark = (text: string): string =>
  text
    .replaceAll('math::', '')
    .replace(/[\p{L}_][\p{L}\d_]*\s*\(?|[\d.]+(?:e[+-]?\d+)?|\(/giu, (token) =>
      token === '(' ? '_bracket(' : /^\d+$/.test(token) ? `_whole(${token})` : token,
    );

function apply(name: string, operands: Value[]): Value {
  const formula = FORMULAS.get(name);
  if (!formula)
    throw new InputError(
      `${quote(name)} is not a function. ${suggest(
        name,
        [...FORMULAS.keys()].filter((known) => /^\w/.test(known)),
      )}`,
    );
  const count = new Set(formula.match(/\$\d/g)).size;
  if (operands.length !== count) throw new InputError(`${name} takes ${count} arguments, not ${operands.length}.`);
  const written = operands.map((value) => (typeof value === 'number' && value < 0 ? `(${value})` : `${value}`));
  const text = formula.replace(/\$(\d)/g, (_, index) => written[index]);
  if (text.length > LIMITS.formulaLength) throw new InputError('is too long once its functions are written out.');
  if (operands.some((value) => typeof value === 'string')) return text;
  const read = formulaReader({ variables: {}, constants: {}, path: '', lengthUnit: 1 });
  try {
    return compileExpression(read('', text))([]);
  } catch {
    throw new InputError(`has a part with no finite value: ${text}.`);
  }
}

/** `truncated` is told of each division that drops a remainder. Throws an InputError that continues "key: …". */
export function translate(text: string, names: Names, truncated: (division: string) => void): Value {
  function evaluate(node: Syntax): { value: Value; whole: boolean } {
    if (node.kind === 'number') return { value: node.value, whole: false };
    if (node.kind === 'name') {
      const value = names.get(node.name);
      if (node.unit) throw new InputError(`needs a * before ${quote(node.name)}.`);
      if (value === undefined)
        throw new InputError(`${quote(node.name)} is not defined. Define it under constants, above its use.`);
      return { value, whole: false };
    }
    const [first, second] = node.operands;
    if (node.name === '_bracket' && node.operands.length === 1) return evaluate(first);
    if (node.name === '_whole' && first?.kind === 'number') return { value: first.value, whole: true };
    if (node.name === '_bracket') throw new InputError('must be one expression. Write decimals with a point.');
    if (node.name === 'pow' && second?.kind === 'call' && second.name === 'pow') {
      // Ptarmigan reads a^b^c from the left.
      const [middle, last] = second.operands;
      return evaluate({ ...node, operands: [{ ...node, operands: [first, middle] }, last] });
    }
    const operands = node.operands.map(evaluate);
    const values = operands.map(({ value }) => value);
    const value = apply(node.name, values);
    const whole = WHOLE_OPERATIONS.includes(node.name) && operands.every((operand) => operand.whole);
    if (!whole || Number.isInteger(value)) return { value, whole };
    const quotient = Math.trunc(Number(value));
    truncated(`${values.join('/')} is ${quotient}`);
    return { value: quotient, whole };
  }
  return evaluate(parseSyntax(mark(text))).value;
}
