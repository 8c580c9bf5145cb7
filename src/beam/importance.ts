// Importance sampling: the scores of scores.ts come from a mixture of the beam itself and Gaussians where it matters.

import { type Id, normalPair, randomWords, STREAM, uniform } from '../physics/random.ts';
import type { Focus, GeneratedBeam, Importance } from '../setup.ts';
import { normalTail } from './normal.ts';
import { energyAtScores, particleAtScores, type Scores } from './scores.ts';

/** A Gaussian energy below the rest mass is drawn again, at most this often. */
export const MAX_ENERGY_ATTEMPTS = 32;

/** Draws of the beam's stream. */
export const IMPORTANCE_DRAW = { scores: 8, turn: 9 } as const;
/** 2³² over the golden ratio. Primaries take turns in its sequence, so any range holds each part in its share. */
export const TURN_STEP = 0x9e3779b9;

export const toFocus = ({ centre, shape }: Omit<Focus, 'share'>, normals: Scores): number[] =>
  shape.map((row, i) => row.reduce((sum, entry, j) => sum + entry * normals[j], centre[i]));

/** The logarithm of the focus's density over the beam's. */
export function logExcess({ centre, shape }: Omit<Focus, 'share'>, z: Scores): number {
  const normals = [0, 0, 0, 0];
  let sum = 0;
  for (let i = 0; i < 4; i++) {
    let rest = z[i] - centre[i];
    for (let j = 0; j < i; j++) rest -= shape[i][j] * normals[j];
    normals[i] = rest / shape[i][i];
    sum += (z[i] * z[i] - normals[i] * normals[i]) / 2 - Math.log(shape[i][i]);
  }
  return sum;
}

/**
 * A primary weighs 1/(floor + Σ factor·excess), the beam's density over the mixture's. A draw below the rest mass is
 * replaced by one from the beam itself, which adds its probability to the floor.
 */
export function weightTerms({ energy, length }: GeneratedBeam, mass: number, { foci }: Importance) {
  const lost = ({ centre, shape }: Omit<Focus, 'share'>): number => {
    if (energy.kind === 'table') return 0;
    const gain = (along: number, own: number): number => energy.chirp * length * along + energy.spread * own;
    const spread = Math.hypot(...[0, 1, 2, 3].map((j) => gain(shape[2][j] ?? 0, shape[3][j])));
    return spread > 0 ? normalTail((energy.mean + gain(centre[2], centre[3]) - mass) / spread) : 0;
  };
  const kept = 1 - lost(WHOLE_BEAM);
  return {
    floor: foci.reduce((floor, focus) => floor - focus.share * (1 - lost(focus)), 1),
    factors: foci.map(({ share }) => share * kept),
  };
}

export const WHOLE_BEAM: Omit<Focus, 'share'> = {
  centre: [0, 0, 0, 0],
  shape: [[1], [0, 1], [0, 0, 1], [0, 0, 0, 1]],
};

export function importanceSampler(source: GeneratedBeam, importance: Importance, mass: number, seed: number) {
  const { foci } = importance;
  const { floor, factors } = weightTerms(source, mass, importance);
  const energyAt = energyAtScores(source);
  const [firstTurn] = randomWords(seed, [0, 0], STREAM.beam, IMPORTANCE_DRAW.turn);

  function focusOf(id: Id): Focus | undefined {
    let turn = uniform((Math.imul(id[0], TURN_STEP) + firstTurn) >>> 0);
    return foci.find(({ share }) => {
      turn -= share;
      return turn < 0;
    });
  }

  return (id: Id) => {
    let z: Scores = [];
    let energy = 0;
    for (let attempt = 0; energy <= mass && attempt < MAX_ENERGY_ATTEMPTS; attempt++) {
      const words = randomWords(seed, id, STREAM.beam, IMPORTANCE_DRAW.scores, attempt);
      const normals = [...normalPair(words[0], words[1]), ...normalPair(words[2], words[3])];
      z = toFocus((attempt === 0 && focusOf(id)) || WHOLE_BEAM, normals);
      energy = energyAt(z);
    }
    const words = randomWords(seed, id, STREAM.beam, 0);
    const density = foci.reduce((sum, focus, i) => sum + factors[i] * Math.exp(logExcess(focus, z)), floor);
    return { ...particleAtScores(source, mass, z, energy, normalPair(words[2], words[3])), weight: 1 / density };
  };
}
