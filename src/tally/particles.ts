// Final particles on their way from an engine to a file. An engine hands them over as they came, so that it can go
// on at once; they are put in order where they are written.

import { SPECIES, type Species } from '../setup.ts';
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

/** Columns of a final particle's values. Position and time are where it was last followed, on its final line. */
export const PARTICLE_ROW = { x: 0, y: 1, z: 2, t: 3, px: 4, py: 5, pz: 6, weight: 7, length: 8 } as const;

/** Consecutive particles of one species. */
export interface Block {
  /** One array for each column of PARTICLE_ROW. */
  values: Float64Array[];
  /** A primary's id is its index; a secondary's is a random number of at least 2⁶³. */
  ids: BigUint64Array;
  /** A primary is its own parent. */
  parentIds: BigUint64Array;
}

export const emptyBlock = (rows: number): Block => ({
  values: Array.from({ length: PARTICLE_ROW.length }, () => new Float64Array(rows)),
  ids: new BigUint64Array(rows),
  parentIds: new BigUint64Array(rows),
});

/** What turns an engine's values into those of a file. */
export interface Conversion {
  /** The beam frame's axes in the file's. */
  beamAxes: Axes;
  length: number;
  time: number;
  momentum: number;
  weight: number;
}

/** Gives the array of this name with `length` elements of any value, which holds until it is asked for again. */
type Scratch = (name: string, length: number) => Uint32Array;

/** Fresh arrays for every range would cost more in garbage collection than the sorting does. */
export function reusedArrays(): Scratch {
  const arrays = new Map<string, Uint32Array>();
  return (name, length) => {
    let array = arrays.get(name);
    if (!array || array.length < length) array = new Uint32Array(Math.ceil(1.25 * length));
    arrays.set(name, array);
    return array.subarray(0, length);
  };
}

/** What the records are sorted by. The i-th begins at `parts[part[i]].values[start[i]]`. */
function keysOf(parts: Records[], scratch: Scratch) {
  const count = countRecords(parts);
  const [part, start, family, idHigh, species] = ['part', 'start', 'family', 'idHigh', 'species'].map((name) =>
    scratch(name, count),
  );
  const origin = parts.find(({ values }) => values.length > 0);
  const base = origin ? origin.first + origin.values[RECORD.primary] : 0;
  // From `base` to each primary, until the families take their place.
  const offsets = new Int32Array(family.buffer, 0, count);
  let i = 0;
  let lowest = 0;
  let highest = 0;
  for (let index = 0; index < parts.length; index++) {
    const { first, values } = parts[index];
    for (let at = 0; at < values.length; at += RECORD.length, i++) {
      const offset = (first - base + values[at + RECORD.primary]) | 0;
      if (offset < lowest) lowest = offset;
      if (offset > highest) highest = offset;
      offsets[i] = offset;
      part[i] = index;
      start[i] = at;
      species[i] = values[at + RECORD.species];
      idHigh[i] = values[at + RECORD.idHigh];
    }
  }
  // A family is what one primary leaves of one species.
  const primaries = highest - lowest + 1;
  for (i = 0; i < count; i++) family[i] = species[i] * primaries + offsets[i] - lowest;
  return { part, start, family, idHigh, primaries };
}

/** Sets element k of `ranks` to how many of the keys are below k. */
function rank(keys: Uint32Array, ranks: Uint32Array): Uint32Array {
  ranks.fill(0);
  for (let i = 0; i < keys.length; i++) ranks[keys[i] + 1]++;
  for (let key = 1; key < ranks.length; key++) ranks[key] += ranks[key - 1];
  return ranks;
}

/**
 * By species, primary and id, in linear time. Secondaries' ids are uniform, so a family's n records are dealt by id
 * into n buckets, and only the few that share a bucket are compared.
 */
