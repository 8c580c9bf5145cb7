// The census of a generated beam, and where its primaries are best drawn: Gaussians fitted to the beam times a yield.

import { logExcess, toFocus, WHOLE_BEAM } from '../beam/importance.ts';
import { massOf, meanEnergy } from '../beam/sample.ts';
import { energyAtScores, particleAtScores, type Scores } from '../beam/scores.ts';
import type { GeneratedBeam, Importance, Setup, Target } from '../setup.ts';
import {
  type Body,
  type Census,
  logYield,
  meetsFields,
  placed,
  quotedEnergy,
  targetsOf,
  withinRadius,
  YIELD_POWER,
  Yields,
} from './census.ts';
import { type Exposure, type ExposureModel, logSum, NOTHING } from './exposure.ts';
import { type Ellipsoid, fitEllipsoid } from './moments.ts';

const POINTS = 384;
const MAX_ROUNDS = 40;
/** The search keeps this share of its points. It fits them, this many times, once half as many count. */
const COUNTING_SHARE = 0.2;
const FITS = 3;
/** The fit is widened, since the model is rough and too narrow a focus costs far more than too wide a one. */
const WIDENING = 1.3;
/** The share of primaries that still come from the beam itself. No weight is much above its inverse. */
const PLAIN_SHARE = 1 / 3;
/** Weights make everything else noisier, so a yield must gain at least this factor in variance. */
const LEAST_GAIN = 3;
/** In scores. No focus lies further out, or is narrower, than single precision can follow. */
const LIMIT = { distance: 10, narrowest: 1e-5, widest: 3 };
/** The scores of SHARE.slow and SHARE.hard, and the radius that holds SHARE.body in 0 to 3 dimensions. */
const SCORE = { slow: -1.15, hard: 2.5758, body: [0, 2.576, 3.035, 3.368] };

function halton(index: number, base: number): number {
  let value = 0;
  for (let rest = index, place = 1 / base; rest > 0; rest = Math.floor(rest / base), place /= base) {
    value += place * (rest % base);
  }
  return value;
}

/** Evenly spread standard normal points. */
const normalPoints = (): Scores[] =>
  Array.from({ length: POINTS }, (_, i) =>
    [
      [2, 3],
      [5, 7],
    ].flatMap(([radial, angular]) => {
      const [radius, angle] = [Math.sqrt(-2 * Math.log(halton(i + 1, radial))), 2 * Math.PI * halton(i + 1, angular)];
      return [radius * Math.cos(angle), radius * Math.sin(angle)];
    }),
  );

/** Null below the rest mass. */
type Probe = (z: Scores) => Exposure | null;

const countingShare = (weights: number[]): number =>
  weights.reduce((a, b) => a + b) ** 2 / weights.reduce((a, b) => a + b * b, 0) / weights.length;

/** `varies` says which scores change the particle; the others are left as they are. */
function reshaped({ centre, shape }: Ellipsoid, widening: number, varies: boolean[]): Ellipsoid {
  const entry = (i: number, j: number): number => {
    if (!varies[i]) return Number(i === j);
    const value = shape[i][j] * Math.min(widening, LIMIT.widest / Math.hypot(...shape[i]));
    return i === j ? Math.max(value, LIMIT.narrowest) : value;
  };
  return { centre: withinRadius(centre, LIMIT.distance), shape: shape.map((row, i) => row.map((_, j) => entry(i, j))) };
}

/** A step of the search. Its best points' spread is taken about the old centre, so it cannot shrink while it drifts. */
function towardsBest({ centre }: Ellipsoid, points: number[][], logWeights: number[]): Ellipsoid {
  const order = [...points.keys()].sort((a, b) => logWeights[b] - logWeights[a]);
  const best = order.slice(0, Math.round(COUNTING_SHARE * points.length)).map((i) => points[i]);
  const mirrored = best.map((z) => z.map((score, i) => 2 * centre[i] - score));
  const evenly = (cloud: number[][]) => fitEllipsoid(cloud, Array(cloud.length).fill(1));
  return { centre: evenly(best).centre, shape: evenly([...best, ...mirrored]).shape };
}

/** The cross-entropy method: it searches until enough of its points count, and then fits their weights. */
function fitFocus(probe: Probe, target: Target, normals: Scores[], varies: boolean[]): Ellipsoid {
  // Pairs may all come from a faint bump far up the spectrum, so the search for them starts wide.
  const wide = { ...WHOLE_BEAM, shape: WHOLE_BEAM.shape.with(3, [0, 0, 0, LIMIT.widest]) };
  let focus = target === 'pairs' && varies[3] ? wide : WHOLE_BEAM;
  for (let round = 0, fits = 0; round < MAX_ROUNDS && fits < FITS; round++) {
    const points = normals.map((normal) => toFocus(focus, normal));
    const logWeights = points.map((z) => {
      const exposure = probe(z);
      return exposure ? YIELD_POWER * logYield(exposure, target) - logExcess(focus, z) : 2 * NOTHING;
    });
    const top = Math.max(...logWeights);
    const weights = logWeights.map((log) => Math.exp(log - top));
    const varying = points.map((z) => z.map((score, i) => (varies[i] ? score : 0)));
    const counts = countingShare(weights) > COUNTING_SHARE / 2;
    if (counts) fits++;
    focus = counts
      ? reshaped(fitEllipsoid(varying, weights), WIDENING, varies)
      : reshaped(towardsBest(focus, varying, logWeights), 1, varies);
  }
  return focus;
}

