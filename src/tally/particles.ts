// Final particles on their way from an engine to a file. An engine hands them over as they came, so that it can go
// on at once; they are put in order where they are written.

import { SPECIES, type Species } from '../setup.ts';
import type { Axes } from '../vector.ts';
import { EXTRA_SIZES, type Extra, type ExtraPlaces } from './extras.ts';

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
  /** Further such values, which follow in each record. The same in all parts of a run. */
  extras?: ExtraPlaces;
}

export const recordLength = (extras?: ExtraPlaces): number => RECORD.length + (extras?.length ?? 0);

export const countRecords = (parts: Records[]): number =>
  parts.reduce((sum, { values, extras }) => sum + values.length / recordLength(extras), 0);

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
  /** One array for each of their values. */
  extras: Partial<Record<Extra, Float64Array[]>>;
}

const emptyColumns = (length: number, rows: number): Float64Array[] =>
  Array.from({ length }, () => new Float64Array(rows));

export const emptyExtras = (rows: number, extras: Extra[]): Block['extras'] =>
  Object.fromEntries(extras.map((extra) => [extra, emptyColumns(EXTRA_SIZES[extra], rows)]));

export const emptyBlock = (rows: number): Block => ({
  values: emptyColumns(PARTICLE_ROW.length, rows),
  ids: new BigUint64Array(rows),
  parentIds: new BigUint64Array(rows),
  extras: {},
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
    const { first, values, extras } = parts[index];
    const length = recordLength(extras);
    for (let at = 0; at < values.length; at += length, i++) {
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

/** From the beam frame, in place. */
function turnColumns([xs, ys, zs]: Float64Array[], [x, y, z]: Axes, factor: number): void {
  for (let i = 0; i < xs.length; i++) {
    const [a, b, c] = [xs[i] * factor, ys[i] * factor, zs[i] * factor];
    xs[i] = x[0] * a + y[0] * b + z[0] * c;
    ys[i] = x[1] * a + y[1] * b + z[1] * c;
    zs[i] = x[2] * a + y[2] * b + z[2] * c;
  }
}

/** The particles of a range, in an order that does not depend on who made the records when. */
export class SortedParticles {
  readonly #sorted: ReturnType<typeof sortRecords>;
  readonly #integers: Records['values'][];
  readonly #floats: (Float32Array | Float64Array)[];
  readonly #extraStarts: ExtraPlaces['starts'];

  constructor(parts: Records[], scratch = reusedArrays()) {
    this.#sorted = sortRecords(parts, scratch);
    this.#extraStarts = parts[0]?.extras?.starts ?? {};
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
    const extras: Block['extras'] = {};
    for (const [extra, columns] of Object.entries(room.extras) as [Extra, Float64Array[]][]) {
      extras[extra] = columns.map((column, offset) => this.#gather(order, extra, offset, column));
    }
    if (extras.spin) turnColumns(extras.spin, beamAxes, 1);
    if (extras.birthEvent) {
      turnColumns(extras.birthEvent, beamAxes, length);
      for (let i = 0; i < order.length; i++) extras.birthEvent[3][i] *= time;
    }
    const [ownIds, ownParents] = [room.ids, room.parentIds].map((all) => all.subarray(0, order.length));
    return { values, ids: ownIds, parentIds: ownParents, extras };
  }

  #gather(order: Uint32Array, extra: Extra, offset: number, room: Float64Array): Float64Array {
    const { part, start } = this.#sorted;
    const place = RECORD.length + (this.#extraStarts[extra] ?? Number.NaN) + offset;
    for (let i = 0; i < order.length; i++) room[i] = this.#floats[part[order[i]]][start[order[i]] + place];
    return room.subarray(0, order.length);
  }
}
