// A track's path from its rows. The leapfrog has left every step. The averaged orbit has left only its stops, and a
// photon only its ends, so what lies between those is worked out here.

import { chargeOf } from '../beam/sample.ts';
import { encounter, moveRay, type Ray } from '../fields/encounter.ts';
import { pulsePhase } from '../fields/field.ts';
import { halfKick, motionOf, orbitIn } from '../orbits/averaged.ts';
import { meanFriction } from '../orbits/friction.ts';
import { type FrontMomentum, fromFront } from '../orbits/head-on.ts';
import { displacementOf, quiverAt, withQuiver } from '../orbits/quiver.ts';
import { surroundingsAt } from '../orbits/surroundings.ts';
import type { Problem } from '../plan/problem.ts';
import { endOf } from '../setup.ts';
import { MARK, stepSpacing, type TrackRow } from '../tally/tracks.ts';
import { addScaled, dot, scale, subtract, type Vec3 } from '../vector.ts';

interface PathPoint extends Ray {
  /** How many particles the primary has made so far. */
  made: number;
}

interface Path {
  points: PathPoint[];
  /** Whether the room for it ran out, so that it may miss cycles of the field. */
  thinned: boolean;
}

/** Points filled in for each cycle of the wave; with fewer than `least`, the path counts as thinned. */
const PER_CYCLE = { usual: 16, least: 8 };

/** The points for each cycle that `room` allows. */
const densityFor = (cycles: number, room: number): number => Math.min(PER_CYCLE.usual, room / cycles);

/** Where a lepton is, a phase `step` after a stop: as if the engine's step had ended there. */
function glideFrom(problem: Problem, stop: TrackRow): (step: number) => PathPoint {
  const orbit = orbitIn(problem.frame.pulses[0]);
  const { n } = orbit.frame;
  const friction = meanFriction(problem.physics.recoil, orbit.pulse, problem.comptonTime);
  const lookAround = (centre: Vec3, phase: number, slow: FrontMomentum) => {
    const here = surroundingsAt(orbit.pulse, orbit, centre, phase);
    return { here, quiver: quiverAt(orbit, here, motionOf(orbit, here, slow), chargeOf(problem.beam.species)) };
  };
  const first: FrontMomentum = { across: [stop.p[0], stop.p[1]], minus: stop.p[2] };
  const centreFor = (guess: Vec3): Vec3 =>
    subtract(stop.position, displacementOf(orbit, first, lookAround(guess, stop.detail, first).quiver));
  const origin = centreFor(centreFor(stop.position));
  const start = lookAround(origin, stop.detail, first);

  return (step) => {
    const starting = halfKick(orbit, start.here, first, step);
    const drifting = friction?.slowed(start.quiver, starting.slow, step) ?? starting.slow;
    const drift = scale(fromFront(orbit.frame, drifting), step / drifting.minus);
    const centre = addScaled(addScaled(origin, drift, 1), n, starting.lead);
    const arrival = lookAround(centre, stop.detail + step, drifting);
    const ending = halfKick(orbit, arrival.here, friction?.slowed(arrival.quiver, drifting, -step) ?? drifting, -step);
    const { quiver } = lookAround(centre, stop.detail + step, ending.slow);
    const position = addScaled(addScaled(centre, displacementOf(orbit, ending.slow, quiver), 1), n, ending.lead);
    const time = stop.time + step + dot(subtract(position, stop.position), n);
    return { position, time, p: fromFront(orbit.frame, withQuiver(ending.slow, quiver)), made: stop.made };
  };
}

/** `written` are the rows of steps and glides, in any order, out of `room`. */
export function leptonPath(problem: Problem, start: TrackRow, written: TrackRow[], end: TrackRow, room: number): Path {
  const spacing = stepSpacing(Math.max(0, ...written.map(({ number }) => number)), room);
  const rows = written.filter(({ number }) => number % spacing === 0).sort((a, b) => a.number - b.number);
  const phases = rows.filter(({ mark }) => mark === MARK.glide).map(({ detail }) => detail);
  const density = densityFor(((phases.at(-1) ?? 0) - (phases[0] ?? 0)) / (2 * Math.PI), room);

  const points = rows.flatMap((row, i): PathPoint[] => {
    if (row.mark === MARK.step) return [row];
    const after = glideFrom(problem, row);
    const next = rows[i + 1];
    // The last stop is the end, but for the quiver of the wing.
    if (!next && spacing === 1) return [];
    // The stops keep the engine's own places, so that rounding cannot put the points out of order.
    const at = ({ position, time }: TrackRow, step: number): PathPoint => ({ ...after(step), position, time });
    if (next?.mark !== MARK.glide || spacing > 1) return [at(row, 0)];
    const step = next.detail - row.detail;
    const count = Math.max(Math.ceil((step * density) / (2 * Math.PI)), 1);
    const between = Array.from({ length: count }, (_, k) => (k > 0 ? after((step * k) / count) : at(row, 0)));
    // An emission has a point just before it, and one just after.
    return next.made > row.made ? [...between, at(next, step)] : between;
  });
  // On the averaged orbit, the first stop is the start with its quiver.
  const all = [...(rows[0]?.mark === MARK.glide ? [] : [start]), ...points, ...(rows.length > 0 ? [end] : [])];
  return { points: all, thinned: spacing > 1 || density < PER_CYCLE.least };
}

/** The straight line to where the photon decays, or else leaves the fields. */
export function photonPath({ frame }: Problem, start: TrackRow, births: TrackRow[], end: TrackRow, room: number): Path {
  const { enter, leave } = encounter(frame, start, 0);
  const crossing = frame.window ? endOf(frame.window) - start.time : enter < leave ? leave : 0;
  const duration = Math.max(end.time - start.time, end.weight > 0 ? crossing : 0);
  const birthTimes = births.map(({ time }) => Math.min(time - start.time, duration));
  const at = (time: number): PathPoint => {
    const ray = { ...start };
    moveRay(ray, 0, time);
    return { ...ray, made: birthTimes.filter((birth) => birth < time).length };
  };
  const cycles = Math.max(
    frame.window ? (2 * duration) / frame.period : 0,
    ...frame.pulses.map((pulse) => {
      const [before, after] = [start, at(duration)].map(({ position, time }) => pulsePhase(pulse, position, time));
      return (after - before) / (2 * Math.PI);
    }),
  );
  const density = densityFor(cycles, room);
  const count = duration > 0 ? Math.max(Math.ceil(cycles * density), PER_CYCLE.usual) : 0;
  const times = [...Array.from({ length: count }, (_, k) => (duration * k) / count), ...new Set(birthTimes)];
  const points = times.sort((a, b) => a - b).map(at);
  return { points: [...points, { ...at(duration), made: end.made }], thinned: density < PER_CYCLE.least };
}