interface Point {
  exposure: Exposure;
  weight: number;
  /** Of each focus. */
  excess: number[];
}

/** Equally many points from the beam and from each focus, weighted to stand for the beam. */
function coverBeam(probe: Probe, foci: Ellipsoid[], normals: Scores[]): Point[] {
  return [WHOLE_BEAM, ...foci].flatMap((part) =>
    normals.flatMap((normal) => {
      const z = toFocus(part, normal);
      const exposure = probe(z);
      const excess = foci.map((focus) => Math.exp(logExcess(focus, z)));
      return exposure ? { exposure, excess, weight: 1 / excess.reduce((a, b) => a + b, 1) } : [];
    }),
  );
}

/** By what factor the focus alone would lower the yield's second moment. Photons are also subject to counting noise. */
function gainOf(points: Point[], target: Target, index: number): number {
  let [plain, focused] = [NOTHING, NOTHING];
  for (const { exposure, weight, excess } of points) {
    const log = logYield(exposure, target);
    const moment = Math.log(weight) + (target === 'photons' ? logSum(2 * log, log) : 2 * log);
    plain = logSum(plain, moment);
    focused = logSum(focused, moment - Math.log(PLAIN_SHARE + (1 - PLAIN_SHARE) * excess[index]));
  }
  return Math.exp(plain - focused);
}

function chooseImportance(points: Point[], targets: Target[], foci: Ellipsoid[]): Importance | undefined {
  const useful = [...targets.keys()].filter((i) => gainOf(points, targets[i], i) >= LEAST_GAIN);
  if (useful.length === 0) return undefined;
  const share = (1 - PLAIN_SHARE) / useful.length;
  const excess = Math.max(...points.flatMap((point) => useful.map((i) => point.excess[i])));
  // In coarse steps, so that rounding on another machine cannot give a shard's tally another layout.
  const minWeight = 2 ** -Math.min(16 * Math.ceil((Math.log2(excess) + 4) / 16), 96);
  return { foci: useful.map((i) => ({ ...foci[i], share })), targets: useful.map((i) => targets[i]), minWeight };
}

function bodyOf({ x, y, length, discRadius }: GeneratedBeam): Body {
  const sizes = [discRadius ?? x.size, discRadius ?? y.size, length];
  const radius = SCORE.body[sizes.filter((size) => size > 0).length];
  return {
    centre: [0, 0, 0],
    shape: [[sizes[0]], [0, sizes[1]], [0, 0, sizes[2]]],
    confine: (scores) =>
      discRadius === null
        ? withinRadius(scores, radius)
        : [...withinRadius(scores.slice(0, 2), 1), ...withinRadius([scores[2]], SCORE.body[1])],
    rows: null,
    direction: [0, 0, -1],
  };
}

export function generatedCensus(setup: Setup, source: GeneratedBeam, model: ExposureModel): Census {
  const { beam } = setup;
  const mass = massOf(beam.species);
  const energyAt = energyAtScores(source);
  const probe: Probe = (z) => {
    const energy = energyAt(z);
    if (!(energy > mass)) return null;
    const { position, p } = particleAtScores(source, mass, z, energy, [0, 0]);
    return model(placed(beam, position, p), p);
  };
  const { energy, length } = source;
  const body = bodyOf(source);
  const varies = [...body.shape.map((row, i) => row[i] > 0), energy.kind === 'table' || energy.spread > 0];
  const normals = varies.includes(true) ? normalPoints() : [WHOLE_BEAM.centre];
  const plain = coverBeam(probe, [], normals);
  const areSpread = countingShare(plain.map(({ exposure }) => Math.exp(exposure.logPhotons))) > 1 / LEAST_GAIN;
  const targets = targetsOf(setup).filter((target) => varies.includes(true) && !(target === 'photons' && areSpread));
  const foci = targets.map((target) => fitFocus(probe, target, normals, varies));
  const points = foci.length > 0 ? coverBeam(probe, foci, normals) : plain;
  const yields = new Yields();
  for (const { exposure, weight } of points) yields.add(exposure, weight);

  const quantile = (score: number): number =>
    energy.kind === 'table'
      ? energyAt([0, 0, 0, score])
      : Math.max(energy.mean + score * Math.hypot(energy.spread, energy.chirp * length), mass);
  return {
    hardEnergy: quotedEnergy(meanEnergy(beam), quantile(SCORE.hard)),
    slowEnergy: quantile(SCORE.slow),
    body,
    ...yields.facts,
    importance: meetsFields(setup, yields.logAmplitude) ? chooseImportance(points, targets, foci) : undefined,
  };
}
