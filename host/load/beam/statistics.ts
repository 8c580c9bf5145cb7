// One pass over a beam file, for all that placing and planning need to know.

import { createHash } from 'node:crypto';
import type { Vec3 } from '../../../src/vector.ts';
import { FILE_ROW, type RowSource } from './source.ts';

/** Means are weighted, and units are those of FILE_ROW. */
export interface Survey {
  count: number;
  /** Live rows up to the end of each block. */
  blockEnds: number[];
  weight: number;
  meanWeight: number;
  minWeight: number;
  maxWeight: number;
  meanEnergy: number;
  maxEnergy: number;
  meanMomentum: Vec3;
  meanMomentumSize: number;
  /** The mean of c·time, and the centroid once every particle has drifted to that time. */
  ct: number;
  centroid: Vec3;
  /** Evenly spaced rows, without their polarization. */
  sample: Float64Array;
  digest: string;
}

const SAMPLE_ROWS = 256;
/** Places in the array of weighted sums; vectors take three. */
const SUM = { weight: 0, energy: 1, size: 2, ct: 3, momentum: 4, velocity: 7, position: 10, length: 13 } as const;

export async function surveyBeam(file: RowSource, mass: number): Promise<Survey> {
  const hash = createHash('sha256');
  const sums = new Float64Array(SUM.length);
  const extremes = { minWeight: Infinity, maxWeight: 0, maxEnergy: 0 };
  const blockEnds: number[] = [];
  let sample: Float64Array[] = [];
  let stride = 1;
  let count = 0;

  for (let index = 0; index < file.blockCount; index++) {
    const rows = await file.block(index);
    hash.update(rows);
    for (let at = 0; at < rows.length; at += file.rowLength, count++) {
      if (count === stride * SAMPLE_ROWS) {
        sample = sample.filter((_, place) => place % 2 === 0);
        stride *= 2;
      }
      if (count % stride === 0) sample.push(rows.slice(at, at + FILE_ROW.length));
    }
    blockEnds.push(count);
    if (rows.length === 0) continue;
    for (const [place, sum] of sumBlock(rows, file.rowLength, sample[0], mass, extremes).entries()) sums[place] += sum;
  }

  const origin = sample[0] ?? new Float64Array(FILE_ROW.length);
  const mean = (place: number) => sums[place] / sums[SUM.weight];
  const vector = (component: (axis: number) => number): Vec3 => [component(0), component(1), component(2)];
  const uniform = extremes.minWeight === extremes.maxWeight;
  return {
    ...extremes,
    count,
    blockEnds,
    weight: uniform ? count * extremes.minWeight : sums[SUM.weight],
    meanWeight: uniform ? extremes.minWeight : sums[SUM.weight] / count,
    meanEnergy: mean(SUM.energy),
    meanMomentum: vector((axis) => mean(SUM.momentum + axis)),
    meanMomentumSize: mean(SUM.size),
    ct: origin[FILE_ROW.ct] + mean(SUM.ct),
    centroid: vector((axis) => origin[axis] + mean(SUM.position + axis) + mean(SUM.velocity + axis) * mean(SUM.ct)),
    sample: Float64Array.from(sample.flatMap((row) => [...row])),
    digest: hash.digest('hex'),
  };
}

/** Positions and times are summed relative to the row `origin`: a micron-sized bunch may lie a kilometre away. */
function sumBlock(
  rows: Float64Array,
  rowLength: number,
  origin: Float64Array,
  mass: number,
  extremes: Pick<Survey, 'minWeight' | 'maxWeight' | 'maxEnergy'>,
): Float64Array {
  const sums = new Float64Array(SUM.length);
  for (let at = 0; at < rows.length; at += rowLength) {
    const weight = rows[at + FILE_ROW.weight];
    const squared = rows[at + FILE_ROW.px] ** 2 + rows[at + FILE_ROW.py] ** 2 + rows[at + FILE_ROW.pz] ** 2;
    const energy = Math.sqrt(mass + squared);
    const ct = rows[at + FILE_ROW.ct] - origin[FILE_ROW.ct];
    sums[SUM.weight] += weight;
    sums[SUM.energy] += weight * energy;
    sums[SUM.size] += weight * Math.sqrt(squared);
    sums[SUM.ct] += weight * ct;
    for (let axis = 0; axis < 3; axis++) {
      const momentum = rows[at + FILE_ROW.px + axis];
      sums[SUM.momentum + axis] += weight * momentum;
      sums[SUM.velocity + axis] += (weight * momentum) / energy;
      sums[SUM.position + axis] += weight * (rows[at + axis] - origin[axis] - (momentum / energy) * ct);
    }
    extremes.minWeight = Math.min(extremes.minWeight, weight);
    extremes.maxWeight = Math.max(extremes.maxWeight, weight);
    extremes.maxEnergy = Math.max(extremes.maxEnergy, energy);
  }
  return sums;
}
