// What one particle meets on its undisturbed path, in closed form, so that a whole beam can be looked at. Each pulse
// counts as the hump in time that is strongest on the path. Yields are good to a factor of a few, and are logarithms,
// which still point the way where the yields themselves underflow. They steer choices and warnings, never results.

import { normalTail } from '../beam/normal.ts';
import { ALPHA } from '../constants.ts';
import type { PlannedFields } from '../fields/field.ts';
import { rayleighLength } from '../fields/pulse.ts';
import { logShareAt } from '../fields/shaped/bounds.ts';
import { toShape } from '../fields/shaped/wave.ts';
import { localWave, PEAK_OVER_MEAN, polarizationOf } from '../physics/lma/wave.ts';
import { CLASSICAL_RATE, SPECTRUM_NORM } from '../physics/rates.ts';
import { endOf, type Pulse } from '../setup.ts';
import { addScaled, dot, type Vec3 } from '../vector.ts';
import { type Hump, humpsIn } from './humps.ts';
import { WEAK_AMPLITUDE } from './problem.ts';

/** One stretch of field. */
export interface Passage {
  /** Of the peak F⊥. */
  logForce: number;
  /** ∫F⊥ dt over the peak F⊥. */
  duration: number;
  /** A rate that goes as exp(−A·peak/F⊥) acts for duration/(1 + A)^sharpness. */
  sharpness: number;
}

export interface Exposure {
  /** The strongest F⊥, and the largest local a0 of a laser. */
  logForce: number;
  logAmplitude: number;
  logPhotons: number;
  logPairs: number;
  /** The share of the LCFA's photons that come from where the local a0 is below WEAK_AMPLITUDE. */
  weakShare: number;
}

/** Stands for the logarithm of 0, and survives subtraction. */
export const NOTHING = -1e30;

export const logSum = (a: number, b: number): number => Math.max(a, b) + Math.log1p(Math.exp(-Math.abs(a - b)));

/** Across the pulse, from a vector along its axes. */
function inWaists({ shape, waist, frequency }: Pulse, own: Vec3): [number, number] {
  if (!shape) return [own[0] / (waist ?? Infinity), own[1] / (waist ?? Infinity)];
  const [x, y] = toShape(shape, own);
  return [(frequency * x) / shape.axes[0].waist, (frequency * y) / shape.axes[1].waist];
}

interface Path {
  position: Vec3;
  v: Vec3;
  /** 1 − v² */
  slowness: number;
  window: PlannedFields['window'];
}

function crossHump(pulse: Pulse, { centre, flat, decay, logHeight }: Hump, { position, v, slowness, window }: Path) {
  const { axes, focus, frequency } = pulse;
  const r: Vec3 = [position[0] - focus[0], position[1] - focus[1], position[2] - focus[2]];
  const waist = pulse.waist ?? Infinity;
  const range = rayleighLength(pulse, waist);
  const [vx, vy, vz, z] = [dot(axes[0], v), dot(axes[1], v), dot(axes[2], v), dot(axes[2], r)];
  const lag = Math.max(vz > 0 ? (slowness + vx * vx + vy * vy) / (1 + vz) : 1 - vz, 1e-20);
  const [phase, rate] = [-frequency * (pulse.delay + z) - centre, frequency * lag];
  const own: Vec3 = [dot(axes[0], r), dot(axes[1], r), z];
  const [[x, y], u] = [inWaists(pulse, own), z / range];
  const [[dx, dy], du] = [inWaists(pulse, [vx, vy, vz]), vz / range];

  // −ln a is quadratic in time for a given width of the beam, so a few rounds find its least.
  const [curve, slope] = [dx * dx + dy * dy + (du * du) / 2, x * dx + y * dy + (u * du) / 2];
  const nearest = curve > 0 ? -slope / curve : 0;
  const aim = Math.max(-flat, Math.min(phase + rate * nearest, flat));
  let [time, growth] = [0, 1];
  for (let round = 0; round < 3; round++) {
    time = -(decay * rate * (phase - aim) + slope / growth) / (decay * rate * rate + curve / growth);
    if (window) time = Math.max(window.start, Math.min(time, endOf(window)));
    growth = 1 + (u + du * time) ** 2;
  }
  const outside = Math.max(Math.abs(phase + rate * time) - flat, 0);
  const radius2 = (x + dx * time) ** 2 + (y + dy * time) ** 2;
  const { shape } = pulse;
  // A ring is strongest beside its axis, so a shaped pulse is looked at on either side too.
  const spacing = 0.5 / Math.sqrt(decay * rate * rate + curve / growth);
  const logAt = (when: number): number =>
    (shape ? logShareAt(shape, pulse, addScaled(own, [vx, vy, vz], when)) : 0) -
    decay * Math.max(Math.abs(phase + rate * when) - flat, 0) ** 2;
  const logAtFullHeight = shape
    ? Math.log(pulse.a0) +
      Math.max(...(shape.modes && !window ? [-2, -1, 0, 1, 2] : [0]).map((step) => logAt(time + step * spacing)))
    : Math.log(pulse.a0 / Math.sqrt(growth)) - decay * outside * outside - radius2 / growth;
  const logAmplitude = logAtFullHeight + logHeight;

  const passing = (2 * flat + Math.sqrt(Math.PI / decay)) / rate;
  const duration = Math.min(1 / Math.sqrt(passing ** -2 + curve / (growth * Math.PI)), window?.duration ?? Infinity);
  const flatShare = ((2 * flat) / (rate * passing)) * (duration / passing) ** 2;
  return {
    logAmplitude: Math.max(logAmplitude, NOTHING),
    logForce: Math.max(logAmplitude + Math.log(rate), NOTHING),
    duration: pulse.helicity ? duration : (2 / Math.PI) * duration,
    sharpness: (1 - flatShare) / 2 + (pulse.helicity ? 0 : 0.42),
    flatShare,
  };
}

