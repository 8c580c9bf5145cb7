// Reduces a deck's collision to one particle in one plane wave.

import { massOf, meanEnergy } from '../beam/sample.ts';
import { COMPTON_LENGTH, ELECTRON_MASS_MEV, SPEED_OF_LIGHT } from '../constants.ts';
import { KeyError } from '../errors.ts';
import type { Beam, Setup } from '../setup.ts';
import { norm, subtract } from '../vector.ts';
import type { Collision } from './process.ts';
import { fieldEdge, localRate } from './wave.ts';

/** Radians of the carrier over the whole pulse: a Gaussian of about 10 ps at 0.8 µm. */
const MAX_PHASE = 3e5;
/** Below it the particle all but moves with the wave. */
const LEAST_ETA = 1e-12;

export interface PlaneWave extends Collision {
  energyMev: number;
  /** p₋, which is twice the energy head-on. */
  lightFrontMev: number;
  /** The time in which the particle gains a radian of phase. */
  radianFs: number;
  /** A positron's angular pattern is an electron's, turned by half a turn. */
  mirrored: boolean;
  /** How the deck differs from this collision, as sentences. */
  idealisations: string[];
}

function idealiseBeam({ source }: Beam, energyMev: number): string[] {
  const energy = `${Number(energyMev.toPrecision(6))} MeV`;
  if (source.kind === 'listed') {
    return [`The beam file is replaced by one particle of its mean energy, ${energy}, moving along the beam's axis.`];
  }
  const spread = source.energy.kind === 'table' || source.energy.spread > 0 || source.energy.chirp !== 0;
  return [
    ...(spread ? [`The beam's spread of energies is replaced by its mean, ${energy}.`] : []),
    ...(source.x.divergence + source.y.divergence > 0 ? ["The beam's divergence is left out."] : []),
  ];
}

/** Throws KeyError where the deck holds no single plane wave. */
export function planeWaveOf({ fields, beam, lengthUnit }: Setup): PlaneWave {
  const needs = 'The theory is of one laser pulse alone';
  if (fields.uniform || fields.formulas) {
    const cure = fields.pulses.length > 0 ? 'Remove this section, with --set fields=null' : 'Give a `laser` instead';
    throw new KeyError('fields', `${needs}, not of uniform fields or formulas. ${cure}.`);
  }
  if (fields.pulses.length !== 1)
    throw new KeyError('laser', `${needs}, but there are ${fields.pulses.length}. Keep one.`);
  const [pulse] = fields.pulses;
  if (pulse.file)
    throw new KeyError(
      'laser.file',
      'The theory is of a plane wave. Give a0 and a duration, or a table as the envelope.',
    );
  if (!(pulse.a0 > 0)) throw new KeyError('laser.a0', 'The theory needs a field. Give a value above 0.');
  const edge = fieldEdge(pulse);
  if (edge * (localRate(pulse, -edge) + localRate(pulse, edge)) > MAX_PHASE) {
    throw new KeyError(
      'laser.duration',
      'The pulse has too many cycles to integrate over. Shorten it, or lessen its chirp.',
    );
  }

  const energy = meanEnergy(beam);
  const mass = massOf(beam.species);
  const momentum = Math.sqrt(energy * energy - mass);
  const apart = norm(subtract(pulse.axes[2], [-Math.sin(beam.collisionAngle), 0, -Math.cos(beam.collisionAngle)]));
  const lightFront = mass / (energy + momentum) + (momentum * apart * apart) / 2;
  const eta = (pulse.frequency * COMPTON_LENGTH * lightFront) / lengthUnit;
  if (!(eta >= LEAST_ETA)) {
    throw new KeyError('beam.collision_angle', 'The beam moves with the laser and never crosses it. Change the angle.');
  }

  const energyMev = energy * ELECTRON_MASS_MEV;
  const focused = 'The focused laser is replaced by the plane wave on its axis, at the focus.';
  return {
    process: beam.species === 'photon' ? 'breit-wheeler' : 'compton',
    wave: pulse,
    eta,
    energyMev,
    lightFrontMev: lightFront * ELECTRON_MASS_MEV,
    radianFs: (1e15 * lengthUnit * energy) / (SPEED_OF_LIGHT * pulse.frequency * lightFront),
    mirrored: beam.species === 'positron',
    idealisations: [
      ...(pulse.waist === null ? [] : [focused]),
      ...idealiseBeam(beam, energyMev),
      ...(fields.window ? ["The run's duration is ignored: the particle crosses the whole pulse."] : []),
    ],
  };
}
