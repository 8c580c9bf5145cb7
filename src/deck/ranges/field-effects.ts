// Roughly what the fields can do to the beam, from the deck alone. It chooses ranges, and enters no result.

import { type BeamParticle, massOf } from '../../beam/sample.ts';
import { ALPHA, COMPTON_LENGTH } from '../../constants.ts';
import { envelopeSquareIntegral } from '../../fields/envelope.ts';
import { compileFields, type PlannedFields } from '../../fields/field.ts';
import { energyOf, lightFront, lorentzForce } from '../../physics/push.ts';
import { planFrame } from '../../plan/frame.ts';
import { surveyParticles } from '../../plan/paths.ts';
import type { Beam, Pulse, Setup } from '../../setup.ts';
import { addScaled, dot, norm, scale, type Vec3 } from '../../vector.ts';

/** What the fields other than the lasers have done to a unit charge by `time`: its kick, and that kick's integral. */
export interface Bend {
  time: number;
  kick: Vec3;
  drift: Vec3;
}

export interface Exposure {
  setup: Setup;
  frame: PlannedFields;
  /** A sample of the beam. */
  rays: BeamParticle[];
  /** The ends of the beam's energies. */
  lowest: number;
  highest: number;
  /** At the highest energy. In `chi` a weak wave counts as a0 = 1, as its Compton edge does not fall with a0. */
  chi: number;
  peakChi: number;
  /** The energy that a lepton radiates classically, over its own, at the highest energy. */
  loss: number;
  photons: number;
  /** The largest transverse momentum of the quiver, and the largest that a focus leaves at unit energy. */
  quiver: number;
  ponderomotive: number;
  /** That of the quiver along the beam's x and y. */
  quivers: [number, number];
  /** How far the other fields' kick swings beyond its end, and their largest drift. */
  swing: number;
  sway: number;
  /** The least and the most work on a unit positive charge. */
  work: [number, number];
  /** The last is at the end of the run; the others are the extremes on the way. Empty with lasers alone. */
  bends: Bend[];
}

const RAYS = 256;
const PATHS = 4;
const SAMPLES = { perPeriod: 16, least: 64, most: 4000 };
/** What a focus and a divergent beam add across the plane of the quiver, as a share of it. */
const OUT_OF_PLANE = 0.03;
const GOLDEN = (Math.sqrt(5) - 1) / 2;

export function highestEnergy({ source }: Beam): number {
  if (source.kind === 'listed') return source.maxEnergy;
  const { energy, length } = source;
  if (energy.kind === 'table') return energy.energies[energy.energies.length - 1];
  return energy.mean + 6 * Math.hypot(energy.spread, energy.chirp * length);
}

function lowestEnergy(beam: Beam): number {
  const { source, species } = beam;
  const mass = massOf(species);
  if (source.kind === 'listed') {
    const least = Math.min(...surveyParticles(beam, RAYS).map(({ p }) => energyOf(p, mass)));
    return Math.max(least - (source.maxEnergy - least) / 4, mass);
  }
  const { energy } = source;
  return energy.kind === 'table' ? energy.energies[0] : Math.max(2 * energy.mean - highestEnergy(beam), mass);
}

/** The largest |F⊥|, ∫|F⊥|dt and ∫F⊥²dt. */
interface Forces {
  peak: number;
  impulse: number;
  square: number;
}

/** Along a straight path. */
function crossBackground(frame: PlannedFields, ray: BeamParticle, mass: number) {
  const { start, duration } = frame.window ?? { start: 0, duration: 0 };
  const field = compileFields({ ...frame, pulses: [] });
  const wanted = Math.max(Math.ceil((SAMPLES.perPeriod * duration) / frame.period), SAMPLES.least);
  const count = frame.formulas ? Math.min(wanted, SAMPLES.most) : SAMPLES.least;
  const dt = duration / count;
  const velocity = scale(ray.p, 1 / energyOf(ray.p, mass));
  const along = scale(ray.p, 1 / (norm(ray.p) || 1));
  const forces: Forces = { peak: 0, impulse: 0, square: 0 };
  const bends: Bend[] = [{ time: start, kick: [0, 0, 0], drift: [0, 0, 0] }];
  for (let i = 0; i < count; i++) {
    // Uneven samples cannot alias with a carrier that they do not resolve.
    const time = start + (i + (count < wanted ? (i * GOLDEN) % 1 : 0.5)) * dt;
    const found = lorentzForce(field(addScaled(ray.position, velocity, time), time), ray.p, mass, frame.axis);
    const force: Vec3 = Number.isFinite(norm(found)) ? found : [0, 0, 0];
    const across = norm(addScaled(force, along, -dot(force, along)));
    forces.peak = Math.max(forces.peak, across);
    forces.impulse += across * dt;
    forces.square += across * across * dt;
    const { kick, drift } = bends[i];
    const middle = addScaled(kick, force, dt / 2);
    bends.push({ time: start + (i + 1) * dt, kick: addScaled(kick, force, dt), drift: addScaled(drift, middle, dt) });
  }
  const furthest = (direction: Vec3): Bend =>
    bends.reduce((a, b) => (dot(b.kick, direction) > dot(a.kick, direction) ? b : a));
  const directions: Vec3[] = [[1, 0, 0], [0, 1, 0], along];
  const extremes = directions.flatMap((one) => [furthest(scale(one, -1)), furthest(one)]);
  const work = extremes.splice(-2).map(({ kick }) => dot(kick, along));
  const last = bends[count];
  const beyond = ({ kick }: Bend): number =>
    Math.hypot(
      ...[0, 1].map((i) => Math.max(kick[i] - Math.max(last.kick[i], 0), Math.min(last.kick[i], 0) - kick[i], 0)),
    );
  const [swing, sway] = [Math.max(...extremes.map(beyond)), Math.max(...bends.map(({ drift }) => norm(drift)))];
  return { forces, work, extremes, last, swing, sway };
}

