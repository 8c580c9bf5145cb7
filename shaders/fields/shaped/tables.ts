// The twins of src/fields/shaped/time-table.ts and modes.ts.

import { GAUSSIAN_REACH } from '../../../src/fields/shaped/modes.ts';
import { LIMITS_PER_STRIDE, limitCount } from '../../../src/fields/shaped/time-table.ts';
import type { ModeTable, Shape } from '../../../src/shape.ts';
import { float, int, vec3, wgsl } from '../../wgsl.ts';
import { type FirstCells, SIDE } from './cells.ts';

/** `binding` is the texture's attributes. A vec4f holds two complex terms. */
export const tablesCommonCode = (binding: string): string => wgsl`
${binding} var shapeCells: texture_2d<f32>;

fn shapeCell(index: i32) -> vec4f { return textureLoad(shapeCells, vec2i(index & ${SIDE - 1}, index >> ${Math.log2(SIDE)}u), 0); }

// Each column weighs the nodes for one derivative.
fn quadraticWeights(t: f32, perStep: f32) -> mat3x3f {
  return mat3x3f(
    vec3f(0.5 * square(0.5 - t), 0.75 - t * t, 0.5 * square(0.5 + t)),
    vec3f(t - 0.5, -2.0 * t, t + 0.5) * perStep,
    vec3f(1.0, -2.0, 1.0) * (perStep * perStep));
}

fn cubicWeights(t: f32, perStep: f32) -> mat4x4f {
  let r = 1.0 - t;
  return mat4x4f(
    vec4f(r * r * r * (1.0 / 6.0), 2.0 / 3.0 - t * t * (1.0 - 0.5 * t), 2.0 / 3.0 - r * r * (1.0 - 0.5 * r), t * t * t * (1.0 / 6.0)),
    vec4f(-0.5 * r * r, t * (1.5 * t - 2.0), r * (2.0 - 1.5 * r), 0.5 * t * t) * perStep,
    vec4f(r, 3.0 * t - 2.0, 3.0 * r - 2.0, t) * (perStep * perStep),
    vec4f(-1.0, 3.0, -3.0, 1.0) * (perStep * perStep * perStep));
}

struct Modes { value: vec4f, xi: vec4f, eta: vec4f, theta: vec4f, xx: vec4f, xy: vec4f, yy: vec4f }

// Where a place lies in a table: its nearest node, the strides between cells, and the weights along each axis.
struct Stencil { node: i32, strides: vec3i, x: mat3x3f, y: mat3x3f, z: mat3x3f }

fn alongRow(at: Stencil, middle: i32) -> mat3x4f {
  return mat3x4f(shapeCell(middle - at.strides.x), shapeCell(middle), shapeCell(middle + at.strides.x)) * at.x;
}

fn withPlane(sum: Modes, at: Stencil, middle: i32, weight: f32, slope: f32) -> Modes {
  let before = alongRow(at, middle - at.strides.y);
  let level = alongRow(at, middle);
  let after = alongRow(at, middle + at.strides.y);
  let values = mat3x4f(before[0], level[0], after[0]) * at.y;
  let slopes = mat3x4f(before[1], level[1], after[1]);
  return Modes(
    sum.value + values[0] * weight,
    sum.xi + slopes * at.y[0] * weight,
    sum.eta + values[1] * weight,
    sum.theta + values[0] * slope,
    sum.xx + mat3x4f(before[2], level[2], after[2]) * at.y[0] * weight,
    sum.xy + slopes * at.y[1] * weight,
    sum.yy + values[2] * weight);
}

fn tabulatedModes(at: Stencil, pair: i32) -> Modes {
  var sum = withPlane(Modes(), at, at.node + pair - at.strides.z, at.z[0].x, at.z[1].x);
  sum = withPlane(sum, at, at.node + pair, at.z[0].y, at.z[1].y);
  return withPlane(sum, at, at.node + pair + at.strides.z, at.z[0].z, at.z[1].z);
}

fn gaussianMode(place: vec2f) -> Modes {
  let mode = vec4f(exp(-dot(place, place)), 0.0, 0.0, 0.0);
  let slope = -2.0 * place;
  return Modes(
    mode, mode * slope.x, mode * slope.y, vec4f(), mode * (slope.x * slope.x - 2.0), mode * (slope.x * slope.y),
    mode * (slope.y * slope.y - 2.0));
}

// The sums over the terms, for each derivative in time and for each in space.
struct Terms { inTime: mat4x2f, xi: vec2f, eta: vec2f, theta: vec2f, xx: vec2f, xy: vec2f, yy: vec2f }

fn bothTerms(a: vec4f, b: vec4f) -> vec2f { return times(a.xy, b.xy) + times(a.zw, b.zw); }

fn withPair(sum: Terms, T: mat4x4f, M: Modes) -> Terms {
  return Terms(
    sum.inTime + mat4x2f(bothTerms(T[0], M.value), bothTerms(T[1], M.value), bothTerms(T[2], M.value), bothTerms(T[3], M.value)),
    sum.xi + bothTerms(T[0], M.xi), sum.eta + bothTerms(T[0], M.eta), sum.theta + bothTerms(T[0], M.theta),
    sum.xx + bothTerms(T[0], M.xx), sum.xy + bothTerms(T[0], M.xy), sum.yy + bothTerms(T[0], M.yy));
}
`;

