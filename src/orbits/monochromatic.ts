// The pulse as the LMA sees it from a path: a wave of one amplitude and one frequency, which both change slowly.

import { ALPHA } from '../constants.ts';
import { encounter } from '../fields/encounter.ts';
import { envelopeAt, envelopeSquareIntegral, frequencyAt, rampRate2 } from '../fields/envelope.ts';
import { longTop } from '../fields/envelope-path.ts';
import { humpsOf, limitAt } from '../fields/envelope-table.ts';
import type { PlannedFields } from '../fields/field.ts';
import type { PlannedPulse } from '../fields/pulse.ts';
import { amplitudeAt } from '../fields/shaped/wave.ts';
import { CANDIDATES, lmaCandidateRate } from '../physics/lma/emission.ts';
import {
  type EnvelopeCandidates,
  type EnvelopePath,
  envelopeCandidates,
  jointsBetween,
} from '../physics/lma/envelope.ts';
import { effectiveFrequency, type LocalWave, localWave, polarizationOf } from '../physics/lma/wave.ts';
import { energyOf } from '../physics/push.ts';
import { inner, plus, size } from '../planar.ts';
import { isShaped } from '../setup.ts';
import type { Vec3 } from '../vector.ts';
import { amplitudeCeiling, type Motion, meanSquareOf, type Orbit } from './averaged.ts';
import { type FrontMomentum, fromFront, headOnFrame } from './head-on.ts';
import { jointMargin } from './joints.ts';
import { logRateLimits, shapedWaveCeiling } from './shaped.ts';
import type { Surroundings } from './surroundings.ts';

/** Below this a_rms² nothing happens, and its logarithm still fits single precision. */
export const NO_INTENSITY = 1e-30;

/** A photon with less moves with the wave. */
export const LEAST_ETA = 1e-9;

/** a_rms² at the focus. */
export const peakIntensity = (pulse: PlannedPulse): number =>
  Math.max(meanSquareOf(pulse) * pulse.a0 ** 2, NO_INTENSITY);

export const peakWave = (pulse: PlannedPulse): LocalWave => localWave(polarizationOf(pulse), peakIntensity(pulse));

export interface Carrier {
  /** a_rms² */
  intensity: number;
  /** Per unit phase, along the path. */
  frequency: number;
  /** |d ln M/dφ| */
  massRate: number;
}

export function carrierAt({ pulse }: Orbit, here: Surroundings, { sweep, climb }: Motion): Carrier {
  const [g, rise] = here.envelope;
  const rms = Math.sqrt(meanSquareOf(pulse)) * here.amplitude;
  const intensity = Math.max((rms * g) ** 2, NO_INTENSITY);
  const slope = rms * (rise + g * (sweep[0] + climb[0]));
  return {
    intensity,
    frequency: effectiveFrequency(
      (here.shaped?.frequency ?? frequencyAt(pulse, here.phase)) + sweep[1] + climb[1],
      intensity,
      slope,
    ),
    massRate: (2 * rms * g * Math.abs(slope)) / (1 + intensity),
  };
}

export function envelopeCandidatesIn(pulse: PlannedPulse): EnvelopeCandidates {
  const { edge, envelope } = pulse;
  const peak = peakIntensity(pulse);
  // A file's path may cross a ring twice, and weak satellites count for more in a strong pulse.
  if (pulse.shape?.modes)
    return envelopeCandidates(jointsBetween(-edge, edge, 0), peak, 2 * edge * peak, 2 * pulse.shape.time.humps + 1);
  return envelopeCandidates(
    jointsBetween(-edge, edge, longTop(envelope)),
    peak,
    peak * envelopeSquareIntegral(envelope),
    // A focus can add a hump of its own.
    envelope.kind === 'table' ? humpsOf(envelope, peak) + (pulse.waist === null ? 0 : 1) : 1,
  );
}

/** Over the coming step: a_rms, the frequency, what the motion adds to it, and the rate of a_rms as a share and as an amount. */
function roundWaveCeiling(orbit: Orbit, here: Surroundings, motion: Motion, stride: number) {
  const { pulse } = orbit;
  const { envelope, chirp } = pulse;
  const { start, growth } = amplitudeCeiling(orbit, here, motion, stride);
  const rms = Math.sqrt(meanSquareOf(pulse)) * Math.min(start * Math.exp(Math.max(growth, 0) * stride), pulse.a0);
  const farthest = Math.max(Math.abs(here.phase), Math.abs(here.phase + stride));
  // How fast the focus can change the logarithm of the wave, in size or in phase.
  const sideways = orbit.s * size(motion.across);
  const reach = Math.sqrt(here.f[0]) * (size(here.r) + sideways * stride);
  const focus = 3 * sideways * reach + 1.5 * orbit.perRayleigh * Math.abs(motion.along) * (1 + reach * reach);
  const drift = envelope.kind === 'table' ? envelope.detuning : Math.abs(chirp) * stride;
  const carrier = Math.abs(1 + chirp * (2 * here.phase + stride)) + drift;

  // The envelope changes a_rms by a part of itself if Gaussian, and otherwise by an amount.
  const relative = focus + (envelope.kind === 'gaussian' ? 2 * envelope.decay * farthest : 0);
  // A step across the top ends on the ramp's foot, to within rounding.
  const onRamp = envelope.kind === 'ramped' && farthest > envelope.flat + jointMargin(pulse);
  const tabulated =
    envelope.kind === 'table' ? Math.sqrt(peakIntensity(pulse)) * limitAt(envelope, here.phase, 'mostSlope') : 0;
  const absolute = onRamp ? Math.sqrt(peakIntensity(pulse) * rampRate2(envelope)) / 2 : tabulated;
  return { rms, carrier, focus, relative, absolute };
}

