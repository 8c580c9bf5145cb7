import { singularOf } from '../../src/fields/field.ts';
import type { BinaryFunction, Expression, UnaryFunction } from '../../src/formula/expression.ts';
import { LIMIT, LIMIT_EVALUATIONS } from '../../src/formula/singular.ts';
import type { VectorFormula } from '../../src/setup.ts';
import { float, wgsl } from '../wgsl.ts';

const UNARY: Record<UnaryFunction, (a: string) => string> = {
  neg: (a) => `-${a}`,
  abs: (a) => `abs(${a})`,
  sign: (a) => `sign(${a})`,
  floor: (a) => `floor(${a})`,
  step: (a) => `step(0.0, ${a})`,
  sqrt: (a) => `sqrt(${a})`,
  exp: (a) => `exp(${a})`,
  log: (a) => `log(${a})`,
  sin: (a) => `circle(${a}).y`,
  cos: (a) => `circle(${a}).x`,
  tan: (a) => `circle(${a}).y / circle(${a}).x`,
  asin: (a) => `formulaAngle(${a}, sqrt((1.0 - ${a}) * (1.0 + ${a})))`,
  acos: (a) => `formulaAngle(sqrt((1.0 - ${a}) * (1.0 + ${a})), ${a})`,
  atan: (a) => `formulaAngle(${a}, 1.0)`,
  sinh: (a) => `accurateSinh(${a})`,
  cosh: (a) => `cosh(${a})`,
  tanh: (a) => `accurateSinh(clamp(${a}, -15.0, 15.0)) / cosh(clamp(${a}, -15.0, 15.0)) + poison(${a})`,
};

const BINARY: Record<BinaryFunction, (a: string, b: string) => string> = {
  '+': (a, b) => `${a} + ${b}`,
  '-': (a, b) => `${a} - ${b}`,
  '*': (a, b) => `${a} * ${b}`,
  '/': (a, b) => `${a} / ${b}`,
  pow: (a, b) => `signedPower(${a}, ${b})`,
  min: (a, b) => `min(${a}, ${b}) + poison(${a}) + poison(${b})`,
  max: (a, b) => `max(${a}, ${b}) + poison(${a}) + poison(${b})`,
  atan2: (a, b) => `formulaAngle(${a}, ${b})`,
};

/** Whole powers up to this are multiplied out, which is faster and more exact than pow(). */
const MULTIPLIED_POWERS = 8;

const helpersCode = wgsl`
fn circle(radians: f32) -> vec2f { return phasor(radians * (0.5 / PI)); }

// NaN for NaN, else 0: min, max and clamp would hide an undefined value.
fn poison(x: f32) -> f32 { return select(0.0, x, (bitcast<u32>(x) & 0x7fffffffu) > 0x7f800000u); }

fn formulaAngle(y: f32, x: f32) -> f32 { return angleOf(y, x) + poison(x) + poison(y); }

fn accurateSinh(x: f32) -> f32 {
  return select(sinh(x), x * (1.0 + x * x * (1.0 / 6.0 + x * x / 120.0)), abs(x) < 0.2);
}

// pow() is undefined for a base that is not positive.
fn signedPower(base: f32, power: f32) -> f32 {
  let size = pow(select(base, abs(base), power == floor(power)), power);
  let value = select(size, -size, base < 0.0 && fract(0.5 * power) == 0.5);
  return select(value, select(0.0, 1.0, power == 0.0), base == 0.0 && power >= 0.0);
}
`;

const vec4 = (parts: number[]): string => `vec4f(${parts.map(float).join(', ')})`;