function crossPulse(pulse: Pulse, humps: Hump[], path: Path) {
  let best = crossHump(pulse, humps[0], path);
  for (let i = 1; i < humps.length && Math.log(pulse.a0) + humps[i].logHeight > best.logAmplitude; i++) {
    const passage = crossHump(pulse, humps[i], path);
    if (passage.logAmplitude > best.logAmplitude) best = passage;
  }
  return best;
}

/** By Laplace's method; a lepton's pairs come from photons with about two thirds of its energy. */
function logPairsIn({ logForce, duration, sharpness }: Passage, chiPerForce: number, mass: number): number {
  const chi = Math.max(chiPerForce * Math.exp(logForce), 1e-9);
  const logChance = logForce + Math.log(ALPHA * duration);
  const decay = (own: number): number =>
    logChance + Math.log(0.23 / Math.cbrt(1 + 0.22 * own)) - 8 / (3 * own) - sharpness * Math.log1p(8 / (3 * own));
  if (mass === 0) return decay(chi);
  const z = 4 / (3 * chi);
  const hardPhotons = (SPECTRUM_NORM * (7 / 3) * Math.sqrt(Math.PI / (2 * z)) * 0.34) / Math.sqrt(chi * (1 + chi));
  return logChance + Math.log(hardPhotons / 2) - z - sharpness * Math.log1p(z) + decay((2 * chi) / 3);
}

/**
 * The passage in which the LCFA would make as many pairs as the LMA does in this one. Its rate falls as exp(−κν),
 * from the threshold ν = 2M/η. In a weak wave it falls in steps, one for each laser photon, which a lepton's spectrum
 * of photons smooths out.
 */
function asMonochromatic(
  passage: Passage & { logAmplitude: number },
  pulse: Pulse,
  chiPerForce: number,
  mass: number,
): Passage {
  const polarization = polarizationOf(pulse);
  const intensity = Math.max(Math.exp(2 * passage.logAmplitude) / PEAK_OVER_MEAN[polarization], 1e-300);
  const { decay, mass2 } = localWave(polarization, intensity);
  const eta = chiPerForce * Math.exp(passage.logForce - passage.logAmplitude);
  const threshold = (2 * mass2) / eta;
  const step = mass ? decay : decay * Math.ceil(threshold) - Math.log1p(decay);
  return { ...passage, logForce: Math.log(8 / (3 * chiPerForce * Math.max(decay * threshold, step))) };
}

export type ExposureModel = (position: Vec3, p: Vec3) => Exposure;

/** `background` stands for the uniform fields and the formulas, and is the same for all particles. */
export function exposureModel(
  { pulses, window }: PlannedFields,
  background: Passage | null,
  comptonTime: number,
  mass: number,
  pairsByLma: boolean,
): ExposureModel {
  const humps = pulses.map(humpsIn);
  return (position, p) => {
    const energy = Math.sqrt(mass + dot(p, p));
    const v: Vec3 = [p[0] / energy, p[1] / energy, p[2] / energy];
    const all = { logForce: NOTHING, logAmplitude: NOTHING, logPhotons: NOTHING, logPairs: NOTHING, weakShare: 0 };
    const add = (passage: Passage, weakShare: number, forPairs = passage): void => {
      const logPhotons = passage.logForce + Math.log(ALPHA * CLASSICAL_RATE * passage.duration);
      all.logPhotons = logSum(all.logPhotons, logPhotons);
      all.weakShare += (weakShare - all.weakShare) * Math.exp(logPhotons - all.logPhotons);
      all.logPairs = Math.min(logSum(all.logPairs, logPairsIn(forPairs, comptonTime * energy, mass)), 0);
      all.logForce = logSum(all.logForce, passage.logForce);
    };
    const path = { position, v, slowness: mass / (energy * energy), window };
    for (const [i, pulse] of pulses.entries()) {
      const passage = crossPulse(pulse, humps[i], path);
      const depth = passage.logAmplitude - Math.log(WEAK_AMPLITUDE);
      const weakShare = depth > 0 ? 2 * normalTail(Math.sqrt(2 * depth)) * (1 - passage.flatShare) : 1;
      add(passage, weakShare, pairsByLma ? asMonochromatic(passage, pulse, comptonTime * energy, mass) : passage);
      all.logAmplitude = Math.max(all.logAmplitude, passage.logAmplitude);
    }
    if (background) add(background, 0);
    return all;
  };
}
