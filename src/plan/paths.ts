// The true fields along the undisturbed paths of a few particles. They steer choices and warnings, never results.

import { type BeamParticle, beamSampler, massOf } from '../beam/sample.ts';
import { normaliseSpectrum, spectrumQuantile } from '../beam/spectrum.ts';
import { ALPHA } from '../constants.ts';
import { encounter } from '../fields/encounter.ts';
import { compileFields, type FieldFunction, type PlannedFields } from '../fields/field.ts';
import { type ForceHistory, remember, transverseForce, variationTime } from '../physics/formation.ts';
import { electricAndMagnetic, energyOf, lorentzForce } from '../physics/push.ts';
import { SPECTRUM_NORM } from '../physics/rates.ts';
import { lcfaThreshold } from '../physics/threshold.ts';
import { BEAM_ROW, type Beam, endOf, type Setup } from '../setup.ts';
import { addScaled, dot, norm, subtract, type Vec3 } from '../vector.ts';
import type { Passage } from './exposure.ts';

/** Of a few particles. Stored runs resume by the steps that follow from it, so it must not change. */
export interface Survey {
  chi: number;
  /** The largest |E| and |B| met. */
  electric: number;
  magnetic: number;
  /** The mean time that a particle spends in the fields. */
  transit: number;
  /** The part of that which lies within the pulses and not between them. */
  dwell: number;
  /** The mean of ∫|F⊥|dt. */
  impulse: number;
  /** The time furthest from 0 at which a particle is in them. */
  reach: number;
  /** Pairs per primary, to about a factor of ten. */
  pairYield: number;
  /** The rms rate at which the force changes along the paths, in ω₀. */
  frequency: number;
}

const SAMPLES_PER_PERIOD = 24;
const MAX_SAMPLES = 2000;
/** The beam's centre is sampled this many times as finely, to find the highest of the carrier's peaks. */
const CENTRE_DETAIL = 4;
const GOLDEN = (Math.sqrt(5) - 1) / 2;
/** Below these χ, pairs are too few to warn of, or to resolve at all. */
const PAIR_CHI = { noticed: 0.15, resolved: 0.02 };
const PHOTON_SHARES = [0.35, 0.45, 0.55, 0.65, 0.75, 0.85, 0.95];

const roughPairRate = (chi: number): number => (0.23 * chi * Math.exp(-8 / (3 * chi))) / Math.cbrt(1 + 0.22 * chi);

function roughComptonSpectrum(s: number, chi: number): number {
  const z = (2 * s) / (3 * chi * (1 - s));
  return SPECTRUM_NORM * (1 / (1 - s) - s) * Math.sqrt(Math.PI / (2 * z)) * Math.exp(-z);
}

/** The same particles whatever the seed. A generated beam's first is its centre, or its spectrum's hard end. */
export function surveyParticles(beam: Beam, count: number): BeamParticle[] {
  const sample = beamSampler(beam, 0);
  if (beam.source.kind === 'listed') {
    const rows = beam.source.sampleRows;
    const available = rows.length / BEAM_ROW.length;
    return Array.from({ length: Math.min(count, available) }, (_, i) => {
      const start = Math.floor((i * available) / Math.min(count, available)) * BEAM_ROW.length;
      return sample([i, 0], rows.slice(start, start + BEAM_ROW.length));
    });
  }
  const point = { size: 0, divergence: 0, correlation: 0 };
  const own = beam.source.energy;
  const mean =
    own.kind === 'gaussian' ? own.mean : spectrumQuantile(normaliseSpectrum(own.energies, own.densities), 0.995);
  const energy = { kind: 'gaussian' as const, mean, spread: 0, chirp: 0 };
  const centre = { ...beam.source, energy, x: point, y: point, discRadius: null, length: 0 };
  const others = Array.from({ length: count - 1 }, (_, i) => sample([i, 0]));
  return [beamSampler({ ...beam, source: centre }, 0)([0, 0]), ...others];
}

interface Path {
  energy: number;
  duration: number;
  times: number[];
  at(time: number): { force: Vec3; electric: number; magnetic: number };
}

