// The highest χ that the beam meets: at its quoted energy, on the best path through its body.

import { toFocus } from '../beam/importance.ts';
import { type BeamParticle, massOf } from '../beam/sample.ts';
import type { PlannedFields } from '../fields/field.ts';
import type { Beam } from '../setup.ts';
import { addScaled, scale, subtract, type Vec3 } from '../vector.ts';
import { type Body, type Census, placed, withinRadius } from './census.ts';
import type { ExposureModel } from './exposure.ts';
import { scoresIn } from './moments.ts';
import { type Peak, peakAmong } from './paths.ts';

/** Paths tried where the fields interfere, or are formulas, so that envelopes do not tell the strongest. */
const TRIAL_PATHS = 16;
/** With fewer rows, a file is single particles rather than a sample of a beam. */
const LEAST_ROWS_TO_FILL = 32;
const MAX_CLIMBS = 300;

type Strength = (scores: number[]) => number;

function strongest(candidates: number[][], strength: Strength): number[] {
  let [best, most] = [candidates[0], strength(candidates[0])];
  for (const candidate of candidates) {
    const value = strength(candidate);
    if (value > most + 1e-6) [best, most] = [candidate, value];
  }
  return best;
}

/** A pattern search along the directions in which the body extends. */
function climb({ shape }: Body, start: number[], strength: Strength, confine: Body['confine']): number[] {
  const [xs, ys, zs] = shape.map((row, i) => (row[i] > 0 ? [0, -1, 1] : [0]));
  const moves = xs.flatMap((x) => ys.flatMap((y) => zs.map((z) => [x, y, z]))).slice(1);
  let best = start;
  for (let round = 0, stride = 1; round < MAX_CLIMBS && stride > 1e-3; round++) {
    const from = best;
    best = strongest(
      [from, ...moves.map((move) => confine(from.map((score, i) => score + stride * move[i])))],
      strength,
    );
    if (best === from) stride /= 3;
  }
  return best;
}

/** How far from a row the beam that a file samples may be taken to reach: two of its rows' spacings there. */
function reachOf({ shape }: Body, rows: number, scores: number[]): number {
  const dimensions = shape.filter((row, i) => row[i] > 0).length;
  if (rows < LEAST_ROWS_TO_FILL || dimensions === 0) return 0;
  const sparseness = Math.exp(Math.hypot(...scores) ** 2 / 2) / rows;
  return Math.min(2 * Math.sqrt(2 * Math.PI) * sparseness ** (1 / dimensions), 1);
}

/** `aims` are the scores of the paths through each pulse's focus. */
function bestScores(body: Body, aims: number[][], strength: Strength): number[] {
  const { rows, confine } = body;
  const best = climb(body, strongest([[0, 0, 0], ...aims.map(confine), ...(rows ?? [])], strength), strength, confine);
  if (!rows) return best;
  const away = (from: number[], to: number[]): number[] => to.map((score, i) => score - from[i]);
  const reach = reachOf(body, rows.length, best);
  if (rows.some((row) => Math.hypot(...away(row, best)) <= reach)) return best;
  // The beam is hollow there.
  const row = strongest(rows, strength);
  const near = (scores: number[]): number[] =>
    confine(withinRadius(away(row, scores), reachOf(body, rows.length, row)).map((step, i) => row[i] + step));
  return climb(body, row, strength, near);
}

/** Scores within half a period of `best`, and others across the body, in an even sequence. */
function trialsAround(body: Body, best: number[], period: number): number[][] {
  const sizes = body.shape.map((row, i) => row[i]);
  if (sizes.every((size) => size === 0)) return [];
  return Array.from({ length: TRIAL_PATHS }, (_, n) => {
    const steps = [Math.SQRT2, Math.sqrt(3), (Math.sqrt(5) - 1) / 2].map((step) => 2 * (((n + 1) * step) % 1) - 1);
    const span = (i: number): number => (n % 4 === 3 ? 1 : Math.min(period / (2 * sizes[i]), 3));
    return body.confine(best.map((score, i) => (sizes[i] > 0 ? score + span(i) * steps[i] : 0)));
  });
}

export interface BeamPeak extends Peak {
  /** The largest local a0 of a laser on that path. */
  amplitude: number;
}

export function beamPeak(
  beam: Beam,
  frame: PlannedFields,
  { body, hardEnergy }: Census,
  model: ExposureModel,
  comptonTime: number,
): BeamPeak {
  const mass = massOf(beam.species);
  const p = scale(body.direction, Math.sqrt(Math.max((hardEnergy - mass) * (hardEnergy + mass), 0)));
  const positionAt = (scores: number[]): Vec3 => placed(beam, toFocus(body, scores), p);
  const aims = frame.pulses.map(({ focus, delay }) =>
    scoresIn(body, subtract(addScaled(focus, p, -delay / hardEnergy), placed(beam, [0, 0, 0], p))),
  );
  const best = bestScores(body, aims, (scores) => model(positionAt(scores), p).logForce);
  const trials = frame.formulas || frame.pulses.length > 1 ? trialsAround(body, best, frame.period) : [];
  const particles = [best, ...trials].map((scores): BeamParticle => ({ position: positionAt(scores), p, weight: 1 }));
  return {
    ...peakAmong(particles, frame, mass, comptonTime),
    amplitude: Math.exp(model(positionAt(best), p).logAmplitude),
  };
}
