// Validates a deck and fills in the defaults that follow from other keys.

import { KeyError } from '../errors.ts';
import { KeyErrors } from '../input/faults.ts';
import { formatQuantity, readQuantity } from '../input/units.ts';
import { usesLma } from '../physics/lma/choice.ts';
import { buildSetup, type ListedInput } from './build.ts';
import { standardHistograms } from './histograms.ts';
import { isMapping, type Mapping } from './keys.ts';
import { dropShapeDefaults, type LaserFiles } from './laser-file.ts';
import { withRanges } from './ranges/axis.ts';
import { defaultHistograms } from './ranges/defaults.ts';
import { wholeSpectra, withHundredBins } from './ranges/earlier.ts';
import { contradictions, lasersOf } from './rules.ts';
import { type BeamDeck, DECK_VERSION, type Deck, deckSchema, type LaserDeck } from './schema.ts';
import { validate } from './validate.ts';

export const givesAngles = ({ physics }: Mapping): boolean => isMapping(physics) && 'angles' in physics;

/** Checks each key, then how they fit together. */
export function checkDeck(input: Mapping): Deck {
  // A newer deck's unknown keys are not the user's fault.
  if (Number(input.version) > DECK_VERSION) {
    throw new KeyError('version', `is newer than this Ritus, which reads version ${DECK_VERSION}. Update Ritus.`);
  }
  const deck = validate(deckSchema, input);
  if (usesLma(deck.physics) && !givesAngles(input)) deck.physics.angles = 'resolved';
  dropShapeDefaults(deck, input);
  const faults = [...contradictions(deck)];
  if (faults.length > 0) throw new KeyErrors(faults);
  if (!deck.histograms) return deck;
  const histograms = standardHistograms(deck.histograms);
  return { ...deck, histograms: deck.numerics.bins === 'earlier' ? withHundredBins(histograms) : histograms };
}

const completeLaser = (laser: LaserDeck): LaserDeck =>
  laser.polarization === 'circular' ? { ...laser, helicity: laser.helicity ?? 1 } : laser;

const completeBeam = (beam: BeamDeck): BeamDeck =>
  beam.file === undefined
    ? { species: 'electron', particles: 1e5, ...beam }
    : { ...beam, placement: beam.placement ?? 'centred' };

function complete(deck: Deck): Deck {
  const { laser, fields } = deck;
  const completed = { ...deck, beam: completeBeam(deck.beam) };
  if (laser) completed.laser = Array.isArray(laser) ? laser.map(completeLaser) : completeLaser(laser);
  if (fields && fields.start === undefined) {
    const duration = readQuantity(fields.duration, 'time');
    completed.fields = { ...fields, start: formatQuantity({ ...duration, value: -duration.value / 2 }) };
  }
  return completed;
}

/** The file of a laser's measured envelope, until it is read. */
export const envelopeFileOf = ({ envelope }: LaserDeck): string | null =>
  typeof envelope === 'object' && typeof envelope.table === 'string' ? envelope.table : null;

export const namesFiles = ({ beam }: Deck): boolean =>
  beam.file !== undefined || typeof beam.spectrum?.table === 'string';

/** A beam to check the rest of a deck with, until its files are read. */
const STAND_IN: BeamDeck = { ...validate(deckSchema, { beam: { energy: '1 GeV' } }).beam, particles: 1 };

/** The deck with all that can be filled in: everything, once its files are read. Throws KeyError. */
export function resolveDeck(input: Mapping, listed?: ListedInput, lasers?: LaserFiles): Deck {
  const deck = complete(checkDeck(input));
  if (namesFiles(deck) && !listed) {
    buildSetup({ ...deck, beam: STAND_IN, histograms: {} });
    return deck;
  }
  const setup = buildSetup({ ...deck, histograms: {} }, listed, lasers);
  if (lasersOf(deck).some(([, laser]) => envelopeFileOf(laser) || (laser.file !== undefined && !lasers))) return deck;
  const byDefault = deck.numerics.bins === 'earlier' ? wholeSpectra : defaultHistograms;
  return { ...deck, histograms: deck.histograms ? withRanges(deck.histograms, setup) : byDefault(setup) };
}
