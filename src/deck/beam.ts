// A deck's beam in normalised units.

import { normaliseSpectrum } from '../beam/spectrum.ts';
import { ELEMENTARY_CHARGE, SPEED_OF_LIGHT } from '../constants.ts';
import { KeyError } from '../errors.ts';
import { roundTo } from '../input/numbers.ts';
import { type Kind, parseQuantity, REST_ENERGY, readQuantity, toSI } from '../input/units.ts';
import type { Beam, EnergyDistribution, GeneratedBeam, ListedBeam, PhasePlane } from '../setup.ts';
import { beamPolarization } from './polarization.ts';
import type { BeamDeck } from './schema.ts';
import { buildSpectrum, energyOf } from './spectrum.ts';

/** What reading `beam.file` found. */
export interface ListedInput {
  count: number;
  realParticles: number | null;
  source: ListedBeam;
}

const orZero = (text: string | undefined, kind: Kind): number => (text === undefined ? 0 : parseQuantity(text, kind));

const inPlane = <Value>(value: Value | { x: Value; y: Value }, plane: 'x' | 'y'): Value =>
  typeof value === 'object' && value !== null && plane in value
    ? (value as { x: Value; y: Value })[plane]
    : (value as Value);

function energyDistribution(beam: BeamDeck, lengthUnit: number): EnergyDistribution {
  const mass = beam.species === 'photon' ? 0 : 1;
  const belowRest = 'is a total energy, so it must exceed the rest energy of 0.511 MeV.';
  if (beam.spectrum) {
    const density = buildSpectrum(beam.spectrum);
    if (density.energies[0] > mass) return { kind: 'table', ...density };
    throw beam.spectrum.table
      ? new KeyError('beam.spectrum.table', `its first column ${belowRest}`)
      : new KeyError('beam.spectrum.min', belowRest);
  }
  const mean = energyOf(beam.energy);
  if (!(mean > mass)) throw new KeyError('beam.energy', belowRest);
  const reading = readQuantity(beam.energy_spread ?? 0, ['energy', 'number']);
  const spread = toSI(reading) * (reading.unit.kind === 'number' ? mean : 1 / REST_ENERGY);
  return { kind: 'gaussian', mean, spread, chirp: (orZero(beam.energy_chirp, 'gradient') * lengthUnit) / REST_ENERGY };
}

/** `momentum` is the mean βγ. */
function phasePlane(beam: BeamDeck, plane: 'x' | 'y', momentum: number, lengthUnit: number): PhasePlane {
  let size = orZero(inPlane(beam.width, plane), 'length');
  let divergence = orZero(inPlane(beam.divergence, plane), 'angle');
  let correlation = 0;
  const emittance =
    orZero(inPlane(beam.emittance, plane), 'emittance') +
    orZero(inPlane(beam.normalized_emittance, plane), 'emittance') / momentum;
  if (beam.twiss) {
    const { alpha, beta } = inPlane(beam.twiss, plane);
    size = Math.sqrt(emittance * parseQuantity(beta, 'length'));
    divergence = (emittance / size) * Math.hypot(1, alpha);
    correlation = -alpha / Math.hypot(1, alpha) + 0;
  } else if (emittance > 0) {
    const key = beam.width ? 'beam.width' : 'beam.divergence';
    if (size + divergence === 0) throw new KeyError(key, 'cannot be zero in a beam with an emittance.');
    [size, divergence] = size > 0 ? [size, emittance / size] : [emittance / divergence, divergence];
  }
  if (divergence > 1) {
    const key = beam.divergence ? 'divergence' : beam.emittance ? 'emittance' : 'normalized_emittance';
    const detail = `gives an rms angle of ${roundTo(divergence, 3)} rad, over the limit of 1 rad. Check the units.`;
    throw new KeyError(`beam.${key}`, detail);
  }
  return { size: size / lengthUnit, divergence, correlation };
}

function generatedBeam(beam: BeamDeck, lengthUnit: number): GeneratedBeam {
  const energy = energyDistribution(beam, lengthUnit);
  const mean = energy.kind === 'table' ? normaliseSpectrum(energy.energies, energy.densities).mean : energy.mean;
  const momentum = beam.species === 'photon' ? mean : Math.sqrt((mean - 1) * (mean + 1));
  const extent = readQuantity(beam.length ?? 0, ['length', 'time']);
  const length = (toSI(extent) * (extent.unit.kind === 'time' ? (SPEED_OF_LIGHT * momentum) / mean : 1)) / lengthUnit;
  if (energy.kind === 'gaussian' && Math.hypot(energy.spread, energy.chirp * length) > mean) {
    const key = energy.spread > mean || !beam.energy_chirp ? 'beam.energy_spread' : 'beam.energy_chirp';
    throw new KeyError(key, 'spreads the energy by more than its mean. Check the unit, or use beam.spectrum.');
  }
  return {
    kind: 'generated',
    energy,
    x: phasePlane(beam, 'x', momentum, lengthUnit),
    y: phasePlane(beam, 'y', momentum, lengthUnit),
    discRadius: beam.radius ? parseQuantity(beam.radius, 'length') / lengthUnit : null,
    length,
  };
}

export function buildBeam(beam: BeamDeck, lengthUnit: number, listed?: ListedInput): Beam {
  const charges = beam.charge ? Math.abs(parseQuantity(beam.charge, 'charge')) / ELEMENTARY_CHARGE : undefined;
  if (charges === 0) throw new KeyError('beam.charge', 'cannot be zero. Without it, results are per primary.');
  const across = (text: string) => parseQuantity(text, 'length') / lengthUnit;
  const polarization = beamPolarization(beam);
  return {
    species: beam.species ?? 'electron',
    particles: listed?.count ?? (beam.particles as number),
    realParticles: charges ?? beam.real_particles ?? listed?.realParticles ?? null,
    source: listed?.source ?? generatedBeam(beam, lengthUnit),
    collisionAngle: parseQuantity(beam.collision_angle, 'angle'),
    offset: [across(beam.offset.x), across(beam.offset.y), 0],
    delay: (parseQuantity(beam.delay, 'time') * SPEED_OF_LIGHT) / lengthUnit,
    ...(polarization && { polarization }),
  };
}