function tracePath(
  frame: PlannedFields,
  field: FieldFunction,
  { position, p }: BeamParticle,
  mass: number,
  detail: number,
): Path {
  const energy = energyOf(p, mass);
  const { enter, leave } = frame.window
    ? { enter: frame.window.start, leave: endOf(frame.window) }
    : encounter(frame, { position, time: 0, p }, mass);
  const duration = Math.max(leave - enter, 0);
  const count = detail * Math.min(Math.ceil((SAMPLES_PER_PERIOD * duration) / frame.period), MAX_SAMPLES);
  return {
    energy,
    duration,
    // Uneven spacing cannot alias with a carrier.
    times: Array.from({ length: count }, (_, i) => enter + ((i + ((i * GOLDEN) % 1)) * duration) / count),
    at(time) {
      const here = field(addScaled(position, p, time / energy), time);
      const [electric, magnetic] = electricAndMagnetic(here, frame.axis).map(norm);
      return { force: transverseForce(lorentzForce(here, p, mass, frame.axis), p, energy), electric, magnetic };
    },
  };
}

function dwellOf(frame: PlannedFields, { position, p }: BeamParticle, mass: number): number {
  const spans = frame.pulses.map((pulse) => encounter({ ...frame, pulses: [pulse] }, { position, time: 0, p }, mass));
  return spans.reduce((sum, { enter, leave }) => sum + Math.max(leave - enter, 0), 0);
}

function pairYieldAlong(chis: number[], exposure: number, mass: number): number {
  if (mass === 0) return -Math.expm1(-exposure * chis.reduce((sum, chi) => sum + roughPairRate(chi), 0));
  let pairs = 0;
  for (const s of PHOTON_SHARES) {
    let photons = 0;
    for (const chi of chis) {
      pairs += (photons * exposure * roughPairRate(s * chi)) / s;
      photons += 0.1 * exposure * roughComptonSpectrum(s, chi);
    }
  }
  return pairs;
}

/** Climbs from `time` to the nearby peak of the force, and gives F⊥ around it at spacing `step`. */
function historyAtPeak(path: Path, time: number, reach: number, step: number): ForceHistory {
  let best = time;
  for (let stride = reach; stride > reach / 1000; stride /= 1.5) {
    const strength = (t: number): number => norm(path.at(t).force);
    best = [best - stride, best + stride].reduce((a, b) => (strength(b) > strength(a) ? b : a), best);
  }
  const first = remember(null, path.at(best - step).force);
  return remember(remember(first, path.at(best).force), path.at(best + step).force);
}

export interface Peak {
  chi: number;
  /** ω_LCFA there, in mc². */
  threshold: number;
}

function peakNear(path: Path, time: number, period: number, comptonTime: number): Peak {
  const history = historyAtPeak(path, time, period / SAMPLES_PER_PERIOD, period / 1000);
  const force = norm(history[1]);
  const chi = comptonTime * path.energy * force;
  // Even a constant force turns with the particle, at the rate |F⊥|/γ.
  const tau = Math.min(variationTime(history, period / 1000), (Math.SQRT2 * Math.PI * path.energy) / force);
  return { chi, threshold: path.energy * lcfaThreshold(chi, force * tau) };
}

/** Each pulse is looked at by itself, since the gaps between them, or a `fields` section's time, may be long. */
function stretchesOf(frame: PlannedFields, { position, p }: BeamParticle, mass: number): PlannedFields[] {
  const { window } = frame;
  const alone = frame.pulses.map((pulse) => ({ ...frame, pulses: [pulse] }));
  if (!window) return alone;
  if (SAMPLES_PER_PERIOD * window.duration <= MAX_SAMPLES * frame.period) return [frame];
  const within = alone.map((stretch) => {
    const { enter, leave } = encounter(stretch, { position, time: 0, p }, mass);
    const start = Math.max(enter, window.start);
    return { ...frame, window: { start, duration: Math.min(leave, endOf(window)) - start } };
  });
  return [frame, ...within];
}

