// The mean spin and Stokes vectors of a beam with no spreads, from the kinetic equations along its classical path, in
// lab axes. It takes the fields' values and the special functions from Ritus, but no pusher, sampler or basis.

import { beamSampler } from '../../src/beam/sample.ts';
import { ALPHA } from '../../src/constants.ts';
import { encounter } from '../../src/fields/encounter.ts';
import { compileFields } from '../../src/fields/field.ts';
import { bessels } from '../../src/physics/bessel.ts';
import { anomalyAt } from '../../src/physics/precession.ts';
import { electricAndMagnetic } from '../../src/physics/push.ts';
import { add, addScaled, cross, dot, fromAxes, norm, scale, toAxes } from '../../src/vector.ts';

const unit = (v) => scale(v, 1 / (norm(v) || 1));

const LOG_STEP = 0.6;
const NODES = Array.from({ length: 70 }, (_, i) => Math.exp(3.7 - i * LOG_STEP)).map((z) => ({ z, ...bessels(z) }));

/** Per α|F⊥|dt: the change of ζ, which is given in the triad, and the photons' number and local Stokes sums. */
function radiated(chi, [first, second, along]) {
  const sums = new Float64Array(7);
  for (const { z, k13, k23, k13Tail } of NODES) {
    const u = 1.5 * chi * z;
    const s = u / (1 + u);
    const weight = (LOG_STEP * 1.5 * z) / (Math.sqrt(3) * Math.PI * (1 + u) ** 2);
    sums[0] -= weight * s * u * k23 * first;
    sums[1] -= weight * s * u * (k23 * second + k13);
    sums[2] -= weight * s * u * k13Tail * along;
    sums[3] += weight * ((2 + s * u) * k23 - k13Tail - s * k13 * second);
    sums[4] += weight * (k23 - u * k13 * second);
    sums[5] += weight * u * k13 * first;
    sums[6] += weight * ((s + u) * k23 - s * k13Tail) * along;
  }
  return sums;
}

/** The state is the position, the momentum, ζ, the number of photons, and the sums of their Stokes parameters. */
function slopeOf({ frame, physics, beam, comptonTime }) {
  const field = compileFields(frame);
  const charge = beam.species === 'electron' ? -1 : 1;
  return (time, state) => {
    const [position, p, spin] = [0, 3, 6].map((i) => state.slice(i, i + 3));
    const here = field(toAxes(frame.beamAxes, position), time);
    const [E, B] = electricAndMagnetic(here, frame.axis).map((part) => fromAxes(frame.beamAxes, part));
    const gamma = Math.hypot(1, ...p);
    const [v, n] = [scale(p, 1 / gamma), unit(p)];
    const force = scale(add(E, cross(v, B)), charge);
    const across = Math.sqrt(Math.max(dot(force, force) - dot(force, v) ** 2, 0));
    const chi = comptonTime * gamma * across;
    const a = anomalyAt(chi);
    const magnetic = addScaled(scale(B, a + 1 / gamma), v, (-a * gamma * dot(v, B)) / (gamma + 1));
    const omega = scale(addScaled(magnetic, cross(v, E), -a - 1 / (gamma + 1)), -charge);

    const e1 = unit(addScaled(force, n, -dot(force, n)));
    const triad = [e1, cross(n, e1), n];
    const rate = physics.emission === 'none' ? 0 : ALPHA * across;
    const [z1, z2, zn, photons, xi1, xi2, xi3] = radiated(chi, toAxes(triad, spin)).map((sum) => rate * sum);
    const b1 = unit(addScaled([1, 0, 0], n, -n[0]));
    const angle = 2 * Math.atan2(dot(e1, cross(n, b1)), dot(e1, b1));
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    const friction = physics.recoil === 'landau-lifshitz' ? (2 / 3) * ALPHA * chi * across : 0;
    const turn = add(cross(omega, spin), fromAxes(triad, [z1, z2, zn]));
    return [
      ...v,
      ...addScaled(force, p, -friction),
      ...turn,
      photons,
      xi1 * cos - xi2 * sin,
      xi2 * cos + xi1 * sin,
      xi3,
    ];
  };
}

function timeSpan(frame, primary) {
  if (frame.window) return [frame.window.start, frame.window.duration];
  const { enter, leave } = encounter(frame, { ...primary, time: 0 }, 1);
  return [enter - (leave - enter) / 4, 1.5 * (leave - enter)];
}

/** As `meansOf` gives them, for the plain LCFA with no quantum recoil. Photons are taken as they are emitted. */
export function kineticMeans(problem, steps) {
  const { frame, beam, physics } = problem;
  const slope = slopeOf(problem);
  const primary = beamSampler(beam, 0)([0, 0]);
  const [start, duration] = timeSpan(frame, primary);
  const position = addScaled(primary.position, primary.p, start / Math.hypot(1, ...primary.p));
  let state = [...[position, primary.p].flatMap((v) => fromAxes(frame.beamAxes, v)), ...beam.polarization, 0, 0, 0, 0];
  const h = duration / steps;
  const moved = (by, share) => state.map((value, i) => value + share * h * by[i]);
  for (let step = 0; step < steps; step++) {
    const time = start + step * h;
    const a = slope(time, state);
    const b = slope(time + h / 2, moved(a, 0.5));
    const c = slope(time + h / 2, moved(b, 0.5));
    const d = slope(time + h, moved(c, 1));
    state = state.map((value, i) => value + (h / 6) * (a[i] + 2 * b[i] + 2 * c[i] + d[i]));
  }
  const stokes = physics.polarization ? [1, 2, 3].map((i) => [`photon.mean_stokes_${i}`, state[9 + i] / state[9]]) : [];
  const spin = ['x', 'y', 'z'].map((axis, i) => [`${beam.species}.mean_spin_${axis}`, state[6 + i]]);
  return Object.fromEntries([...stokes, ...spin]);
}