function sortRecords(parts: Records[], scratch: Scratch) {
  const { part, start, family, idHigh, primaries } = keysOf(parts, scratch);
  const count = family.length;
  const families = rank(family, scratch('families', SPECIES.length * primaries + 1));
  const bucket = family;
  for (let i = 0; i < count; i++) {
    const from = families[family[i]];
    const size = families[family[i] + 1] - from;
    bucket[i] = idHigh[i] < 2 ** 31 ? from : from + Math.floor(size * (idHigh[i] / 2 ** 31 - 1));
  }
  const begins = rank(bucket, scratch('begins', count + 1));
  const ends = scratch('ends', count + 1);
  ends.set(begins);
  const idLow = (i: number): number => parts[part[i]].values[start[i] + RECORD.idLow];
  const follows = (a: number, b: number): boolean =>
    idHigh[a] === idHigh[b] ? idLow(a) > idLow(b) : idHigh[a] > idHigh[b];
  const order = scratch('order', count);
  for (let i = 0; i < count; i++) {
    let at = ends[bucket[i]]++;
    for (; at > begins[bucket[i]] && follows(order[at - 1], i); at--) order[at] = order[at - 1];
    order[at] = i;
  }
  const orders = SPECIES.map((_, i) => order.subarray(families[i * primaries], families[(i + 1) * primaries]));
  return { part, start, orders };
}

/** The particles of a range, in an order that does not depend on who made the records when. */
export class SortedParticles {
  readonly #sorted: ReturnType<typeof sortRecords>;
  readonly #integers: Records['values'][];
  readonly #floats: (Float32Array | Float64Array)[];

  constructor(parts: Records[], scratch = reusedArrays()) {
    this.#sorted = sortRecords(parts, scratch);
    this.#integers = parts.map(({ values }) => values);
    this.#floats = this.#integers.map((values) =>
      values instanceof Uint32Array ? new Float32Array(values.buffer, values.byteOffset, values.length) : values,
    );
  }

  countOf(species: Species): number {
    return this.#sorted.orders[SPECIES.indexOf(species)].length;
  }

  /** The particles of one species from `first` up to `end`, in the arrays of `room`. */
  slice(species: Species, first: number, end: number, conversion: Conversion, room: Block): Block {
    const { beamAxes, length, time, momentum, weight } = conversion;
    const [[xx, xy, xz], [yx, yy, yz], [zx, zy, zz]] = beamAxes;
    const { part, start, orders } = this.#sorted;
    const order = orders[SPECIES.indexOf(species)].subarray(first, end);
    const values = room.values.map((column) => column.subarray(0, order.length));
    const [xs, ys, zs, ts, pxs, pys, pzs, weights] = values;
    const [ids, parentIds] = [new Uint32Array(room.ids.buffer), new Uint32Array(room.parentIds.buffer)];
    for (let i = 0; i < order.length; i++) {
      const integers = this.#integers[part[order[i]]];
      const floats = this.#floats[part[order[i]]];
      const at = start[order[i]];
      const x = floats[at + RECORD.x];
      const y = floats[at + RECORD.y];
      const z = floats[at + RECORD.z];
      const px = floats[at + RECORD.px];
      const py = floats[at + RECORD.py];
      const pz = floats[at + RECORD.pz];
      xs[i] = (xx * x + yx * y + zx * z) * length;
      ys[i] = (xy * x + yy * y + zy * z) * length;
      zs[i] = (xz * x + yz * y + zz * z) * length;
      ts[i] = floats[at + RECORD.t] * time;
      pxs[i] = (xx * px + yx * py + zx * pz) * momentum;
      pys[i] = (xy * px + yy * py + zy * pz) * momentum;
      pzs[i] = (xz * px + yz * py + zz * pz) * momentum;
      weights[i] = floats[at + RECORD.weight] * weight;
      ids[2 * i] = integers[at + RECORD.idLow];
      ids[2 * i + 1] = integers[at + RECORD.idHigh];
      parentIds[2 * i] = integers[at + RECORD.parentLow];
      parentIds[2 * i + 1] = integers[at + RECORD.parentHigh];
    }
    return { values, ids: room.ids.subarray(0, order.length), parentIds: room.parentIds.subarray(0, order.length) };
  }
}
