// The twin of src/tally/measure.ts, as expressions in `it: Final` and `place: Place`.

import { SPEED_OF_LIGHT } from '../../src/constants.ts';
import type { Problem } from '../../src/plan/problem.ts';
import type { Histogram, Quantity } from '../../src/setup.ts';
import { boundsOf } from '../../src/tally/binning.ts';
import { GRAZING } from '../../src/tally/measure.ts';
import { asksFor, BIRTH_EVENT, membership, ON_SCREEN, PLACE, TIME } from '../../src/tally/quantities.ts';
import { float, wgsl } from '../wgsl.ts';
import { queuesPhotons } from './photons.ts';

export function measureOf({ lengthUnit }: Problem, { screen = 0, species }: Histogram, quantity: Quantity): string {
  const onScreen = `onScreen(it, place, ${float(screen)}, ${float(lengthUnit / ON_SCREEN.size)})`;
  const birthplace = `(BEAM_AXES * place.birth.xyz * ${float(lengthUnit / PLACE.size)})`;
  const isPhoton = species === 'photon';
  const expressions: Record<Quantity, string> = {
    energy: 'it.energy',
    kinetic_energy: isPhoton ? 'it.energy' : '(dot(it.p, it.p) / (it.energy + 1.0))',
    light_front_fraction: 'lightFront(it.p, it.energy, it.mass, AXIS) / it.primaryMinus',
    theta: 'angleOf(length(it.p.xy / it.energy), -it.p.z / it.energy)',
    theta_x: 'angleOf(it.p.x, -it.p.z)',
    theta_y: 'angleOf(it.p.y, -it.p.z)',
    phi: 'angleOf(it.p.y, it.p.x)',
    px: '(BEAM_AXES * it.p).x',
    py: '(BEAM_AXES * it.p).y',
    pz: '(BEAM_AXES * it.p).z',
    x: `${onScreen}.x`,
    y: `${onScreen}.y`,
    r: `length(${onScreen})`,
    chi: 'it.birthChi',
    birth_a0: 'place.birthAmplitude',
    birth_x: `${birthplace}.x`,
    birth_y: `${birthplace}.y`,
    birth_z: `${birthplace}.z`,
    birth_t: `(place.birth.w * ${float(lengthUnit / SPEED_OF_LIGHT / TIME.size)})`,
    photons_per_primary: 'f32(it.photons)',
    stokes_1: 'it.polarization.x',
    stokes_2: 'it.polarization.y',
    stokes_3: 'it.polarization.z',
    pol_x: 'polarizedAlong(it, vec3f(1.0, 0.0, 0.0) * BEAM_AXES)',
    pol_y: 'polarizedAlong(it, vec3f(0.0, 1.0, 0.0))',
    spin_x: 'it.polarization.x',
    spin_y: 'it.polarization.y',
    spin_z: 'it.polarization.z',
    helicity: isPhoton ? 'it.polarization.z' : '(dot(it.polarization, BEAM_AXES * it.p) / max(length(it.p), 1e-30))',
  };
  return expressions[quantity];
}

/** Whether the particle enters the histogram. */
export function passesCode(problem: Problem, histogram: Histogram): string {
  const { primaries, secondaries } = membership(histogram);
  const cuts = (histogram.where ?? []).flatMap((cut) =>
    boundsOf(cut).flatMap((bound, isMax) =>
      Number.isFinite(bound) ? `(${measureOf(problem, histogram, cut.of)} ${isMax ? '<=' : '>='} ${float(bound)})` : [],
    ),
  );
  const reaches = histogram.screen === undefined ? [] : ['reachesScreen(it)'];
  return [`select(${secondaries}, ${primaries}, it.primary)`, ...reaches, ...cuts].join(' & ');
}

const anyAsks = (histograms: Histogram[], quantities: readonly Quantity[]): boolean =>
  histograms.some((histogram) => asksFor(histogram, quantities));

/** What a queued particle must remember of its birth. */
export function birthMembers(problem: Problem): { birth?: 'vec4f'; birthAmplitude?: 'f32' } {
  const queued = problem.histograms.filter(({ species }) => species !== 'photon' || queuesPhotons(problem));
  return {
    ...(anyAsks(queued, ['birth_a0']) && { birthAmplitude: 'f32' }),
    ...(anyAsks(queued, BIRTH_EVENT) && { birth: 'vec4f' }),
  };
}

/** Those members of a primary, as arguments of its constructor. */
export const noBirth = (problem: Problem): string =>
  Object.values(birthMembers(problem))
    .map((type) => `${type}(), `)
    .join('');

export function measureCode(problem: Problem): string {
  const kept = birthMembers(problem);
  return wgsl`
// A point of a particle's final line, and its birth.
struct Place { position: vec3f, birth: vec4f, birthAmplitude: f32 }

fn placeOfBirth(track: Track) -> Place {
  return Place(eventOf(track).xyz, eventOf(track), ${anyAsks(problem.histograms, ['birth_a0']) ? 'localAmplitude(track)' : '0.0'});
}

fn placeOf(particle: Particle) -> Place {
  return Place(eventOf(particle.track).xyz, ${kept.birth ? 'particle.birth' : 'vec4f()'}, ${kept.birthAmplitude ? 'particle.birthAmplitude' : '0.0'});
}

fn bornHere(particle: Particle) -> Particle {
  var born = particle;
${Object.keys(kept)
  .map((member) => `  born.${member} = placeOfBirth(particle.track).${member};`)
  .join('\n')}
  return born;
}

fn reachesScreen(it: Final) -> bool { return -it.p.z / it.energy > ${float(GRAZING)} * length(it.p.xy / it.energy); }

fn onScreen(it: Final, place: Place, screen: f32, unit: f32) -> vec2f {
  return (place.position.xy - it.p.xy / it.p.z * (screen + place.position.z)) * unit;
}

#if ${problem.physics.polarization}
fn polarizedAlong(it: Final, axis: vec3f) -> f32 {
  let n = it.p / it.energy;
  let across = cross(n, axis);
  return 0.5 * dot(across, across) * (1.0 + dot(tiltOf(n, axis), it.polarization.xy));
}
#endif
`;
}
