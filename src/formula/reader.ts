// Reads a deck's formulas, which are in SI with units, as expressions in normalised units.
// Every leaf is converted to normalised units, and a formula of consistent dimensions holds in any units.

import { ALPHA, COMPTON_LENGTH, ELEMENTARY_CHARGE, SPEED_OF_LIGHT, VACUUM_PERMITTIVITY } from '../constants.ts';
import { InputError, KeyError } from '../errors.ts';
import {
  type Dimension,
  describeDimension,
  ELECTRON_MASS,
  KINDS,
  type Kind,
  normalisedUnit,
  sameDimension,
  UNITS,
  type Unit,
} from '../input/dimensions.ts';
import { atKey, gather } from '../input/faults.ts';
import { LIMITS } from '../input/limits.ts';
import { plainText } from '../input/numbers.ts';
import { readQuantity } from '../input/units.ts';
import { listOf, nearest, quote, suggest } from '../input/words.ts';
import { BINARY_FUNCTIONS, type Expression, UNARY_FUNCTIONS } from './expression.ts';
import { COMPARISONS, isName, parseSyntax, type Syntax } from './syntax.ts';
import { applyBinary, applyUnary, compare, constant, PURE, type Term, toExpression } from './terms.ts';

const PHYSICAL_CONSTANTS: ReadonlyMap<string, Unit> = new Map(
  Object.entries({
    pi: { size: Math.PI, dimension: PURE },
    π: { size: Math.PI, dimension: PURE },
    alpha: { size: ALPHA, dimension: PURE },
    m_e: { size: ELECTRON_MASS, dimension: [0, 0, 1, 0, 0] },
    q_e: { size: ELEMENTARY_CHARGE, dimension: KINDS.charge.dimension },
    hbar: { size: COMPTON_LENGTH * ELECTRON_MASS * SPEED_OF_LIGHT, dimension: [2, -1, 1, 0, 0] },
    epsilon_0: { size: VACUUM_PERMITTIVITY, dimension: [-3, 2, -1, 2, 0] },
    mu_0: { size: 1 / (VACUUM_PERMITTIVITY * SPEED_OF_LIGHT ** 2), dimension: [1, 0, 1, -2, 0] },
  }),
);

const FUNCTIONS = [...UNARY_FUNCTIONS.filter((name) => name !== 'neg'), 'ln', 'log10', 'pow', 'min', 'max', 'atan2'];

function applyFunction(written: string, operands: Term[]): Term {
  const name = written === 'ln' || written === 'log10' ? 'log' : written;
  const unary = UNARY_FUNCTIONS.find((known) => known === name);
  const binary = BINARY_FUNCTIONS.find((known) => known === name);
  if (COMPARISONS.includes(name)) return compare(name, operands[0], operands[1]);
  if (unary && operands.length === 1) {
    return applyBinary('/', applyUnary(unary, operands[0]), constant(written === 'log10' ? Math.LN10 : 1));
  }
  if (binary && operands.length === 2) return applyBinary(binary, operands[0], operands[1]);
  if (unary || binary) throw new InputError(`${written} takes ${unary ? 'one argument' : 'two arguments'}.`);
  throw new InputError(`${quote(name)} is not a function. ${suggest(name, FUNCTIONS)}`);
}

/** A lone quantity, read as anywhere else in a deck: in any letter case, or with a decimal comma. */
function loneQuantity(text: string, kinds: Kind[]): Unit | null {
  try {
    const { value, unit, measure } = readQuantity(text, kinds);
    return measure || value === 0 ? null : { size: value * unit.size, dimension: KINDS[unit.kind].dimension };
  } catch (error) {
    if (error instanceof InputError) return null;
    throw error;
  }
}

/** A shader holds its constants in single precision. */
function checkRange(node: Expression): void {
  if (node.kind === 'unary') checkRange(node.argument);
  else if (node.kind === 'binary') [node.left, node.right].forEach(checkRange);
  else if (node.kind === 'number' && node.value !== 0 && Math.abs(Math.log10(Math.abs(node.value))) > 30) {
    throw new InputError(
      'has a factor too large or too small for single precision. Check its units, and take powers of ratios: (x/w)^20.',
    );
  }
}

interface Scope {
  /** In the order of their indices. */
  variables: Record<string, Kind>;
  constants: Record<string, string | number> | undefined;
  /** The deck key of the constants. */
  path: string;
  /** c/ω₀ in metres. */
  lengthUnit: number;
}

/** `kind` is the dimension that the formula must have; without it, any will do. */
type FormulaReader = (key: string, text: string | number, kind?: Kind) => Expression;

