// The tracks of the first few primaries, as the last section of the tally. Only its own primary writes to a track's
// words, so adding tallies joins the tracks of all ranges, checkpoints and shards.

import type { Setup } from '../setup.ts';
import type { Vec3 } from '../vector.ts';
import { type Section, TRACKS, withoutTracks } from './sums.ts';

/** 0 is an empty row. The last three are what the primary made, in the order of SPECIES. */
export const MARK = { start: 1, end: 2, step: 3, glide: 4, photon: 5, electron: 6, positron: 7 } as const;

/** The words of a row. The first three are whole numbers, and the rest single precision. All are in the beam frame. */
export const TRACK_ROW = {
  mark: 0,
  /** Of a step or a glide: which step it is. */
  number: 1,
  /** How many particles the primary has made so far. */
  made: 2,
  /** Position and time are the sum of these two. */
  coarse: 3,
  fine: 7,
  /** Of a glide: the slow FrontMomentum after any recoil, with p₋ last. */
  p: 11,
  weight: 14,
  /** Of a glide, its phase; of a new particle, its parent's χ. */
  detail: 15,
  length: 16,
} as const;

/** The steps that all tracks share, and the bounds for one. */
const STEPS = { all: 40_000, least: 2000, most: 16_000 };

/** Where each kind of row begins in a track, and how many there is room for. */
export function trackLayout(count: number) {
  const half = Math.floor(Math.min(Math.max(STEPS.all / count, STEPS.least), STEPS.most) / 2);
  const [steps, births] = [2 * half + 1, 2 * (half >> 2)];
  return { start: 0, end: 1, firstBirth: 2, births, firstStep: 2 + births, steps, rows: 2 + births + steps };
}

/**
 * Step n is kept if it is a multiple of this, in the row n mod `room`. Since `room` is odd, each doubling then
 * overwrites just the steps that it thins out.
 */
export const stepSpacing = (step: number, room: number): number => 2 ** (32 - Math.clz32(step / room));

export const trackCount = ({ tracks = 0, beam }: Pick<Setup, 'tracks' | 'beam'>): number =>
  Math.min(tracks, beam.particles);

export const trackSection = (count: number, offset: number): Section => ({
  name: TRACKS,
  offset,
  groups: 1,
  cells: count * trackLayout(count).rows * TRACK_ROW.length,
  width: 1,
  exponent: 0,
});

/** Of the range that begins with the primary `first`. Tracks are most of a tally, and would slow every later range. */
export const sectionsFrom = ({ tracks = 0, sections }: { tracks?: number; sections: Section[] }, first: number) =>
  first < tracks ? sections : withoutTracks(sections);

export const firstTrackWord = (sections: Section[]): number =>
  (sections.find(({ name }) => name === TRACKS) as Section).offset;

export interface TrackRow {
  mark: number;
  number: number;
  made: number;
  position: Vec3;
  time: number;
  p: Vec3;
  weight: number;
  detail: number;
}

/** The rows of one primary in a tally's words. */
export class TrackRows {
  readonly layout: ReturnType<typeof trackLayout>;
  private readonly whole: Uint32Array;
  private readonly real: Float32Array;

  constructor(words: Uint32Array, sections: Section[], count: number, primary: number) {
    this.layout = trackLayout(count);
    const length = this.layout.rows * TRACK_ROW.length;
    const first = firstTrackWord(sections) + primary * length;
    this.whole = words.subarray(first, first + length);
    this.real = new Float32Array(words.buffer, this.whole.byteOffset, length);
  }

  write(row: number, { mark, number, made, position, time, p, weight, detail }: TrackRow): void {
    const event = [...position, time];
    this.whole.set([mark, number, made], row * TRACK_ROW.length);
    const fine = event.map((value) => value - Math.fround(value));
    this.real.set([...event, ...fine, ...p, weight, detail], row * TRACK_ROW.length + TRACK_ROW.coarse);
  }

  /** Those of the rows that have been written. */
  read(first: number, count = 1): TrackRow[] {
    const starts = Array.from({ length: count }, (_, i) => (first + i) * TRACK_ROW.length);
    return starts
      .filter((at) => this.whole[at + TRACK_ROW.mark] !== 0)
      .map((at) => {
        const [mark, number, made] = this.whole.subarray(at);
        const [x, y, z, time] = [0, 1, 2, 3].map(
          (i) => this.real[at + TRACK_ROW.coarse + i] + this.real[at + TRACK_ROW.fine + i],
        );
        const [px, py, pz, weight, detail] = this.real.subarray(at + TRACK_ROW.p);
        return { mark, number, made, position: [x, y, z], time, p: [px, py, pz], weight, detail };
      });
  }
}
