import { type Axes, fromAxes } from '../vector.ts';

/** Columns of a final particle's values: lab frame, normalised units, weight relative to a mean primary. */
export const PARTICLE_ROW = { x: 0, y: 1, z: 2, t: 3, px: 4, py: 5, pz: 6, weight: 7, length: 8 } as const;

/** Final particles of one range, ordered by primary and then id, so the order does not depend on the batches. */
export interface Particles {
  /** Indices into SPECIES. */
  species: Uint8Array;
  /** Laid out as PARTICLE_ROW. Position and time are where the particle was last followed, on its final line. */
  rows: Float64Array;
  /** A primary's id is its index; a secondary's is a random number of at least 2⁶³. */
  ids: BigUint64Array;
  /** A primary is its own parent. */
  parentIds: BigUint64Array;
}

/** How an engine hands over a final particle: beam frame, with 64-bit ids as two words. */
export const RECORD = {
  primary: 0,
  species: 1,
  idLow: 2,
  idHigh: 3,
  parentLow: 4,
  parentHigh: 5,
  x: 6,
  y: 7,
  z: 8,
  t: 9,
  px: 10,
  py: 11,
  pz: 12,
  weight: 13,
  length: 14,
} as const;

/** Puts records in an order that does not depend on who made them when, and turns them into the lab frame. */
export function collectParticles(parts: Float64Array[], beamAxes: Axes): Particles {
  const records = new Float64Array(parts.reduce((sum, part) => sum + part.length, 0));
  let filled = 0;
  for (const part of parts) {
    records.set(part, filled);
    filled += part.length;
  }
  const count = records.length / RECORD.length;
  const compare = (a: number, b: number, column: number): number => records[a + column] - records[b + column];
  const starts = Array.from({ length: count }, (_, i) => i * RECORD.length).sort(
    (a, b) => compare(a, b, RECORD.primary) || compare(a, b, RECORD.idHigh) || compare(a, b, RECORD.idLow),
  );

  const species = new Uint8Array(count);
  const rows = new Float64Array(count * PARTICLE_ROW.length);
  const [ids, parentIds] = [new Uint32Array(2 * count), new Uint32Array(2 * count)];
  for (const [i, start] of starts.entries()) {
    const at = (column: number): number => records[start + column];
    const row = i * PARTICLE_ROW.length;
    species[i] = at(RECORD.species);
    [ids[2 * i], ids[2 * i + 1]] = [at(RECORD.idLow), at(RECORD.idHigh)];
    [parentIds[2 * i], parentIds[2 * i + 1]] = [at(RECORD.parentLow), at(RECORD.parentHigh)];
    rows.set(fromAxes(beamAxes, [at(RECORD.x), at(RECORD.y), at(RECORD.z)]), row + PARTICLE_ROW.x);
    rows.set(fromAxes(beamAxes, [at(RECORD.px), at(RECORD.py), at(RECORD.pz)]), row + PARTICLE_ROW.px);
    rows[row + PARTICLE_ROW.t] = at(RECORD.t);
    rows[row + PARTICLE_ROW.weight] = at(RECORD.weight);
  }
  return { species, rows, ids: new BigUint64Array(ids.buffer), parentIds: new BigUint64Array(parentIds.buffer) };
}
