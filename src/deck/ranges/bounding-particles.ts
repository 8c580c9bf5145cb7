// Made-up particles that surround a histogram's real ones.

import { type BeamParticle, chargeOf, massOf } from '../../beam/sample.ts';
import { encounter, NEVER } from '../../fields/encounter.ts';
import { energyOf, lightFront } from '../../physics/push.ts';
import { endOf, type Species } from '../../setup.ts';
import type { Final } from '../../tally/measure.ts';
import { addScaled, norm, scale, type Vec3 } from '../../vector.ts';
import { allowedEnergies, clamped, energyExtent, hardestShare, recoils, type Selection, within } from './energies.ts';
import type { Bend, Exposure } from './field-effects.ts';

/** A photon's angle to its lepton, times γ. The many soft ones spread further than the energy does. */
const CONE = { energy: 5, count: 10 };
/** A bend is known only to about this share of itself. */
const BEND_ERROR = { formulas: 0.02, uniform: 1e-4 };
const ACROSS: Vec3[] = [
  [1, 0, 0],
  [-1, 0, 0],
  [0, 1, 0],
  [0, -1, 0],
];

function finalOf(
  { frame, setup }: Exposure,
  ray: BeamParticle,
  species: Species,
  energy: number,
  direction: Vec3,
): Final {
  const [mass, beamMass] = [massOf(species), massOf(setup.beam.species)];
  const size = Math.sqrt(Math.max(energy * energy - mass, 1e-24));
  return {
    p: scale(direction, size / (norm(direction) || 1)),
    mass,
    energy: Math.max(energy, size),
    position: ray.position,
    birthChi: 0,
    primaryMinus: Math.max(lightFront(ray.p, energyOf(ray.p, beamMass), beamMass, frame.axis), 1e-30),
    photons: 0,
    polarization: [0, 0, 0],
  };
}

const STRAIGHT: Bend = { time: 0, kick: [0, 0, 0], drift: [0, 0, 0] };

/** The steady deflections to allow for, each with the charge that it acts on. */
function bendsOf({ bends, setup }: Exposure, species: Species, isNew: boolean): [Bend, number][] {
  const charge = chargeOf(setup.beam.species);
  if (bends.length === 0 || (!isNew && !charge)) return [[STRAIGHT, 0]];
  const error = setup.fields.formulas ? BEND_ERROR.formulas : BEND_ERROR.uniform;
  if (!isNew) return [1 - error, 1 + error].map((factor) => [bends[bends.length - 1], factor * charge]);
  const charges = species === 'photon' && setup.physics.pairs === 'none' ? [charge] : [-1, 1];
  return [...new Set(bends)].flatMap((bend) => charges.map((one): [Bend, number] => [bend, one]));
}

/** The share of the beam's energy that the slowest leptons that matter keep. */
function slowShare(exposure: Exposure, { species, weight }: Selection, isNew: boolean): number {
  const { setup, loss, chi } = exposure;
  const isPhotonBeam = setup.beam.species === 'photon';
  if (isPhotonBeam && !isNew) return 1;
  const slowed = recoils(exposure) ? 1 / (1 + (1.5 * loss) / Math.sqrt(1 + chi) + Math.min(chi, 1)) : 1;
  // A pair's leptons start with a part of a photon's energy. Slow particles carry little of the energy.
  return (slowed * (isNew && (species !== 'photon' || isPhotonBeam) ? 0.5 : 1)) ** (weight === 'energy' ? 0.5 : 1);
}

/** The beam's particles or, if `isNew`, what they make: at their largest angles, and at their lowest energy. */
export function extremesOf(exposure: Exposure, selection: Selection, isNew: boolean): Final[] {
  const { setup, loss, chi, quivers, swing, ponderomotive, highest } = exposure;
  const { species } = selection;
  const beamMass = massOf(setup.beam.species);
  const allowed = allowedEnergies(selection);
  const [softest] = within(energyExtent(exposure, selection), allowed);
  const slow = slowShare(exposure, selection, isNew);
  const countsPhotons = species === 'photon' && selection.weight !== 'energy';
  const cone = setup.physics.angles === 'resolved' ? CONE[countsPhotons ? 'count' : 'energy'] : 0;
  const wiggles = quivers.map((quiver) => Math.max(quiver, isNew ? 0 : swing) + cone);
  const shaken = isNew ? 1 : recoils(exposure) ? Math.min(1, 2 * Math.sqrt(loss * chi) + 2 * chi) : 0;
  const share = isNew && species === 'photon' ? hardestShare(exposure) : 1;
  const bends = bendsOf(exposure, species, isNew);
  const feels = isNew || beamMass > 0;

  return exposure.rays.slice(0, bends.length > 2 ? 64 : undefined).flatMap((ray) => {
    // Only hard photons make pairs.
    const own = Math.max(energyOf(ray.p, beamMass), isNew && !beamMass ? highest / 2 : 0);
    const along = scale(ray.p, 1 / (norm(ray.p) || 1));
    return [own, clamped(own * slow, [Math.min(allowed[0], own), own])].flatMap((parent) =>
      bends.flatMap(([{ time, kick, drift }, charge]) => {
        const perEnergy = 1 / Math.max(parent, 1);
        const direction = addScaled(along, kick, charge * perEnergy);
        const position = addScaled(addScaled(ray.position, along, time), drift, charge * perEnergy);
        // The bend is taken along a straight path, which holds to the cube of its angle.
        const blur = ponderomotive * perEnergy ** 2 + (norm(kick) * perEnergy) ** 3 / 2;
        const angles = wiggles.map((wiggle) => (feels ? shaken * wiggle * perEnergy + blur : 0));
        const directions = ACROSS.map((across) => addScaled(direction, across, angles[Math.abs(across[1])]));
        if (Math.max(...angles) > 1) directions.push(scale(along, -1));
        const final = (energy: number, one: Vec3) => finalOf(exposure, { ...ray, position }, species, energy, one);
        return [...directions.map((one) => final(clamped(parent * share, allowed), one)), final(softest, direction)];
      }),
    );
  });
}

/** Where the beam's paths enter and leave the fields. */
export function birthplacesOf(exposure: Exposure): Final[] {
  const { frame, setup, rays, quiver, swing, sway, loss } = exposure;
  const mass = massOf(setup.beam.species);
  const focused = frame.pulses.map(({ focus }) => ({ ...rays[0], position: focus }));
  const placesOn = (ray: BeamParticle): Final[] => {
    const energy = energyOf(ray.p, mass);
    const { enter, leave } = frame.window
      ? { enter: frame.window.start, leave: endOf(frame.window) }
      : encounter(frame, { ...ray, time: 0 }, mass);
    if (enter >= leave || leave - enter >= NEVER) return [];
    // A lepton drifts aside once it has recoiled.
    const drift = ((quiver + swing) * Math.min(loss, 20) * (leave - enter)) / 20;
    const aside = (sway + quiver + drift) / Math.max(energy, 1);
    const it = finalOf(exposure, ray, setup.beam.species, energy, ray.p);
    return [enter, leave].flatMap((time) =>
      ACROSS.map((across) => {
        const position = addScaled(addScaled(ray.position, ray.p, time / energy), across, aside);
        return { ...it, birth: { position, time, amplitude: 0 } };
      }),
    );
  };
  const places = rays.flatMap(placesOn);
  return places.length > 0 ? places : focused.flatMap(placesOn);
}