/** Upper limits over the coming step: of the harmonics' candidates per unit phase, and of `massRate`. */
export function carrierCeiling(orbit: Orbit, here: Surroundings, motion: Motion, stride: number) {
  const { rms, carrier, focus, relative, absolute } = here.shaped
    ? shapedWaveCeiling(here.shaped, motion, stride)
    : roundWaveCeiling(orbit, here, motion, stride);
  const polarization = polarizationOf(orbit.pulse);
  const rate = lmaCandidateRate(polarization, rms * rms);
  const steepness = rate * relative + Math.min(rate, ALPHA * CANDIDATES[polarization].strong) * absolute;
  return {
    harmonics: Math.hypot(rate * (carrier + focus), steepness),
    massRate: (2 * relative * rms * rms) / (1 + rms * rms) + Math.min(2 * rms, 1) * absolute,
  };
}

/** The straight line on which a lepton is, through the whole pulse. */
export function pathThrough(
  fields: PlannedFields,
  orbit: Orbit,
  here: Surroundings,
  { position, time }: { position: Vec3; time: number },
  slow: FrontMomentum,
): EnvelopePath {
  const { pulse, frame } = orbit;
  const p = fromFront(frame, slow);
  const pace = slow.minus / energyOf(p, 1);
  const { enter, leave } = encounter(fields, { position, time, p }, 1);
  const [start, end] = enter < leave ? [Math.min(pace * enter, -1), Math.max(pace * leave, 1)] : [-1, 1];
  const across = plus(frame.tilt, slow.across, 1 / slow.minus);
  const along = (1 / slow.minus ** 2 + inner(across, across) - 1) / 2;
  return {
    joints: jointsBetween(here.phase + start, here.phase + end, longTop(pulse.envelope)),
    intensity(phase) {
      const r = plus(here.r, across, orbit.s * (phase - here.phase));
      const u = here.f[1] / here.f[0] + along * orbit.perRayleigh * (phase - here.phase);
      if (isShaped(pulse)) {
        return (
          meanSquareOf(pulse) * amplitudeAt(pulse, [r[0] / orbit.s, r[1] / orbit.s, u / orbit.perRayleigh], phase) ** 2
        );
      }
      const narrowness = 1 / (1 + u ** 2);
      const [g] = envelopeAt(pulse.envelope, phase);
      return peakIntensity(pulse) * g * g * narrowness * Math.exp(-2 * narrowness * inner(r, r));
    },
  };
}

/**
 * The frequency at which the pulse's peak would make pairs as readily as the pulse does anywhere on its axis.
 * The rate falls as exp(−2κM/ηω), so where the wave is weaker it takes a higher frequency to match.
 */
export function pairFrequency(pulse: PlannedPulse): number {
  const peak = peakIntensity(pulse);
  const exponent = (intensity: number): number =>
    localWave(polarizationOf(pulse), Math.max(intensity, NO_INTENSITY)).decay * (1 + intensity);
  const atPeak = exponent(peak);
  let highest = 1;
  for (let i = -2000; i <= 2000; i++) {
    const phase = (pulse.edge * i) / 2000;
    const [g, rise] = envelopeAt(pulse.envelope, phase);
    const frequency = effectiveFrequency(frequencyAt(pulse, phase), peak * g * g, Math.sqrt(peak) * rise);
    highest = Math.max(highest, (frequency * atPeak) / exponent(peak * g * g));
  }
  if (!pulse.shape) return highest;
  // A shaped pulse's wave fronts may tilt anywhere, and not only where it is weak.
  const { tilt } = headOnFrame(pulse.axes);
  const [sweep, climb] = logRateLimits(pulse.shape, { across: tilt, along: (1 + inner(tilt, tilt)) / 2 });
  return highest * (pulse.shape.time.fastest + sweep + climb);
}

/** Times s² and a photon's energy, more than curved wave fronts add to its p₋, for what they take from the amplitude. */
export const CURVATURE_GAIN = 8;
