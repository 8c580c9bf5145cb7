import { B_RANGE, deepestDip, envelopeCandidateDensity, PIECE_STEPS } from '../../../src/physics/lma/envelope.ts';
import { float, wgsl } from '../../wgsl.ts';

const [RAMP_STEPS, TOP_STEPS] = PIECE_STEPS;

/**
 * The twin of src/physics/lma/envelope.ts, for paths on which a_rms² is at most `peak`. It needs a struct
 * `EnvelopePath` with the member `joints: vec4f`, and `fn intensityOn(path: EnvelopePath, phase: f32) -> f32`.
 */
export const envelopePhotonCode = (peak: number): string => wgsl`
fn jointsBetween(start: f32, end: f32, top: f32) -> vec4f {
  let ramp = (end - start) * ${float(RAMP_STEPS / (2 * RAMP_STEPS + TOP_STEPS))};
  let holdsTop = top > 0.0 && start < -1.01 * top - 1.0 && end > 1.01 * top + 1.0;
  return vec4f(start, select(vec2f(start + ramp, end - ramp), vec2f(-top, top), holdsTop), end);
}

// The least b, and ln of the greatest over it.
fn rangeOfB(joints: vec4f) -> vec2f {
  let least = ${float(B_RANGE.least / (1 + peak))} / (joints.w - joints.x);
  return vec2f(least, log(${float(B_RANGE.greatest * RAMP_STEPS)} / (least * min(joints.y - joints.x, joints.w - joints.z))));
}

fn envelopeCandidates(joints: vec4f) -> f32 { return ${float(envelopeCandidateDensity(peak))} * rangeOfB(joints).y; }

fn envelopeStrength(path: EnvelopePath, b: f32, r2: f32) -> f32 {
  let steps = (path.joints.yzw - path.joints.xyz) / vec3f(${PIECE_STEPS.map(float).join(', ')});
  var phase = path.joints.x;
  var before = intensityOn(path, phase);
  // Only its fraction is kept, so that the steps of the fall still count after a long, strong top.
  var turns = 0.0;
  var sum = vec2f(0.0);
  var index = 0;
  loop {
    let step = select(select(steps.z, steps.y, index < ${RAMP_STEPS + TOP_STEPS}), steps.x, index < ${RAMP_STEPS});
    phase += step;
    let after = intensityOn(path, phase);
    let half = 0.25 / PI * b * step * (1.0 + r2 + 0.5 * (before + after));
    let change = r2 / (1.0 + r2 + before) * (after - before) / (1.0 + r2 + after);
    sum += change * phasor(half).y / (2.0 * PI * half) * phasor(turns + half);
    turns = fract(turns + 2.0 * half);
    before = after;
    continuing {
      index++;
      break if index == ${2 * RAMP_STEPS + TOP_STEPS};
    }
  }
  return dot(sum, sum);
}

fn expMinusOne(x: f32) -> f32 { return select(exp(x) - 1.0, x * (1.0 + x / 2.0 * (1.0 + x / 3.0)), abs(x) < 0.03); }

// The photon takes the share u/(1 + u); u is 0 where there is none.
struct EnvelopePhoton { u: f32, r: vec2f }

fn sampleEnvelopePhoton(path: EnvelopePath, eta: f32, words: vec4u) -> EnvelopePhoton {
  const peak = ${float(peak)};
  const logMass2 = ${float(Math.log1p(peak))};
  let range = rangeOfB(path.joints);
  let b = range.x * exp(range.y * uniform01(words.x));
  let u = max(2.0 * eta * b, 1e-30);
  let r2 = -expMinusOne(uniform01(words.y) * logMass2) / expMinusOne(-uniform01(~words.y) * logMass2);
  let dip = peak / (1.0 + peak + r2) * (r2 / (1.0 + r2));
  let level = uniform01(words.z) * square(1.0 + u) * ${float(4 * deepestDip(peak))} * dip;
  let azimuth = uniform01((words.x << 16u) | (words.y & 0xffffu));
  return EnvelopePhoton(select(0.0, u, level < envelopeStrength(path, b, r2)), sqrt(r2) * phasor(azimuth));
}
`;