/** Checks the constants, and gives a reader of formulas that may use them. Both throw KeyError. */
export function formulaReader({ variables, constants = {}, path, lengthUnit }: Scope): FormulaReader {
  const variableNames = Object.keys(variables);
  const definitions = new Map(Object.keys(constants).map((written) => [plainText(written), written]));
  const known = new Map<string, Term | KeyError>();
  const pending: string[] = [];

  const fromSI = ({ size, dimension }: Unit): Term =>
    // An angle is a pure number here.
    constant(size / normalisedUnit(dimension, lengthUnit), dimension.with(4, 0) as Dimension);

  function defined(written: string): Term {
    if (pending.includes(written)) throw new InputError(`is circular: ${[...pending, written].join(' needs ')}.`);
    if (!known.has(written)) {
      if (pending.length >= LIMITS.constantChain) {
        throw new InputError(
          `waits on a chain of over ${LIMITS.constantChain} later constants. Define each before its use.`,
        );
      }
      pending.push(written);
      try {
        known.set(
          written,
          atKey(`${path}.${written}`, () => term(constants[written])),
        );
      } catch (error) {
        if (!(error instanceof KeyError)) throw error;
        known.set(written, error);
      }
      pending.pop();
    }
    const result = known.get(written) as Term | KeyError;
    if (result instanceof KeyError) throw result;
    return result;
  }

  function lookUp(name: string, isUnit: boolean): Term {
    const builtIn = UNITS.get(name) ?? PHYSICAL_CONSTANTS.get(name);
    const [written, index] = [definitions.get(name), variableNames.indexOf(name)];
    if (isUnit) {
      if (UNITS.has(name)) return fromSI(builtIn as Unit);
      const hint = builtIn || written || index >= 0 || FUNCTIONS.includes(name) ? 'Put a * before it.' : unitHint(name);
      throw new InputError(`${quote(name)} follows a number but is not a unit. ${hint}`);
    }
    if (index >= 0)
      return { factor: 1, body: { kind: 'variable', index }, dimension: KINDS[variables[name]].dimension };
    if (written !== undefined) return defined(written);
    if (builtIn) return fromSI(builtIn);
    if (name === 'e') throw new InputError('"e" could mean two things. Write q_e for the charge, or exp(…).');
    const match = nearest(name, [
      ...variableNames,
      ...definitions.keys(),
      ...PHYSICAL_CONSTANTS.keys(),
      ...UNITS.keys(),
    ]);
    const cure = `The variables are ${listOf(variableNames, 'and')}; define other names under ${path}.`;
    throw new InputError(`${quote(name)} is not defined. ${match ? `Did you mean ${match}? ` : ''}${cure}`);
  }

  function evaluate(node: Syntax): Term {
    if (node.kind === 'number') return constant(node.value, node.value === 0 ? null : PURE);
    return node.kind === 'name' ? lookUp(node.name, node.unit) : applyFunction(node.name, node.operands.map(evaluate));
  }

  function term(text: string | number, kind?: Kind): Term {
    if (typeof text === 'number') return evaluate({ kind: 'number', value: text });
    try {
      return evaluate(parseSyntax(text));
    } catch (error) {
      const quantity = loneQuantity(text, kind ? [kind] : (Object.keys(KINDS) as Kind[]));
      if (quantity) return fromSI(quantity);
      throw error;
    }
  }

  if (Object.keys(constants).length > LIMITS.constants) {
    throw new KeyError(path, `has over ${LIMITS.constants} entries, the limit.`);
  }
  gather(
    Object.keys(constants).map((written) => () => {
      const name = plainText(written);
      const refuse = (detail: string) => new KeyError(`${path}.${written}`, `${detail} Choose another name.`);
      if (!isName(name)) throw refuse('must be a letter, then letters, digits and underscores.');
      if (variableNames.includes(name)) throw refuse('is a variable.');
      if (definitions.get(name) !== written) throw refuse(`reads the same as ${definitions.get(name)}.`);
      return defined(written);
    }),
  );

  return (key, text, kind) =>
    atKey(key, () => {
      const result = term(text, kind);
      if (kind && result.dimension && !sameDimension(result.dimension, KINDS[kind].dimension)) {
        const cure = `Give every number its unit, as in 2 ${KINDS[kind].units[0]}, and mind factors of c`;
        throw new InputError(`must be ${KINDS[kind].noun}, but is ${describeDimension(result.dimension)}. ${cure}.`);
      }
      const expression = toExpression(result);
      if (kind) checkRange(expression);
      return expression;
    });
}

function unitHint(name: string): string {
  const match = nearest(name, [...UNITS.keys()]);
  return match ? `Did you mean ${match}?` : 'Units in formulas are written as in um, fs, GeV, V/m and T.';
}
