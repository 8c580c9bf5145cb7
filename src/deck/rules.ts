// Keys that contradict each other, or that need each other.

import { KeyError } from '../errors.ts';
import { listOf } from '../input/words.ts';
import { isFriction } from '../physics/friction.ts';
import { histogramFaults } from './histogram-rules.ts';
import { SHAPE_KEYS } from './laser-file.ts';
import { polarizationFaults } from './polarization.ts';
import type { BeamDeck, Deck, LaserDeck, SpectrumDeck } from './schema.ts';
import { TRACK_TABLES } from './sections/output.ts';

type Faults = Generator<KeyError>;

/** Each pulse with its dotted key. */
export const lasersOf = ({ laser }: Deck): [string, LaserDeck][] =>
  Array.isArray(laser) ? laser.map((one, index) => [`laser.${index}`, one]) : laser ? [['laser', laser]] : [];

const given = <Section>(section: Section, keys: (keyof Section & string)[]): string[] =>
  keys.filter((key) => section[key] !== undefined);

function* atMostOne<Section>(path: string, section: Section, keys: (keyof Section & string)[]): Faults {
  const [first, ...others] = given(section, keys);
  for (const key of others) {
    const cure = `Give only one of ${listOf(keys, 'and')} (--set ${path}.${first}=null removes a key).`;
    yield new KeyError(`${path}.${key}`, `contradicts ${path}.${first}. ${cure}`);
  }
}

function* exactlyOne<Section>(path: string, section: Section, keys: (keyof Section & string)[]): Faults {
  if (given(section, keys).length === 0) yield new KeyError(path, `needs one of ${listOf(keys, 'and')}.`);
  yield* atMostOne(path, section, keys);
}

function* unused<Section>(path: string, section: Section, keys: (keyof Section & string)[], reason: string): Faults {
  for (const key of given(section, keys)) {
    yield new KeyError(`${path}.${key}`, `${reason}. Remove it (--set ${path}.${key}=null does so).`);
  }
}

function* shapeFaults(path: string, laser: LaserDeck): Faults {
  const isMeasured = typeof laser.envelope === 'object';
  if (isMeasured) yield* unused(path, laser, ['duration'], `contradicts ${path}.envelope.table, which sets it`);
  else if (!laser.duration) yield new KeyError(`${path}.duration`, 'is missing. Give a time.');
  const [other] = isMeasured ? ['envelope.table'] : given(laser, ['gdd', 'tod']);
  if (other && laser.chirp !== 0) {
    yield* unused(path, laser, ['chirp'], `would change the spectrum that ${path}.${other} keeps fixed`);
  }
}

function* laserFaults(path: string, laser: LaserDeck): Faults {
  if (laser.direction.every((part) => part === 0)) yield new KeyError(`${path}.direction`, 'cannot be [0, 0, 0].');
  if (laser.file !== undefined) {
    yield* atMostOne(path, laser, ['a0', 'intensity', 'energy']);
    yield* unused(path, laser, [...SHAPE_KEYS], `contradicts ${path}.file, which gives the whole pulse`);
    return;
  }
  yield* shapeFaults(path, laser);
  yield* exactlyOne(path, laser, ['a0', 'intensity', 'energy']);
  if (laser.energy && !laser.waist) {
    yield new KeyError(`${path}.energy`, 'needs a waist: a plane wave has no finite energy. Add one, or give a0.');
  }
  if (laser.helicity === 0) yield new KeyError(`${path}.helicity`, 'must be 1 or -1.');
  if (laser.polarization !== 'circular') yield* unused(path, laser, ['helicity'], 'needs polarization: circular');
  if (laser.envelope !== 'flattop') yield* unused(path, laser, ['ramp'], 'needs envelope: flattop');
}

function* spectrumFaults(spectrum: SpectrumDeck): Faults {
  const path = 'beam.spectrum';
  yield* exactlyOne(path, spectrum, ['formula', 'table']);
  if (spectrum.formula === undefined) yield* unused(path, spectrum, ['min', 'max', 'constants'], 'needs a formula');
  else if (!spectrum.min || !spectrum.max) yield new KeyError(path, 'needs min and max: the range of the formula.');
}

function* emittanceFaults(beam: BeamDeck): Faults {
  yield* atMostOne('beam', beam, ['emittance', 'normalized_emittance']);
  const [emittance] = given(beam, ['emittance', 'normalized_emittance']);
  if (!emittance) {
    if (beam.twiss) yield new KeyError('beam.twiss', 'needs emittance or normalized_emittance.');
    return;
  }
  yield* unused('beam', beam, ['radius'], `contradicts beam.${emittance}, which makes a Gaussian beam`);
  const shapes = given(beam, ['twiss', 'width', 'divergence']);
  if (shapes.length !== 1) {
    const found = shapes.length > 0 ? `, not ${listOf(shapes, 'and')} together` : '';
    yield new KeyError(`beam.${emittance}`, `needs exactly one of twiss, width and divergence${found}.`);
  }
}

