import { float, wgsl } from './wgsl.ts';

/** In u, lowest power first, by Estrin's scheme: its terms do not wait for one another. */
export function polynomial(coefficients: number[]): string {
  let terms = coefficients.map(float);
  for (let power = 'u'; terms.length > 1; power = `(${power} * ${power})`) {
    terms = terms.flatMap((term, i, all) =>
      i % 2 ? [] : i + 1 < all.length ? `(${term} + ${power} * ${all[i + 1]})` : term,
    );
  }
  return terms[0];
}

const ARCTANGENT = [
  1, -0.333330367, 0.19991872, -0.141977978, 0.106183706, -0.0745685482, 0.0421376236, -0.0157312491, 0.0027662835,
];

// WGSL promises its own trigonometry only to about 1e-3. These are Chebyshev fits, good to single precision.
export const mathCode = wgsl`
const PI = ${float(Math.PI)};

// (cos, sin) of an angle in whole turns.
fn phasor(turns: f32) -> vec2f {
  let x = turns - round(turns);
  let u = x * x;
  let halfSin = x * (${polynomial([Math.PI, -5.16771008, 2.55007739, -0.598290411, 0.0776559124])});
  let halfCos = ${polynomial([1, -4.9347928, 4.05841079, -1.33187297, 0.219682424])};
  return vec2f(1.0 - 2.0 * halfSin * halfSin, 2.0 * halfSin * halfCos);
}

fn angleOf(y: f32, x: f32) -> f32 {
  let t = min(abs(x), abs(y)) / max(max(abs(x), abs(y)), 1e-37);
  let u = t * t;
  var angle = t * (${polynomial(ARCTANGENT)});
  angle = select(angle, PI / 2.0 - angle, abs(y) > abs(x));
  angle = select(angle, PI - angle, x < 0.0);
  return select(angle, -angle, y < 0.0);
}

fn times(a: vec2f, b: vec2f) -> vec2f { return vec2f(a.x * b.x - a.y * b.y, a.x * b.y + a.y * b.x); }

fn square(x: f32) -> f32 { return x * x; }

fn cubeRoot(x: f32) -> f32 { return exp2(log2(max(x, 1e-37)) / 3.0); }

// By its bits: a compiler may assume that a comparison never meets NaN.
fn isFinite(x: f32) -> bool { return (bitcast<u32>(x) & 0x7f800000u) != 0x7f800000u; }
`;