function stencilCode({ counts, steps }: ModeTable, layers: number, first: number, i: number): string {
  const perStep = steps.map((step) => 1 / step);
  return `
fn stencil${i}(place: vec3f) -> Stencil {
  let at = place * ${vec3(perStep)} + ${vec3(counts.map((count) => (count - 1) / 2))};
  let node = clamp(round(at), vec3f(1.0), ${vec3(counts.map((count) => count - 2))});
  let t = at - node;
  let inside = f32(max(abs(t.x), abs(t.y)) <= 0.5);
  let strides = vec3i(${[1, counts[0], counts[0] * counts[1]].map((stride) => int(stride * layers)).join(', ')});
  return Stencil(
    ${int(first)} + dot(vec3i(node), strides), strides, quadraticWeights(t.x, ${float(perStep[0])}),
    quadraticWeights(t.y, ${float(perStep[1])}), quadraticWeights(t.z, ${float(perStep[2])}) * inside);
}

fn modeLimits${i}(place: vec3f) -> vec2f { return shapeCell(stencil${i}(place).node + ${layers - 1}).xy; }`;
}

const gaussianLimitsCode = ({ sharpness }: Shape, i: number): string => `
fn modeLimits${i}(place: vec3f) -> vec2f {
  let nearest = max(abs(place.xy) - ${float(GAUSSIAN_REACH)}, vec2f(0.0));
  return exp(-dot(nearest, nearest)) * vec2f(1.0, ${float(2 * sharpness)} * (length(nearest) + ${float(3 * GAUSSIAN_REACH)}));
}`;

/** `termsAt0`, `modeLimits0` and `timeLimits0`, and so on for the pulse `i`. */
export function tablesCode(shape: Shape, first: FirstCells, i: number): string {
  const { time, modes, pairs } = shape;
  const addPair = (pair: string) => `
    let cell = ${int(first.time)} + (i32(node) - 1) * ${pairs} + ${pair};
    let cells = mat4x4f(shapeCell(cell), shapeCell(cell + ${pairs}), shapeCell(cell + ${2 * pairs}), shapeCell(cell + ${3 * pairs}));
    sum = withPair(sum, cells * weights, ${modes ? `tabulatedModes(stencil, ${pair})` : 'gaussianMode(place.xy)'});`;
  return wgsl`
${modes ? stencilCode(modes, pairs + 1, first.modes, i) : gaussianLimitsCode(shape, i)}

fn termsAt${i}(place: vec3f, time: f32) -> Terms {
  let at = (time - ${float(time.start)}) * ${float(1 / time.step)};
  let node = clamp(floor(at), 1.0, ${float(time.count - 3)});
  let weights = cubicWeights(clamp(at - node, 0.0, 1.0), ${float(1 / time.step)}) * f32(node == floor(at));
  ${modes ? `let stencil = stencil${i}(place);` : ''}
  var sum = Terms();
  ${pairs > 1 ? `for (var pair = 0; pair < ${pairs}; pair++) {${addPair('pair')}\n  }` : addPair('0')}
  return sum;
}

// The first or the second half of a row of TIME_LIMIT.
fn timeLimits${i}(time: f32, half: i32) -> vec4f {
  let node = clamp(round((time - ${float(time.start)}) * ${float(LIMITS_PER_STRIDE / time.stride)}), 0.0, ${float(limitCount(time) - 1)});
  return shapeCell(${int(first.limits)} + 2 * i32(node) + half);
}
`;
}
