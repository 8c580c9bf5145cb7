// The census of a beam file, from one pass over all its rows.

import { massOf, meanEnergy } from '../beam/sample.ts';
import { BEAM_ROW, type Beam, type Repeats, type Setup, type Target } from '../setup.ts';
import { addScaled, dot, norm, scale, type Vec3 } from '../vector.ts';
import {
  type Body,
  type Census,
  logYield,
  meetsFields,
  placed,
  quotedEnergy,
  SHARE,
  targetsOf,
  withinRadius,
  YIELD_POWER,
  Yields,
} from './census.ts';
import { type Exposure, type ExposureModel, logSum, NOTHING } from './exposure.ts';
import { fitEllipsoid, scoresIn, weightedQuantile } from './moments.ts';

/** About this many rows outline the beam. They are picked by their energy, so a bunch outweighs a cold plasma. */
const OUTLINE_ROWS = 8192;
const GOLDEN = (Math.sqrt(5) - 1) / 2;
/** Energies are counted in bins of this relative width. */
const ENERGY_RESOLUTION = 0.002;
/** A bunch too light for SHARE.hard still sets the hard end, if it carries the rest of this share of the energy. */
const HARD_ENERGY_SHARE = 0.95;
/** Repeats double the primaries, so they are for yields that come from less than this share of the rows. */
const FEW_ROWS_SHARE = 1 / 8;
/** Every group of the tally needs rows of its own to repeat. */
const LEAST_ROWS_TO_REPEAT = 256;

const momentumOf = (rows: ArrayLike<number>, at: number): Vec3 => [
  rows[at + BEAM_ROW.px],
  rows[at + BEAM_ROW.py],
  rows[at + BEAM_ROW.pz],
];

const positionOf = (rows: ArrayLike<number>, at: number): Vec3 => [
  rows[at + BEAM_ROW.x],
  rows[at + BEAM_ROW.y],
  rows[at + BEAM_ROW.z],
];

export function exposureOfRow(beam: Beam, model: ExposureModel, rows: ArrayLike<number>, at: number): Exposure {
  const p = momentumOf(rows, at);
  return model(placed(beam, positionOf(rows, at), p), p);
}

export class RowCensus {
  private readonly setup: Setup;
  private readonly model: ExposureModel;
  private readonly yields = new Yields();
  /** Logarithms of Σ wY, Σ (wY)² and Σ wY^YIELD_POWER. */
  private readonly sums: { target: Target; first: number; second: number; favour: number }[];
  private readonly energies = new Map<number, number>();
  private readonly outline: { position: Vec3; p: Vec3; weight: number }[] = [];
  /** The energy that one row of the outline stands for, and how much has gone by. */
  private readonly portion: number;
  private portions = 0;
  private picked = 0;

  /** `count` rows are to be added, with a mean weight of 1. */
  constructor(setup: Setup, model: ExposureModel, count: number) {
    this.setup = setup;
    this.model = model;
    this.portion = (count * meanEnergy(setup.beam)) / OUTLINE_ROWS;
    this.sums = targetsOf(setup).map((target) => ({ target, first: NOTHING, second: NOTHING, favour: NOTHING }));
  }

  /** Laid out as BEAM_ROW. */
  add(rows: ArrayLike<number>): void {
    const { beam } = this.setup;
    const mass = massOf(beam.species);
    for (let at = 0; at < rows.length; at += BEAM_ROW.length) {
      const [p, weight] = [momentumOf(rows, at), rows[at + BEAM_ROW.weight]];
      const energy = Math.sqrt(mass + dot(p, p));
      const bin = Math.round(Math.log(energy) / ENERGY_RESOLUTION);
      this.energies.set(bin, (this.energies.get(bin) ?? 0) + weight);

      // One pick in each portion, at an uneven place, which cannot alias with a pattern in the file.
      this.portions += (weight * energy) / this.portion;
      const before = this.picked;
      while (this.picked + ((this.picked * GOLDEN) % 1) < this.portions) this.picked++;
      if (this.picked > before) this.outline.push({ position: positionOf(rows, at), p, weight: this.picked - before });

      const exposure = exposureOfRow(beam, this.model, rows, at);
      this.yields.add(exposure, weight);
      const logWeight = Math.log(weight);
      for (const sum of this.sums) {
        const log = logYield(exposure, sum.target);
        sum.first = logSum(sum.first, logWeight + log);
        sum.second = logSum(sum.second, 2 * (logWeight + log));
        sum.favour = logSum(sum.favour, logWeight + YIELD_POWER * log);
      }
    }
  }

  private body(): Body {
    const { outline } = this;
    const weights = outline.map(({ weight }) => weight);
    const ellipsoid = fitEllipsoid(
      outline.map(({ position }) => position),
      weights,
    );
    const rows = outline.map(({ position }) => scoresIn(ellipsoid, position));
    const distances = rows.map((scores) => Math.hypot(...scores));
    const radius = weightedQuantile(distances, weights, SHARE.body);
    const flow = outline.reduce<Vec3>((sum, { p, weight }) => addScaled(sum, p, weight / (norm(p) || 1)), [0, 0, 0]);
    return {
      ...ellipsoid,
      confine: (scores) => withinRadius(scores, radius),
      rows: rows.filter((_, i) => distances[i] <= radius),
      // Particles that go all ways include some that go the deck's way.
      direction: norm(flow) > this.picked / 2 ? scale(flow, 1 / norm(flow)) : [0, 0, -1],
    };
  }

  private repeats(): Repeats | undefined {
    const { particles } = this.setup.beam;
    if (particles < LEAST_ROWS_TO_REPEAT || !meetsFields(this.setup, this.yields.logAmplitude)) return undefined;
    const rare = this.sums.filter(({ first, second }) => Math.exp(2 * first - second) < FEW_ROWS_SHARE * particles);
    if (rare.length === 0) return undefined;
    return { targets: rare.map(({ target }) => target), logTotals: rare.map(({ favour }) => favour) };
  }

  finish(): Census {
    const energies = [...this.energies.keys()].map((bin) => Math.exp(bin * ENERGY_RESOLUTION));
    const weights = [...this.energies.values()];
    const carried = weights.map((weight, i) => weight * energies[i]);
    const hardEnd = Math.max(
      weightedQuantile(energies, weights, SHARE.hard),
      weightedQuantile(energies, carried, HARD_ENERGY_SHARE),
    );
    return {
      hardEnergy: quotedEnergy(meanEnergy(this.setup.beam), hardEnd),
      slowEnergy: weightedQuantile(energies, weights, SHARE.slow),
      body: this.body(),
      ...this.yields.facts,
      repeats: this.repeats(),
    };
  }
}