/** The share of a pulse's quiver to allow for along the beam's x (0) or y (1). A linear wave shakes in one plane. */
function quiverShare({ axes: [electric, , along], helicity }: Pulse, axis: number): number {
  const force = [0, 1].map((i) => electric[i] * (1 + along[2]) - along[i] * electric[2]);
  const size = Math.hypot(...force);
  if (helicity !== 0 || size < 0.1) return 1;
  // In full up to 45°, so that the angle from the axis is covered too.
  return Math.min(Math.max((Math.SQRT2 * Math.abs(force[axis])) / size, OUT_OF_PLANE), 1);
}

export function exposureOf(setup: Setup): Exposure {
  const { beam, lengthUnit } = setup;
  const [mass, highest] = [massOf(beam.species), highestEnergy(beam)];
  const frame = planFrame(setup, false, 1);
  const few = surveyParticles(beam, PATHS);
  let rays: BeamParticle[] | undefined;
  const paths = frame.uniform || frame.formulas ? few.map((ray) => crossBackground(frame, ray, mass)) : [];
  const most = (key: keyof Forces): number => Math.max(0, ...paths.map(({ forces }) => forces[key]));
  let [peak, impulse, square] = [most('peak'), most('impulse'), most('square')];
  let [edge, quiver, ponderomotive] = [peak, 0, 0];
  for (const pulse of frame.pulses) {
    const { a0, frequency, helicity, waist, peakField } = pulse;
    const meeting = Math.max(
      0.1,
      ...few.map(({ p }) => lightFront(p, energyOf(p, mass), mass, pulse.axes[2]) / energyOf(p, mass)),
    );
    const length = envelopeSquareIntegral(pulse.envelope);
    const meanSquare = helicity ? 1 : 0.5;
    peak += meeting * peakField;
    edge += meeting * Math.max(peakField, frequency);
    impulse += Math.SQRT2 * a0 * length * (helicity ? 1 : 2 / Math.PI);
    // Pulses may add in phase.
    square += frame.pulses.length * meeting * frequency * meanSquare * a0 * a0 * length;
    quiver += a0;
    if (waist !== null) ponderomotive += (meanSquare * a0 * a0 * length) / (frequency * meeting * waist);
  }
  const perForce = (highest * COMPTON_LENGTH) / lengthUnit;
  const work = paths.flatMap((path) => path.work);
  const quiverAlong = (axis: number) =>
    frame.pulses.reduce((sum, pulse) => sum + pulse.a0 * quiverShare(pulse, axis), 0);
  return {
    setup,
    frame,
    get rays() {
      rays ??= surveyParticles(beam, RAYS);
      return rays;
    },
    lowest: lowestEnergy(beam),
    highest,
    chi: perForce * edge,
    peakChi: perForce * peak,
    loss: (2 / 3) * ALPHA * perForce * square,
    photons: setup.physics.emission !== 'none' ? (5 / (2 * Math.sqrt(3))) * ALPHA * impulse : 0,
    quiver,
    ponderomotive,
    quivers: [quiverAlong(0), quiverAlong(1)],
    swing: Math.max(0, ...paths.map(({ swing }) => swing)),
    sway: Math.max(0, ...paths.map(({ sway }) => sway)),
    work: [Math.min(0, ...work), Math.max(0, ...work)],
    bends: paths.flatMap(({ extremes }) => extremes).concat(paths.slice(0, 1).map(({ last }) => last)),
  };
}
