// Histograms that ask for what their particles do not have.

import { KeyError } from '../errors.ts';
import { LIMITS } from '../input/limits.ts';
import type { Quantity, Species } from '../setup.ts';
import { OF_PHOTONS, OF_SECONDARIES, SCREEN_QUANTITIES, SPIN, signedWeightOf } from '../tally/quantities.ts';
import { DEFAULT_BINS } from './histograms.ts';
import type { Deck, HistogramDeck } from './schema.ts';

/** Each quantity that a histogram names, with the key that names it. */
function quantitiesIn(histogram: HistogramDeck): { key: string; of: Quantity }[] {
  const { x, y, where = {}, mean_of } = histogram;
  const named: [string, string | undefined][] = [
    ['x.of', x.of],
    ['y.of', y?.of],
    ...Object.keys(where).map((of): [string, string] => [`where.${of}`, of]),
    ['mean_of', mean_of],
    ['weight', signedWeightOf(histogram)],
  ];
  return named.flatMap(([key, of]) => (of ? { key, of: of as Quantity } : []));
}

function polarizationFault({ physics }: Deck, species: Species, of: Quantity): string | undefined {
  const isPhoton = species === 'photon';
  if (OF_PHOTONS.includes(of) && !isPhoton) {
    return `${of} belongs to photons. For ${species}s, use spin_x, spin_y, spin_z or helicity.`;
  }
  if (SPIN.includes(of) && isPhoton) {
    return `${of} belongs to electrons and positrons. For photons, use stokes_1, stokes_2 or stokes_3.`;
  }
  const key = isPhoton ? 'polarization' : 'spin';
  const needed = of === 'helicity' || OF_PHOTONS.includes(of) || SPIN.includes(of);
  return needed && !physics[key] ? `${of} of ${species}s needs physics.${key}: true.` : undefined;
}

function originFault({ beam, physics, laser }: Deck, species: Species, of: Quantity, hasCount: boolean) {
  // A file's species is known only once it is read.
  const primary = beam.species ?? (beam.file === undefined ? 'electron' : undefined);
  if (of === 'photons_per_primary' && primary && (primary === 'photon' || species !== primary)) {
    if (primary === 'photon') return `${of} needs a beam of electrons or positrons.`;
    return `${of} is a property of the beam's particles. Use species: ${primary}.`;
  }
  if (!OF_SECONDARIES.includes(of)) return undefined;
  if (hasCount) return `${of} belongs to secondaries and photons_per_primary to primaries. Use two histograms.`;
  if (species === primary && physics.pairs === 'none') {
    const cure =
      primary === 'photon' ? 'Turn pairs on' : `For ${of === 'chi' ? 'χ' : of} at emission, use species: photon`;
    return `${of} is that of a particle's ${of === 'chi' ? 'parent' : 'birth'}, and every ${primary} here is a primary. ${cure}.`;
  }
  return of === 'birth_a0' && !laser ? `${of} needs a laser. In other fields, use chi.` : undefined;
}

function* faultsOf(deck: Deck, path: string, histogram: HistogramDeck): Generator<KeyError> {
  const { species, screen, mean_of, weight } = histogram;
  const quantities = quantitiesIn(histogram);
  const hasCount = quantities.some(({ of }) => of === 'photons_per_primary');
  for (const { key, of } of quantities) {
    const needsScreen = SCREEN_QUANTITIES.includes(of) && screen === undefined;
    const detail = needsScreen
      ? `${of} is a position on a screen. Add one, such as screen: 3 m, or screen: 0 m for the plane through the origin.`
      : (polarizationFault(deck, species, of) ?? originFault(deck, species, of, hasCount));
    if (detail) yield new KeyError(`${path}.${key}`, detail);
  }
  if (mean_of && signedWeightOf(histogram)) {
    yield new KeyError(`${path}.mean_of`, `cannot go with weight: ${weight}. Use weight: count or energy.`);
  }
}

export function* histogramFaults(deck: Deck): Generator<KeyError> {
  const entries = Object.entries(deck.histograms ?? {});
  const binsOf = ({ x, y }: HistogramDeck): number => (x.bins ?? DEFAULT_BINS) * (y ? (y.bins ?? DEFAULT_BINS) : 1);
  const bins = entries.reduce((sum, [, histogram]) => sum + binsOf(histogram), 0);
  if (entries.length > LIMITS.histograms) {
    yield new KeyError('histograms', `has ${entries.length} entries, over the limit of ${LIMITS.histograms}.`);
  }
  if (bins > LIMITS.bins) {
    yield new KeyError('histograms', `has ${bins} bins in all, over the limit of ${LIMITS.bins}.`);
  }
  for (const [name, histogram] of entries) {
    if (name.trim() === '' || /\p{Cc}/u.test(name)) {
      yield new KeyError(`histograms.${name}`, 'needs a name of visible characters on one line.');
    }
    yield* faultsOf(deck, `histograms.${name}`, histogram);
  }
}
