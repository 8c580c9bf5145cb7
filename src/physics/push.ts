import { addScaled, cross, dot, scale, type Vec3 } from '../vector.ts';

/**
 * A field as B and slip = E + n×B, where n is the light-front axis. The slip of a plane wave along n is zero,
 * so the force on a particle that rides the wave needs no difference of nearly equal numbers.
 */
export interface Field {
  slip: Vec3;
  magnetic: Vec3;
}

export const energyOf = (p: Vec3, mass: number): number => Math.sqrt(mass + dot(p, p));

/** energy − p·n, without cancellation. `mass` is 0 or 1. */
export function lightFront(p: Vec3, energy: number, mass: number, n: Vec3): number {
  const along = dot(p, n);
  if (along <= 0) return energy - along;
  const across = addScaled(p, n, -along);
  return (mass + dot(across, across)) / (energy + along);
}

/** E + (p/energy)×B, where `minus` is energy − p·n. */
export function lorentzForce(field: Field, p: Vec3, energy: number, minus: number, n: Vec3): Vec3 {
  const lag = addScaled(addScaled(p, n, -dot(p, n)), n, -minus);
  return addScaled(field.slip, cross(lag, field.magnetic), 1 / energy);
}

/**
 * Step (1): the leapfrog kick from p(n−½) to p(n+½), and γ(n). `impulse` is the charge times dt.
 * This is Boris's rotation, with γ(n) taken from the work done and solved for the change of p.
 */
export function push(field: Field, p: Vec3, impulse: number, n: Vec3): { kick: Vec3; gamma: number } {
  const before = energyOf(p, 1);
  const electric = addScaled(field.slip, cross(n, field.magnetic), -1);
  const work = Math.max((impulse * dot(electric, p)) / (2 * before), -before / 2);
  const gamma = before + work;
  const force = scale(lorentzForce(field, p, gamma, lightFront(p, before, 1, n) + work, n), impulse);
  const turn = scale(field.magnetic, impulse / (2 * gamma));
  const turned = addScaled(addScaled(force, cross(force, turn), 1), turn, dot(force, turn));
  return { kick: scale(turned, 1 / (1 + dot(turn, turn))), gamma };
}
