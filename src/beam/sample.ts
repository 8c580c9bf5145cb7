import { energyOf } from '../physics/push.ts';
import { type Id, normalPair, randomWords, STREAM, uniform } from '../physics/random.ts';
import { BEAM_ROW, type Beam, type GeneratedBeam, type Species } from '../setup.ts';
import { add, addScaled, type Vec3 } from '../vector.ts';
import { importanceSampler, MAX_ENERGY_ATTEMPTS } from './importance.ts';
import { aimedParticle } from './scores.ts';
import { normaliseSpectrum, spectrumQuantile } from './spectrum.ts';

/** In the beam frame, at t = 0. */
export interface BeamParticle {
  position: Vec3;
  p: Vec3;
  weight: number;
  /** A row's own Stokes vector, or its spin in lab axes. */
  polarization?: Vec3;
}

/** `row` is the particle's own, for a listed beam. */
type BeamSampler = (id: Id, row?: ArrayLike<number>) => BeamParticle;

export const massOf = (species: Species): number => (species === 'photon' ? 0 : 1);
export const chargeOf = (species: Species): number => ({ photon: 0, electron: -1, positron: 1 })[species];

/** Whether the primaries carry weights of their own, rather than 1. */
export const isWeighted = ({ source }: Beam): boolean => source.kind === 'listed' || source.importance !== undefined;

/** The particles that totals refer to: the real beam, or else those that these primaries stand for. */
export const beamSize = ({ source, realParticles, particles }: Beam, primaries = particles): number =>
  realParticles ?? (source.kind === 'listed' && source.repeats ? primaries / 2 : primaries);

function generator(source: GeneratedBeam, mass: number, seed: number): BeamSampler {
  if (source.importance) return importanceSampler(source, source.importance, mass, seed);
  const { energy: distribution } = source;
  const spectrum = distribution.kind === 'table' && normaliseSpectrum(distribution.energies, distribution.densities);

  return (id) => {
    let head = 0;
    let energy = 0;
    for (let attempt = 0; energy <= mass && attempt < MAX_ENERGY_ATTEMPTS; attempt++) {
      const words = randomWords(seed, id, STREAM.beam, 1, attempt);
      const [along, deviation] = normalPair(words[0], words[1]);
      head = source.length * along;
      if (spectrum) energy = spectrumQuantile(spectrum, uniform(words[2]));
      else if (distribution.kind === 'gaussian') {
        energy = distribution.mean + distribution.spread * deviation + distribution.chirp * head;
      }
    }

    const words = randomWords(seed, id, STREAM.beam, 0);
    const [place, free] = [normalPair(words[0], words[1]), normalPair(words[2], words[3])];
    let [x, y] = [source.x.size * place[0], source.y.size * place[1]];
    if (source.discRadius !== null) {
      const [radius, azimuth] = [source.discRadius * Math.sqrt(uniform(words[0])), 2 * Math.PI * uniform(words[1])];
      [x, y] = [radius * Math.cos(azimuth), radius * Math.sin(azimuth)];
    }
    return { ...aimedParticle(source, mass, { across: [x, y], head, energy, place, free }), weight: 1 };
  };
}

const fromRow: BeamSampler = (_, row = []) => ({
  position: [row[BEAM_ROW.x], row[BEAM_ROW.y], row[BEAM_ROW.z]],
  p: [row[BEAM_ROW.px], row[BEAM_ROW.py], row[BEAM_ROW.pz]],
  weight: row[BEAM_ROW.weight],
  ...(row.length > BEAM_ROW.length && { polarization: Array.from(row).slice(BEAM_ROW.length) as Vec3 }),
});

export function beamSampler(beam: Beam, seed: number): BeamSampler {
  const mass = massOf(beam.species);
  const sample = beam.source.kind === 'listed' ? fromRow : generator(beam.source, mass, seed);
  return (id, row) => {
    const { position, p, weight, polarization } = sample(id, row);
    return {
      position: addScaled(add(position, beam.offset), p, -beam.delay / energyOf(p, mass)),
      p,
      weight,
      polarization,
    };
  };
}

export function meanEnergy({ source }: Beam): number {
  if (source.kind === 'listed') return source.meanEnergy;
  const { energy } = source;
  return energy.kind === 'gaussian' ? energy.mean : normaliseSpectrum(energy.energies, energy.densities).mean;
}
