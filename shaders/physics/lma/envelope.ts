import { B_RANGE, type EnvelopeCandidates, PIECE_STEPS } from '../../../src/physics/lma/envelope.ts';
import { float, wgsl } from '../../wgsl.ts';

const [RAMP_STEPS, TOP_STEPS] = PIECE_STEPS;

/**
 * The twin of src/physics/lma/envelope.ts. It needs a struct
 * `EnvelopePath` with the member `joints: vec4f`, and `fn intensityOn(path: EnvelopePath, phase: f32) -> f32`.
 */
export const envelopePhotonCode = (candidates: EnvelopeCandidates): string => wgsl`
fn jointsBetween(start: f32, end: f32, top: f32) -> vec4f {
  let ramp = (end - start) * ${float(RAMP_STEPS / (2 * RAMP_STEPS + TOP_STEPS))};
  let holdsTop = top > 0.0 && start < -1.01 * top - 1.0 && end > 1.01 * top + 1.0;
  return vec4f(start, select(vec2f(start + ramp, end - ramp), vec2f(-top, top), holdsTop), end);
}

// V, and the variation.
fn envelopeStrength(path: EnvelopePath, b: f32, r2: f32) -> vec2f {
  let steps = (path.joints.yzw - path.joints.xyz) / vec3f(${PIECE_STEPS.map(float).join(', ')});
  var phase = path.joints.x;
  var before = intensityOn(path, phase);
  loopsSpent += ${2 * RAMP_STEPS + TOP_STEPS}.0;
  // Only its fraction is kept, so that the steps of the fall still count after a long, strong top.
  var turns = 0.0;
  var sum = vec2f(0.0);
  var variation = 0.0;
  var index = 0;
  loop {
    let step = select(select(steps.z, steps.y, index < ${RAMP_STEPS + TOP_STEPS}), steps.x, index < ${RAMP_STEPS});
    phase += step;
    let after = intensityOn(path, phase);
    let half = 0.25 / PI * b * step * (1.0 + r2 + 0.5 * (before + after));
    let change = r2 / (1.0 + r2 + before) * (after - before) / (1.0 + r2 + after);
    sum += change * phasor(half).y / (2.0 * PI * half) * phasor(turns + half);
    turns = fract(turns + 2.0 * half);
    variation += abs(change);
    before = after;
    continuing {
      index++;
      break if index == ${2 * RAMP_STEPS + TOP_STEPS};
    }
  }
  return vec2f(dot(sum, sum), variation);
}

// The photon takes the share u/(1 + u); u is 0 where there is none.
struct Radiated { u: f32, r: vec2f }

fn sampleEnvelopePhoton(path: EnvelopePath, mass2: f32, eta: f32, words: vec4u, level: f32) -> Radiated {
  let ramp = min(path.joints.y - path.joints.x, path.joints.w - path.joints.z);
  let b = ${float(B_RANGE.greatest * RAMP_STEPS)} / ramp * exp(${float(-candidates.logRange)} * uniform01(words.x));
  let u = max(2.0 * eta * b, 1e-30);
  let r2 = mass2 * uniform01(words.y) / uniform01(~words.y);
  let needed = level * square(1.0 + u) * ${float(candidates.variation)};
  let limit = min(${float(2 * candidates.humps * candidates.peak)} / (${float(1 + candidates.peak)} + r2), b * ${float(candidates.area)});
  var kept = needed < r2 / (1.0 + r2) * limit;
  if (kept) {
    let found = envelopeStrength(path, b, r2);
    kept = needed * found.y < found.x;
  }
  let azimuth = uniform01((words.x << 16u) | (words.y & 0xffffu));
  return Radiated(select(0.0, u, kept), sqrt(r2) * phasor(azimuth));
}
`;