/** The twin of compileWithLimits. It is a loop so that a regular point pays for one evaluation, on llvmpipe too. */
const limitCode = (moving: number[], period: number): string => wgsl`
fn isFiniteValue(v: vec3f) -> vec3<bool> { return (bitcast<vec3u>(v) & vec3u(0x7fffffffu)) < vec3u(0x7f800000u); }

fn sizesOf(m: mat2x3f) -> mat2x3f { return mat2x3f(abs(m[0]), abs(m[1])); }

fn limitOr(own: vec3f, near: vec3f, mean: vec3f, scatter: vec3f, farScatter: vec3f) -> vec3f {
  let allowed = ${float(LIMIT.shrink)} * farScatter + ${float(LIMIT.noise)} * abs(near);
  return select(own, mean, !isFiniteValue(own) & isFiniteValue(allowed + scatter) & (scatter <= allowed));
}

fn formulaFields(event: vec4f) -> mat2x3f {
  let stride = ${vec4(moving)} * (${float((LIMIT.step * period) / (2 * Math.PI))} + ${float(LIMIT.relativeStep)} * abs(event));
  var shift = vec4f();
  var own: mat2x3f;
  var first: mat2x3f;
  var mean: mat2x3f;
  var scatter: mat2x3f;
  var farScatter: mat2x3f;
  // The point itself, then three points far from it, then three near it.
  for (var turn = 0u; turn < ${LIMIT_EVALUATIONS}u; turn++) {
    let value = writtenFields(event + shift);
    if (turn == 0u) {
      own = value;
      if (all(isFiniteValue(value[0]) & isFiniteValue(value[1]))) { break; }
    } else if (turn % 3u == 1u) {
      first = value;
      farScatter = scatter;
      scatter = mat2x3f();
    } else {
      scatter += sizesOf(value - first);
      if (turn % 3u == 2u) { mean = 0.5 * (first + value); }
    }
    let forward = ${vec4(LIMIT.directions[0])} * select(1.0, -1.0, turn % 3u == 1u);
    shift = select(forward, ${vec4(LIMIT.directions[1])}, turn % 3u == 2u) * stride * select(1.0, ${float(LIMIT.far)}, turn < 3u);
  }
  return mat2x3f(
    limitOr(own[0], first[0], mean[0], scatter[0], farScatter[0]),
    limitOr(own[1], first[1], mean[1], scatter[1], farScatter[1]),
  );
}
`;

/** `formulaFields(event)`: E and B in the lab frame, as the columns of a matrix. Equal terms are computed once. */
export function formulaCode(formulas: { electric: VectorFormula; magnetic: VectorFormula }, period: number): string {
  const { electric, magnetic } = formulas;
  const singular = singularOf(formulas);
  const names = new Map<string, string>();
  const visited = new Map<Expression, string>();
  const define = (term: string): string => {
    if (!names.has(term)) names.set(term, `v${names.size}`);
    return names.get(term) as string;
  };
  const termOf = (node: Expression): string => {
    if (node.kind === 'number') return float(node.value);
    if (node.kind === 'variable') return `event[${node.index}]`;
    if (node.kind === 'unary') return UNARY[node.name](nameOf(node.argument));
    const power = node.name === 'pow' && node.right.kind === 'number' ? node.right.value : 0;
    if (Number.isInteger(power) && power !== 0 && Math.abs(power) <= MULTIPLIED_POWERS) {
      const product = Array(Math.abs(power)).fill(nameOf(node.left)).join(' * ');
      return power > 0 ? product : `1.0 / (${product})`;
    }
    return BINARY[node.name](nameOf(node.left), nameOf(node.right));
  };
  function nameOf(node: Expression): string {
    const name = visited.get(node) ?? define(termOf(node));
    visited.set(node, name);
    return name;
  }
  const components = [...electric, ...magnetic].map(nameOf);
  return `${helpersCode}${singular ? limitCode(singular, period) : ''}
fn ${singular ? 'writtenFields' : 'formulaFields'}(event: vec4f) -> mat2x3f {
${[...names].map(([term, name]) => `  let ${name} = ${term};`).join('\n')}
  return mat2x3f(${components.join(', ')});
}
`;
}
