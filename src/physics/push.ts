import { addScaled, cross, dot, subtract, type Vec3 } from '../vector.ts';

/**
 * A field as B and slip = E + n×B, where n is the light-front axis. The slip of a plane wave along n is zero,
 * so the force on a particle that rides the wave needs no difference of nearly equal numbers.
 */
export interface Field {
  slip: Float64Array;
  magnetic: Float64Array;
}

export const energyOf = (p: Vec3, mass: number): number => Math.sqrt(mass + dot(p, p));

/** energy − p·n, without cancellation. `mass` is 0 or 1. */
export function lightFront(p: Vec3, energy: number, mass: number, n: Vec3): number {
  const along = dot(p, n);
  if (along <= 0) return energy - along;
  const across = addScaled(p, n, -along);
  return (mass + dot(across, across)) / (energy + along);
}

export function electricAndMagnetic({ slip, magnetic: b }: Field, n: Vec3): [Vec3, Vec3] {
  const magnetic: Vec3 = [b[0], b[1], b[2]];
  return [subtract([slip[0], slip[1], slip[2]], cross(n, magnetic)), magnetic];
}

/** E + v×B, on a unit charge of momentum p. */
export function lorentzForce({ slip, magnetic: b }: Field, p: Vec3, mass: number, n: Vec3): Vec3 {
  const energy = energyOf(p, mass);
  const lag = addScaled(addScaled(p, n, -dot(p, n)), n, -lightFront(p, energy, mass, n));
  return addScaled([slip[0], slip[1], slip[2]], cross(lag, [b[0], b[1], b[2]]), 1 / energy);
}

/**
 * Step (1): writes the leapfrog kick from p(n−½) to p(n+½) and returns γ(n). `impulse` is the charge times dt.
 * This is Boris's rotation, with γ(n) taken from the work done, and solved for the change of p.
 * It is spelt out by component because it runs in every step.
 */
export function push(field: Field, p: Float64Array, impulse: number, n: Float64Array, kick: Float64Array): number {
  const { slip, magnetic: b } = field;
  const along = p[0] * n[0] + p[1] * n[1] + p[2] * n[2];
  let across2 = 0;
  let power = 0;
  for (let i = 0; i < 3; i++) {
    const j = (i + 1) % 3;
    const k = (i + 2) % 3;
    const across = p[i] - along * n[i];
    across2 += across * across;
    power += p[i] * (slip[i] - (n[j] * b[k] - n[k] * b[j]));
  }
  const before = Math.sqrt(1 + across2 + along * along);
  const work = Math.max((impulse * power) / (2 * before), -before / 2);
  const gamma = before + work;
  const minus = (along > 0 ? (1 + across2) / (before + along) : before - along) + work;

  // v − n
  const wx = (p[0] - along * n[0] - minus * n[0]) / gamma;
  const wy = (p[1] - along * n[1] - minus * n[1]) / gamma;
  const wz = (p[2] - along * n[2] - minus * n[2]) / gamma;
  const fx = slip[0] + wy * b[2] - wz * b[1];
  const fy = slip[1] + wz * b[0] - wx * b[2];
  const fz = slip[2] + wx * b[1] - wy * b[0];
  const turn = impulse / (2 * gamma);
  const parallel = turn * (fx * b[0] + fy * b[1] + fz * b[2]);
  const factor = impulse / (1 + turn * turn * (b[0] * b[0] + b[1] * b[1] + b[2] * b[2]));
  kick[0] = factor * (fx + turn * (fy * b[2] - fz * b[1] + parallel * b[0]));
  kick[1] = factor * (fy + turn * (fz * b[0] - fx * b[2] + parallel * b[1]));
  kick[2] = factor * (fz + turn * (fx * b[1] - fy * b[0] + parallel * b[2]));
  return gamma;
}

/**
 * Sets the kick along n so that p₋ stays exactly as it is, as it must in a plane wave. Otherwise a lepton that
 * radiation has all but stopped could be thrown forwards by one coarse step, and never leave the pulse.
 */
export function keepLightFront(p: Float64Array, n: Float64Array, kick: Float64Array): void {
  const along = p[0] * n[0] + p[1] * n[1] + p[2] * n[2];
  const kickAlong = kick[0] * n[0] + kick[1] * n[1] + kick[2] * n[2];
  let across2 = 0;
  let growth = 0;
  for (let i = 0; i < 3; i++) {
    const across = p[i] - along * n[i];
    kick[i] -= kickAlong * n[i];
    across2 += across * across;
    growth += (across + kick[i] / 2) * kick[i];
  }
  const sum = Math.sqrt(1 + across2 + along * along) + Math.abs(along);
  const minus = along > 0 ? (1 + across2) / sum : sum;
  for (let i = 0; i < 3; i++) kick[i] += (growth / minus) * n[i];
}
