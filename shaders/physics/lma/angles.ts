import { NODE_GROUP } from '../../../src/physics/lma/amplitudes.ts';
import { ATTEMPTS, MAX_HARMONIC_ATTEMPTS, NEAR_EDGE, OVERTONE_LIMIT } from '../../../src/physics/lma/angles.ts';
import { PEAK_OVER_MEAN, type Polarization } from '../../../src/physics/lma/wave.ts';
import { float, wgsl } from '../../wgsl.ts';

/** The twin of src/physics/lma/amplitudes.ts and angles.ts. It builds on `anglesCode`. */
export function lmaAnglesCode(polarization: Polarization, polarizedPairs = false): string {
  const linear = polarization === 'linear';
  const { least, perNu, ifWeak, nearEdge } = ATTEMPTS[polarization];
  return wgsl`
struct Phasors { cos: vec4f, sin: vec4f }

fn phasors(turns: vec4f) -> Phasors {
  let all = transpose(mat4x2f(phasor(turns.x), phasor(turns.y), phasor(turns.z), phasor(turns.w)));
  return Phasors(all[0], all[1]);
}

// A₀, and D along and across, of harmonic n. The azimuth is a unit vector.
fn harmonicAmplitudes(wave: HarmonicWave, nu: f32, n: f32, azimuth: vec2f) -> vec3f {
  let a = wave.amplitude;
  let b = nu / (1.0 + a * a * ${float(1 / PEAK_OVER_MEAN[polarization])});
  let r = sqrt((n - nu) / b) * ${linear ? 'azimuth' : 'vec2f(1.0, 0.0)'};
  let first = 2.0 * b * a * r.x;
  let second = ${linear ? '0.25 * b * a * a' : '0.0'};
  let growth = exp(wave.height);
  let sinh1 = 0.5 * (growth - 1.0 / growth);
  let cosh1 = growth - sinh1;
  let sinh2 = 2.0 * sinh1 * cosh1;
  let cosh2 = 1.0 + 2.0 * sinh1 * sinh1;
  let sizeTerms = ${float(Math.LOG2E)} * vec3f(0.5 * wave.kappa * firstHarmonic(nu) - n * wave.height, first * sinh1, second * sinh2);
  let turnTerms = 0.5 / PI * vec2f(first * cosh1, second * cosh2);

  let nodes = ${float(NODE_GROUP)} * ceil((1.5 * n + 5.0) / ${float(NODE_GROUP)});
  loopsSpent += 1.0 + nodes / ${float(NODE_GROUP)};
  let spacing = 0.5 / nodes;
  let stride = phasor(${float(NODE_GROUP)} * spacing);
  var node = vec4f(0.5, 1.5, 2.5, 3.5);
  var t = phasors(node * spacing);
  // Of (cos t·re, sin t·im, cos 2t·re, sin 2t·im).
  var sums = vec4f(0.0);
  loop {
    let twice = Phasors(2.0 * t.cos * t.cos - 1.0, 2.0 * t.sin * t.cos);
    let size = exp2(sizeTerms.x + sizeTerms.y * t.cos - sizeTerms.z * twice.cos);
    let turn = phasors(n * spacing * node - turnTerms.x * t.sin + turnTerms.y * twice.sin);
    let re = size * turn.cos;
    let im = size * turn.sin;
    sums += vec4f(dot(t.cos, re), dot(t.sin, im), dot(twice.cos, re), dot(twice.sin, im));
    continuing {
      t = Phasors(stride.x * t.cos - stride.y * t.sin, stride.x * t.sin + stride.y * t.cos);
      node += ${float(NODE_GROUP)};
      break if !(node.x < nodes);
    }
  }
  let means = sums / nodes;
  let meanCos = cosh1 * means.x + sinh1 * means.y;
#if ${linear}
  let scalar = (first * meanCos - 2.0 * second * (cosh2 * means.z + sinh2 * means.w)) / n;
  let across = r.y * scalar;
#else
  let scalar = first * meanCos / n;
  let across = a * (sinh1 * means.x + cosh1 * means.y);
#endif
  return vec3f(scalar, a * meanCos - r.x * scalar, across);
}

// (|A₀|², |D|²), scaled like scaledSums.
fn harmonicTerms(amplitudes: vec3f) -> vec2f {
  return vec2f(square(amplitudes.x), square(amplitudes.y) + square(amplitudes.z));
}

// Draws a harmonic and an azimuth, by rejection.
fn tabulatedTransverse(sign: f32, event: HarmonicEvent, id: vec2u, number: u32) -> vec2f {
  let nu = event.nu;
  let mean = 0.5 + nu / (1.0 + event.wave.kappa);
  let fall = log(1.0 + 1.0 / mean);
  let attempts = ${float(least)} + nu * (${float(perNu)} + ${float(ifWeak)} * sqrt(min(event.wave.kappa, 1.0)))
    + select(0.0, ${float(nearEdge)}, nu > 1.0 && fract(nu) > ${float(NEAR_EDGE)});
  var ceiling = attempts * event.scaledWeight / (1.0 + mean);
#if ${polarizedPairs}
  if (sign < 0.0) { ceiling *= 1.0 + length(event.stokes); }
#endif
  var n: f32;
  var azimuth: vec2f;
  var attempt = 0u;
  loop {
    let words = draw(id, STREAM_ANGLE, number, attempt);
    let overtone = floor(exponential(words.x) / fall);
    let possible = overtone < ${float(OVERTONE_LIMIT.least)} + ${float(OVERTONE_LIMIT.perNu)} * nu;
    n = firstHarmonic(nu) + select(0.0, overtone, possible);
    azimuth = phasor(uniform01(words.z));
    let amplitudes = harmonicAmplitudes(event.wave, nu, n, azimuth);
    var weight = weightOf(sign, event.G, harmonicTerms(amplitudes));
#if ${polarizedPairs}
    if (sign < 0.0) { weight -= dot(event.stokes, harmonicStokes(event.G, amplitudes, azimuth)); }
#endif
    let accepted = possible && uniform01(words.y) * ceiling * exp(-fall * overtone) < weight;
    continuing {
      attempt++;
      break if accepted || attempt == ${MAX_HARMONIC_ATTEMPTS}u;
    }
  }
  return sqrt(event.wave.mass2 * (n - nu) / nu) * azimuth;
}

// Along the laser's polarization, and across it. The sign is 1 for emission and −1 for pairs.
fn sampleTransverse(sign: f32, event: HarmonicEvent, id: vec2u, number: u32) -> vec2f {
  if (event.nu < tableEnd(sign, event.wave)) { return tabulatedTransverse(sign, event, id, number); }
  let wave = event.wave;
  let kick = sampleKick(sign, event.G, cubeRoot(lcfaArgument(wave, event.nu, event.cycle)), id, number);
  let quiver = wave.quiverFactor * wave.amplitude * phasor(event.cycle) * vec2f(1.0, ${linear ? '0.0' : '1.0'});
  return quiver + wave.kickFactor * kick.x * phasor(kick.y);
}
`;
}