export function peakAmong(particles: BeamParticle[], frame: PlannedFields, mass: number, comptonTime: number): Peak {
  const field = compileFields(frame);
  const strongest = (paths: Path[]) => {
    let best = { force: 0, time: 0, index: 0 };
    for (const [index, path] of paths.entries()) {
      for (const time of path.times) {
        const force = norm(path.at(time).force);
        if (force > best.force) best = { force, time, index };
      }
    }
    return best;
  };
  const tracers = particles.flatMap((particle) =>
    stretchesOf(frame, particle, mass).map(
      (stretch) => (detail: number) => tracePath(stretch, field, particle, mass, detail),
    ),
  );
  const path = tracers[tracers.length > 1 ? strongest(tracers.map((trace) => trace(1))).index : 0]?.(CENTRE_DETAIL);
  const { force, time } = strongest(path ? [path] : []);
  return force > 0 ? peakNear(path, time, frame.period, comptonTime) : { chi: 0, threshold: 0 };
}

/** The uniform fields and the formulas as one passage, on the path of those tried that meets most of them. */
export function backgroundPassage(beam: Beam, frame: PlannedFields): Passage | null {
  if (!frame.uniform && !frame.formulas) return null;
  const field = compileFields({ ...frame, pulses: [] });
  const passages = surveyParticles(beam, 6).map((particle): Passage => {
    const path = tracePath(frame, field, particle, massOf(beam.species), 1);
    const forces = path.times.map((time) => norm(path.at(time).force));
    const peak = Math.max(...forces);
    const timeAt = (steepness: number): number =>
      forces.reduce((sum, force) => sum + (force / peak) * Math.exp(steepness * (1 - peak / force)), 0) *
      (path.duration / forces.length);
    const steep = 8;
    const [duration, brief] = [timeAt(1e-9), timeAt(steep)];
    return { logForce: Math.log(peak), duration, sharpness: Math.log(duration / brief) / Math.log1p(steep) };
  });
  return passages.filter(({ duration }) => duration > 0).sort((a, b) => b.logForce - a.logForce)[0] ?? null;
}

export function surveyFields(setup: Setup, frame: PlannedFields, comptonTime: number): Survey {
  const mass = massOf(setup.beam.species);
  const field = compileFields(frame);
  const particles = surveyParticles(setup.beam, setup.physics.pairs === 'none' ? 6 : 128);
  const totalWeight = particles.reduce((sum, particle) => sum + particle.weight, 0);
  const survey = {
    chi: 0,
    electric: 0,
    magnetic: 0,
    transit: 0,
    dwell: 0,
    impulse: 0,
    reach: 0,
    pairYield: 0,
    frequency: 0,
  };
  const probe = frame.period / 1000;
  let [strength, change] = [0, 0];
  let peak: { path: Path; time: number } | undefined;

  for (const [index, particle] of particles.entries()) {
    const path = tracePath(frame, field, particle, mass, index === 0 ? CENTRE_DETAIL : 1);
    const chis = path.times.map((time) => {
      const { force, electric, magnetic } = path.at(time);
      const chi = comptonTime * path.energy * norm(force);
      survey.electric = Math.max(survey.electric, electric);
      survey.magnetic = Math.max(survey.magnetic, magnetic);
      if (frame.formulas) {
        const difference = subtract(path.at(time + probe).force, force);
        strength += dot(force, force);
        change += dot(difference, difference);
      }
      // The beam's centre speaks for the beam, unless it misses the field.
      const speaks = index === 0 || setup.beam.source.kind === 'listed' || !peak || chi > 2 * survey.chi;
      if (speaks && chi > survey.chi) [survey.chi, peak] = [chi, { path, time }];
      return chi;
    });
    const exposure = (ALPHA * path.duration) / (Math.max(chis.length, 1) * comptonTime * path.energy);
    const strong = chis.filter((chi) => chi > PAIR_CHI[setup.physics.pairs === 'none' ? 'noticed' : 'resolved']);
    survey.pairYield += (particle.weight * pairYieldAlong(strong, exposure, mass)) / totalWeight;
    survey.reach = Math.max(survey.reach, Math.abs(path.times[0] ?? 0), Math.abs(path.times.at(-1) ?? 0));
    survey.transit += path.duration / particles.length;
    survey.dwell += Math.min(dwellOf(frame, particle, mass), path.duration) / particles.length;
    survey.impulse += (exposure * chis.reduce((sum, chi) => sum + chi, 0)) / (ALPHA * particles.length);
  }

  if (peak) {
    survey.chi = peakNear(peak.path, peak.time, frame.period, comptonTime).chi;
    survey.frequency = strength > 0 ? Math.sqrt(change / strength) / probe : 0;
  }
  return survey;
}
