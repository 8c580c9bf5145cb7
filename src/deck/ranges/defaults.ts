// The histograms of a deck that names none.

import { carriesPolarization, isMade, type Quantity, type Setup, type Species } from '../../setup.ts';
import { SPIN, STOKES } from '../../tally/quantities.ts';
import { cross, fromAxes, norm, type Vec3 } from '../../vector.ts';
import { edgeOf, type Histograms } from '../histograms.ts';
import type { AxisDeck, HistogramDeck } from '../schema.ts';
import { chooseAxis, selectionOf } from './axis.ts';
import { wholeSpectra } from './earlier.ts';
import { energyExtent } from './energies.ts';
import { type Exposure, exposureOf } from './field-effects.ts';

/** A spectrum that would fill less than this share of the way up to the beam's energy gets a range of its own. */
const NARROW = 0.2;
const MEAN_BINS = 25;
/** A direction's component counts from this share of it. */
const NOTABLE = 0.3;

function spectrumAxis(exposure: Exposure, name: string, histogram: HistogramDeck): AxisDeck {
  const { setup } = exposure;
  const { species, x: whole } = histogram;
  const [low, high] = energyExtent(exposure, selectionOf(name, histogram, setup));
  const top = edgeOf('energy', whole.max);
  const isBeamAlone = species === 'photon' && !isMade(setup, species);
  const isUnknown = species === 'photon' && setup.fields.formulas !== null;
  if (!(high > low) || !(high - low < NARROW * top || high > top || isBeamAlone || isUnknown)) return whole;
  const scale = isBeamAlone && high < 30 * low ? 'linear' : whole.scale;
  return chooseAxis({ of: 'energy', scale }, false, () => [low, high]);
}

const notableIn = (vector: Vec3, quantities: readonly Quantity[]): Quantity[] =>
  quantities.filter((_, i) => Math.abs(vector[i]) > NOTABLE * norm(vector));

/** The components that the beam brings, or that the fields can give. */
function componentsOf({ setup, frame, bends }: Exposure, species: Species): Quantity[] {
  const { beam, fields } = setup;
  // A file's rows may bring any polarization.
  const inRows = beam.source.kind === 'listed' && beam.source.polarized;
  const brought: Vec3 = inRows ? [1, 1, 1] : (beam.polarization ?? [0, 0, 0]);
  const linear = fields.pulses.filter(({ helicity }) => helicity === 0).map(({ axes }) => axes[0]);
  const forces = [...linear, ...bends.map(({ kick }) => fromAxes(frame.beamAxes, kick))];
  const isCircular = linear.length < fields.pulses.length;
  const mayBring = norm(brought) > 0;
  if (species !== 'photon') {
    const along = fromAxes(frame.beamAxes, [0, 0, 1]);
    const acrossForce = forces.flatMap((force) => notableIn(cross(along, force), SPIN));
    const helicity: Quantity[] = isCircular || (mayBring && beam.species === 'photon') ? ['helicity'] : [];
    return [...(beam.species === 'photon' ? [] : notableIn(brought, SPIN)), ...acrossForce, ...helicity];
  }
  const ofForces = forces.flatMap(([x, y]) => notableIn([x * x - y * y, 2 * x * y, 0], STOKES));
  // Birefringence, and a lepton's spin, give helicity.
  const circular: Quantity[] = isCircular || mayBring ? ['stokes_3'] : [];
  return [...(beam.species === 'photon' ? notableIn(brought, STOKES) : []), ...ofForces, ...circular];
}

/** Means need more particles to a bin than counts do. */
function coarser(axis: AxisDeck): AxisDeck {
  const { bins = MEAN_BINS } = axis;
  return { ...axis, bins: axis.scale === 'log' ? Math.ceil(bins / 2) : Math.min(bins, MEAN_BINS) };
}

/** An energy spectrum for each species that can occur, and its polarization against energy where it has one. */
export function defaultHistograms(setup: Setup): Histograms {
  const exposure = exposureOf(setup);
  const spectra = Object.entries(wholeSpectra(setup)).map(([name, histogram]): [string, HistogramDeck] => [
    name,
    { ...histogram, x: spectrumAxis(exposure, name, histogram) },
  ]);
  const means = spectra.flatMap(([, { species, x, weight }]) => {
    if (!carriesPolarization(setup.physics, species)) return [];
    const components = [...new Set(componentsOf(exposure, species))].sort();
    const shown: Quantity[] = components.length > 0 ? components : ['helicity'];
    return shown.map((mean_of): [string, HistogramDeck] => [
      `${species}_${mean_of}`,
      { species, x: coarser(x), weight, mean_of },
    ]);
  });
  return Object.fromEntries([...spectra, ...means]);
}
