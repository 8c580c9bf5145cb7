// Final particles on their way from an engine to a file. An engine hands them over as they came, so that it can go
// on at once; they are put in order where they are written.

import type { Axes } from '../vector.ts';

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

/** Particles in no particular order. */
export interface Records {
  /** Added to the column `primary`. */
  first: number;
  /** Laid out as RECORD. As 32-bit words, the columns from `x` on hold the bits of f32 values. */
  values: Uint32Array | Float64Array;
}

export const countRecords = (parts: Records[]): number =>
  parts.reduce((sum, { values }) => sum + values.length / RECORD.length, 0);

/**
 * Columns of a final particle's values in the lab frame. Position and time are where it was last followed, on its
 * final line.
 */
export const PARTICLE_ROW = { x: 0, y: 1, z: 2, t: 3, px: 4, py: 5, pz: 6, weight: 7, length: 8 } as const;

/**
 * A stored row is PARTICLE_ROW and then two 64-bit integers. A primary's id is its index, and it is its own parent;
 * a secondary's id is a random number of at least 2⁶³.
 */
export const STORED_ROW = {
  id: PARTICLE_ROW.length,
  parentId: PARTICLE_ROW.length + 1,
  length: PARTICLE_ROW.length + 2,
};

/** What turns an engine's values into those of a file. */
export interface Conversion {
  beamAxes: Axes;
  length: number;
  time: number;
  momentum: number;
  weight: number;
}

/** Where records lie: the i-th begins at `parts[part[i]].values[start[i]]`. */
interface Places {
  part: Uint32Array;
  start: Uint32Array;
}

/** The records of one species, with what they are sorted by. */
function select(parts: Records[], species: number) {
  const most = countRecords(parts);
  const [part, start, primary, idHigh] = Array.from({ length: 4 }, () => new Uint32Array(most));
  let [count, lowest, highest] = [0, Infinity, -Infinity];
  for (let index = 0; index < parts.length; index++) {
    const { first, values } = parts[index];
    for (let at = 0; at < values.length; at += RECORD.length) {
      if (values[at + RECORD.species] !== species) continue;
      const number = first + values[at + RECORD.primary];
      lowest = Math.min(lowest, number);
      highest = Math.max(highest, number);
      part[count] = index;
      start[count] = at;
      primary[count] = number;
      idHigh[count++] = values[at + RECORD.idHigh];
    }
  }
  // Both this and the store above wrap at 2³², so the differences are right.
  for (let i = 0; i < count; i++) primary[i] -= lowest;
  return { count, primaries: Math.max(0, highest - lowest + 1), part, start, primary, idHigh };
}

/** Element k is how many of the keys are below k. */
function ranksOf(keys: Uint32Array, count: number, limit: number): Uint32Array {
  const ranks = new Uint32Array(limit + 1);
  for (let i = 0; i < count; i++) ranks[keys[i] + 1]++;
  for (let key = 0; key < limit; key++) ranks[key + 1] += ranks[key];
  return ranks;
}

/**
 * By primary and then id, in linear time. Secondaries' ids are uniform, so a primary's n records are dealt by id
 * into n buckets, and only the few that share a bucket are compared.
 */
function sortRecords(parts: Records[], species: number): Places {
  const { count, primaries, part, start, primary, idHigh } = select(parts, species);
  const families = ranksOf(primary, count, primaries);
  const bucket = primary;
  for (let i = 0; i < count; i++) {
    const from = families[primary[i]];
    const size = families[primary[i] + 1] - from;
    bucket[i] = from + Math.floor(size * Math.max(0, idHigh[i] / 2 ** 31 - 1));
  }
  const begins = ranksOf(bucket, count, count);
  const ends = begins.slice();
  const idLow = (i: number): number => parts[part[i]].values[start[i] + RECORD.idLow];
  const follows = (a: number, b: number): boolean =>
    idHigh[a] === idHigh[b] ? idLow(a) > idLow(b) : idHigh[a] > idHigh[b];
  const order = new Uint32Array(count);
  for (let i = 0; i < count; i++) {
    let at = ends[bucket[i]]++;
    for (; at > begins[bucket[i]] && follows(order[at - 1], i); at--) order[at] = order[at - 1];
    order[at] = i;
  }
  const places = { part: idHigh.subarray(0, count), start: order };
  for (let i = 0; i < count; i++) {
    places.part[i] = part[order[i]];
    places.start[i] = start[order[i]];
  }
  return places;
}

/** One species of a range, in an order that does not depend on who made the records when. */
export class SortedParticles {
  readonly count: number;
  readonly #places: Places;
  readonly #integers: Records['values'][];
  readonly #floats: (Float32Array | Float64Array)[];

  /** `species` is an index into SPECIES. */
  constructor(parts: Records[], species: number) {
    this.#places = sortRecords(parts, species);
    this.count = this.#places.start.length;
    this.#integers = parts.map(({ values }) => values);
    this.#floats = this.#integers.map((values) =>
      values instanceof Uint32Array ? new Float32Array(values.buffer, values.byteOffset, values.length) : values,
    );
  }

  /** Fills `rows` with particles from number `first` on, laid out as STORED_ROW, and returns the part that it filled. */
  copyTo(rows: Float64Array, first: number, { beamAxes, length, time, momentum, weight }: Conversion): Float64Array {
    const [[xx, xy, xz], [yx, yy, yz], [zx, zy, zz]] = beamAxes;
    const { part, start } = this.#places;
    const words = new Uint32Array(rows.buffer, rows.byteOffset, 2 * rows.length);
    const end = Math.min(this.count, first + Math.floor(rows.length / STORED_ROW.length));
    let row = 0;
    for (let i = first; i < end; i++, row += STORED_ROW.length) {
      const integers = this.#integers[part[i]];
      const floats = this.#floats[part[i]];
      const at = start[i];
      const x = floats[at + RECORD.x];
      const y = floats[at + RECORD.y];
      const z = floats[at + RECORD.z];
      const px = floats[at + RECORD.px];
      const py = floats[at + RECORD.py];
      const pz = floats[at + RECORD.pz];
      rows[row + PARTICLE_ROW.x] = (xx * x + yx * y + zx * z) * length;
      rows[row + PARTICLE_ROW.y] = (xy * x + yy * y + zy * z) * length;
      rows[row + PARTICLE_ROW.z] = (xz * x + yz * y + zz * z) * length;
      rows[row + PARTICLE_ROW.t] = floats[at + RECORD.t] * time;
      rows[row + PARTICLE_ROW.px] = (xx * px + yx * py + zx * pz) * momentum;
      rows[row + PARTICLE_ROW.py] = (xy * px + yy * py + zy * pz) * momentum;
      rows[row + PARTICLE_ROW.pz] = (xz * px + yz * py + zz * pz) * momentum;
      rows[row + PARTICLE_ROW.weight] = floats[at + RECORD.weight] * weight;
      words[2 * (row + STORED_ROW.id)] = integers[at + RECORD.idLow];
      words[2 * (row + STORED_ROW.id) + 1] = integers[at + RECORD.idHigh];
      words[2 * (row + STORED_ROW.parentId)] = integers[at + RECORD.parentLow];
      words[2 * (row + STORED_ROW.parentId) + 1] = integers[at + RECORD.parentHigh];
    }
    return rows.subarray(0, row);
  }
}
