import { ALPHA } from '../../src/constants.ts';
import { rampRate2 } from '../../src/fields/envelope.ts';
import { longTop } from '../../src/fields/envelope-path.ts';
import type { PlannedPulse } from '../../src/fields/pulse.ts';
import { NO_INTENSITY, peakIntensity } from '../../src/orbits/monochromatic.ts';
import { CANDIDATES } from '../../src/physics/lma/emission.ts';
import { polarizationOf } from '../../src/physics/lma/wave.ts';
import { shapeLoops } from '../fields/shaped/cells.ts';
import { float, wgsl } from '../wgsl.ts';

function detuningCode({ envelope, shape }: PlannedPulse): string {
  if (shape) return '(here.frequency - 1.0)';
  return envelope.kind === 'table'
    ? `clamp(here.turning.y / max(g, 1e-30), ${float(-envelope.detuning)}, ${float(envelope.detuning)})`
    : '2.0 * CHIRP * here.phase';
}

/** The twin of src/orbits/monochromatic.ts: what emission and pairs share... */
export const carrierCode = (pulse: PlannedPulse): string => wgsl`
const PEAK_INTENSITY = ${float(peakIntensity(pulse))};

struct Carrier { intensity: f32, frequency: f32, massRate: f32 }

fn carrierAt(here: Surroundings, motion: Motion) -> Carrier {
  let g = here.envelope.x;
  let rms = sqrt(MEAN_SQUARE) * here.amplitude;
  let intensity = max(square(rms * g), ${float(NO_INTENSITY)});
  let focus = motion.sweep + motion.climb;
  let slope = rms * (here.envelope.y + g * focus.x);
  let frequency = sqrt(square(1.0 + ${detuningCode(pulse)} + focus.y) + slope * slope / (1.0 + intensity));
  return Carrier(intensity, max(frequency, 1e-6), 2.0 * rms * g * abs(slope) / (1.0 + intensity));
}
`;

/** ...and what only a lepton needs. */
export function leptonPathCode(pulse: PlannedPulse): string {
  const { envelope } = pulse;
  return wgsl`
// Of the harmonics' candidates per unit phase, and of massRate.
fn carrierCeiling(here: Surroundings, motion: Motion, stride: f32) -> vec2f {
#if ${pulse.shape}
  let most = waveCeiling(here, motion, stride);
  let rms = sqrt(MEAN_SQUARE) * most.x;
  let absolute = sqrt(MEAN_SQUARE) * most.y;
  let carrier = most.z;
  let focus = most.w;
  let relative = focus;
  let rate = lmaCandidateRate(rms * rms);
#else
  let ceiling = amplitudeCeiling(here, motion, stride);
  let rms = sqrt(MEAN_SQUARE) * min(ceiling.start * exp(clamp(ceiling.growth * stride, 0.0, 60.0)), ${float(pulse.a0)});
  let farthest = max(abs(here.phase), abs(here.phase + stride));
  let sideways = PER_WAIST * length(motion.across);
  let reach = sqrt(here.f.x) * (length(here.r) + sideways * stride);
  let focus = 3.0 * sideways * reach + 1.5 * PER_RAYLEIGH * abs(motion.along) * (1.0 + reach * reach);
  let carrier = abs(1.0 + CHIRP * (2.0 * here.phase + stride)) + ${envelope.kind === 'table' ? float(envelope.detuning) : 'abs(CHIRP) * stride'};

  let rate = lmaCandidateRate(rms * rms);
  let relative = focus + ${float(envelope.kind === 'gaussian' ? 2 * envelope.decay : 0)} * farthest;
#if ${envelope.kind === 'table'}
  let absolute = sqrt(PEAK_INTENSITY) * limitsAt0(here.phase).z;
#else
  let onRamp = farthest > ${float(envelope.kind === 'ramped' ? envelope.flat : 0)} + JOINT_MARGIN;
  let absolute = select(0.0, ${float(Math.sqrt(peakIntensity(pulse) * rampRate2(envelope)) / 2)}, onRamp);
#endif
#endif
  let steepness = rate * relative + min(rate, ${float(ALPHA * CANDIDATES[polarizationOf(pulse)].strong)}) * absolute;
  let massRate = 2.0 * relative * rms * rms / (1.0 + rms * rms) + min(2.0 * rms, 1.0) * absolute;
  return vec2f(length(vec2f(rate * (carrier + focus), steepness)), massRate);
}

// A place is in waists across the pulse and in Rayleigh lengths along it. It moves by pace for each unit of phase.
struct EnvelopePath { joints: vec4f, phase: f32, place: vec3f, pace: vec3f }

fn pathThrough(here: Surroundings, track: Track, slow: FrontMomentum) -> EnvelopePath {
  let p = fromFront(slow, 1.0);
  let times = encounter(track, p, 1.0);
  let span = select(vec2f(), times * (slow.minus / energyOf(p, 1.0)), times.x < times.y);
  let joints = jointsBetween(here.phase + min(span.x, -1.0), here.phase + max(span.y, 1.0), ${float(longTop(envelope))});
  let across = TILT + slow.across / slow.minus;
  let along = 0.5 * (1.0 / square(slow.minus) + dot(across, across) - 1.0);
  return EnvelopePath(joints, here.phase, vec3f(here.r, here.f.y / here.f.x), vec3f(across * PER_WAIST, along * PER_RAYLEIGH));
}

fn intensityOn(path: EnvelopePath, phase: f32) -> f32 {
#if ${pulse.shape}
  loopsSpent += ${shapeLoops([pulse])}.0;
  let place = (path.place + path.pace * (phase - path.phase)) / vec3f(PER_WAIST, PER_WAIST, PER_RAYLEIGH);
  let c = waveAt0(place, phase, 0.0).value[0];
  return MEAN_SQUARE * dot(c, c);
#else
  let onAxis = PEAK_INTENSITY * square(envelopeDerivatives(phase).x);
#if ${pulse.waist === null}
  return onAxis;
#else
  let place = path.place + path.pace * (phase - path.phase);
  let narrowness = 1.0 / (1.0 + place.z * place.z);
  return onAxis * narrowness * exp(-2.0 * narrowness * dot(place.xy, place.xy));
#endif
#endif
}
`;
}