function* beamFaults(beam: BeamDeck): Faults {
  yield* exactlyOne('beam', beam, ['file', 'energy', 'spectrum']);
  yield* atMostOne('beam', beam, ['charge', 'real_particles']);
  if (beam.species === 'photon') {
    yield* unused('beam', beam, ['charge'], 'does not apply to photons, which take real_particles');
    yield* unused('beam', beam, ['normalized_emittance'], 'does not apply to photons, which take emittance');
  }
  if (beam.file !== undefined) {
    const reason = 'contradicts beam.file, which gives every particle';
    yield* unused('beam', beam, ['particles', 'energy_spread', 'energy_chirp', 'width', 'radius', 'length'], reason);
    yield* unused('beam', beam, ['divergence', 'emittance', 'normalized_emittance', 'twiss'], reason);
    if (beam.placement !== 'downstream') yield* unused('beam', beam, ['distance'], 'needs placement: downstream');
    else if (beam.distance === undefined)
      yield new KeyError('beam.distance', 'is missing, and placement: downstream needs it.');
    return;
  }
  yield* unused('beam', beam, ['iteration', 'group', 'columns', 'where', 'placement', 'distance'], 'needs beam.file');
  yield* atMostOne('beam', beam, ['width', 'radius']);
  yield* emittanceFaults(beam);
  if (beam.energy_chirp && !beam.length) yield new KeyError('beam.energy_chirp', 'needs beam.length.');
  if (beam.spectrum) {
    yield* spectrumFaults(beam.spectrum);
    yield* unused('beam', beam, ['energy_spread', 'energy_chirp'], 'contradicts beam.spectrum');
  }
}

function* physicsFaults({ physics: { pairs, recoil, emission }, laser }: Deck): Faults {
  if (pairs !== 'none' && isFriction(recoil)) {
    const reason = 'photons sampled beside a classical force take no energy from their lepton';
    const cure = 'Use recoil: quantum, or pairs: none';
    yield new KeyError('physics.pairs', `pairs: ${pairs} contradicts recoil: ${recoil}, as ${reason}. ${cure}.`);
  }
  if (emission === 'plane-wave-lcfa' && !laser) {
    yield new KeyError(
      'physics.emission',
      'plane-wave-lcfa needs a laser. Use improved-lcfa, which holds in any field.',
    );
  }
}

function* pusherFaults(deck: Deck): Faults {
  const { pusher, steps_per_period } = deck.numerics;
  if (pusher !== 'averaged') return;
  const others: [boolean, string][] = [
    [steps_per_period !== 'auto', 'a number for numerics.steps_per_period, which means the leapfrog'],
    [lasersOf(deck).length > 1, 'several lasers, as it averages over the cycle of one'],
    [deck.fields !== undefined, 'a fields section, as it follows each lepton through the whole of one pulse'],
  ];
  for (const [, other] of others.filter(([applies]) => applies)) {
    yield new KeyError('numerics.pusher', `averaged cannot go with ${other}. Use pusher: auto.`);
  }
}

function* lmaFaults(deck: Deck): Faults {
  const { physics, numerics } = deck;
  const key = (['emission', 'pairs'] as const).find((model) => physics[model] === 'lma');
  if (!key) return;
  const otherModel = `Use ${key === 'emission' ? 'improved-lcfa' : 'lcfa or nlo'}, which holds in any field`;
  const others: [boolean, string][] = [
    [lasersOf(deck).length > 1, `several lasers, as it needs the harmonics of one wave. ${otherModel}`],
    [deck.fields !== undefined, `a fields section, as it needs one laser pulse alone, and all of it. ${otherModel}`],
    [numerics.pusher === 'leapfrog', 'numerics.pusher: leapfrog, as it runs on the averaged orbit. Use pusher: auto'],
    [
      numerics.steps_per_period !== 'auto',
      'a number for numerics.steps_per_period, which means the leapfrog. Use steps_per_period: auto',
    ],
    [
      physics.angles === 'collinear',
      'physics.angles: collinear, as the harmonic decides the direction. Use angles: resolved, or leave that key out',
    ],
  ];
  for (const [, other] of others.filter(([applies]) => applies)) {
    yield new KeyError(`physics.${key}`, `lma cannot go with ${other}.`);
  }
}

export function* contradictions(deck: Deck): Faults {
  if (!deck.laser && !deck.fields?.electric && !deck.fields?.magnetic) {
    yield deck.fields
      ? new KeyError('fields', 'needs electric or magnetic, as there is no laser.')
      : new KeyError('laser', 'is missing. A deck needs a laser section, a fields section or both.');
  }
  for (const [path, laser] of lasersOf(deck)) yield* laserFaults(path, laser);
  yield* beamFaults(deck.beam);
  yield* physicsFaults(deck);
  yield* pusherFaults(deck);
  yield* lmaFaults(deck);
  yield* polarizationFaults(deck);
  yield* histogramFaults(deck);
  for (const name of deck.output?.tracks ? Object.keys(deck.histograms ?? {}) : []) {
    if (!TRACK_TABLES.includes(name.toLowerCase())) continue;
    yield new KeyError(`histograms.${name}`, 'would share its file with output.tracks. Give it another name.');
  }
}
