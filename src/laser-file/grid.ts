// A laser file's envelope as it was read, and as one plane across the beam for each frequency.

import { detuningAt, spectrumOf } from '../fields/fourier-series.ts';

export interface GridAxis {
  count: number;
  start: number;
  step: number;
}

/** The field, or the normalised potential, is Re(unit·value·polarization·exp(−iωt)). In SI. */
export interface EnvelopeGrid {
  /** With azimuthal modes, `first` is the radius and `second` counts 1, cos θ, sin θ, cos 2θ and so on. */
  hasModes: boolean;
  isPotential: boolean;
  angularFrequency: number;
  /** Real and imaginary parts, along x and then y. */
  polarization: number[];
  unit: number;
  first: GridAxis;
  second: GridAxis;
  time: GridAxis;
  /** By time, `second` and `first`: real and imaginary parts in turn. */
  values: Float32Array;
}

/** The part of the conjugate envelope that goes as exp(i·detuning·t), with t from the first time. Units are c/ω and 1/ω. */
export interface Slice {
  /** Among the spectrum's `count`. */
  index: number;
  detuning: number;
  values: Float32Array;
}

export interface Spectrum {
  count: number;
  step: number;
  slices: Slice[];
  /** Shares of the energy: at frequencies too low to keep, and in the outer fifth of the grid's band. */
  dropped: number;
  nearNyquist: number;
}

/** Frequencies with this share of the energy between them are left out, as are those below this share of the carrier's. */
const LEAST = { energy: 1e-9, frequency: 0.1 };

const areaAt = ({ hasModes, first }: EnvelopeGrid, point: number): number =>
  hasModes ? (first.start / first.step + (point % first.count) + 1 / 12) * (point < first.count ? 2 : 1) : 1;

/** The grid's times are followed by zeros, up to `count`, which is a power of two. */
export function spectrumOfGrid(grid: EnvelopeGrid, count: number): Spectrum {
  const { time, values } = grid;
  const points = grid.first.count * grid.second.count;
  const step = time.step * grid.angularFrequency;
  const samples = new Float64Array(2 * count);
  const all = Array.from({ length: count }, (_, index) => ({
    index,
    detuning: detuningAt(samples, step, index),
    values: new Float32Array(2 * points),
  }));
  const energies = new Float64Array(count);
  for (let point = 0; point < points; point++) {
    for (let i = 0; i < time.count; i++) {
      samples[2 * i] = values[2 * (i * points + point)];
      samples[2 * i + 1] = -values[2 * (i * points + point) + 1];
    }
    const [spectrum, area] = [spectrumOf(samples), areaAt(grid, point)];
    for (let i = 0; i < count; i++) {
      all[i].values[2 * point] = spectrum[2 * i];
      all[i].values[2 * point + 1] = spectrum[2 * i + 1];
      energies[i] += area * (spectrum[2 * i] ** 2 + spectrum[2 * i + 1] ** 2);
    }
  }
  const total = energies.reduce((sum, energy) => sum + energy);
  const shareOf = (slices: Slice[]): number => slices.reduce((sum, { index }) => sum + energies[index], 0) / total;
  const isLow = ({ detuning }: Slice): boolean => 1 + detuning < LEAST.frequency;
  let weaker = 0;
  const slices = all
    .filter((slice) => !isLow(slice))
    .sort((a, b) => energies[a.index] - energies[b.index])
    .filter(({ index }) => {
      weaker += energies[index];
      return weaker > LEAST.energy * total;
    });
  const nearNyquist = shareOf(all.filter(({ detuning }) => Math.abs(detuning) * step > 0.8 * Math.PI));
  return { count, step, slices, dropped: shareOf(all.filter(isLow)), nearNyquist };
}

/** The largest amplitude on the grid's edges over that anywhere: at its first and last times, and around the beam. */
export function edgeLevels({ first, second, time, values, hasModes }: EnvelopeGrid) {
  let [peak, inTime, across] = [0, 0, 0];
  const isEnd = (index: number, { count }: GridAxis): boolean => index === 0 || index === count - 1;
  for (let t = 0, at = 0; t < time.count; t++) {
    for (let j = 0; j < second.count; j++) {
      for (let i = 0; i < first.count; i++, at += 2) {
        const size2 = values[at] ** 2 + values[at + 1] ** 2;
        peak = Math.max(peak, size2);
        if (isEnd(t, time)) inTime = Math.max(inTime, size2);
        if (hasModes ? i === first.count - 1 : isEnd(i, first) || isEnd(j, second)) across = Math.max(across, size2);
      }
    }
  }
  return { inTime: Math.sqrt(inTime / peak), across: Math.sqrt(across / peak) };
}

/** Slices on a Cartesian grid, by y and then x. */
export interface Planes {
  axes: [GridAxis, GridAxis];
  slices: Slice[];
  /** The share of the energy that lies beyond it. */
  beyond: number;
}

export const placeOn = ({ start, step }: GridAxis, index: number): number => start + index * step;

/** Modes are laid on a grid with at most this many points from its middle to its edge, and in all. */
const RESAMPLED = { side: 128, points: 2 ** 24, stencil: 6, beyond: 1e-9 };

/** The radius that holds the beam, but at most `reach`, and the share of the energy beyond it. */
function extentOf(radius: GridAxis, slices: Slice[], reach: number) {
  const rings = new Float64Array(radius.count);
  for (const { values } of slices) {
    for (let point = 0; 2 * point < values.length; point++) {
      const weight = placeOn(radius, (point % radius.count) + 1 / 12) * (point < radius.count ? 2 : 1);
      rings[point % radius.count] += weight * (values[2 * point] ** 2 + values[2 * point + 1] ** 2);
    }
  }
  const total = rings.reduce((sum, energy) => sum + energy);
  let [last, beyond] = [radius.count - 1, 0];
  while (
    last > RESAMPLED.stencil &&
    (placeOn(radius, last) > reach || beyond + rings[last] < RESAMPLED.beyond * total)
  ) {
    beyond += rings[last--];
  }
  return { extent: placeOn(radius, last), beyond: beyond / total };
}

/** Sums azimuthal modes on a Cartesian grid, out to the radius `reach` at most. */
export function planesOfModes(radius: GridAxis, slices: Slice[], reach: number): Planes {
  const { extent, beyond } = extentOf(radius, slices, reach);
  const affordable = Math.min(RESAMPLED.side, Math.sqrt(RESAMPLED.points / slices.length) / 2);
  const side = Math.ceil(Math.min((1.5 * extent) / radius.step, affordable));
  const axis = { count: 2 * side + 1, start: -extent, step: extent / side };
  const parts = slices[0].values.length / (2 * radius.count);

  const { stencil } = RESAMPLED;
  const points = axis.count ** 2;
  const [firsts, weights] = [new Int32Array(points).fill(-1), new Float64Array(points * stencil)];
  const harmonics = new Float32Array(points * parts);
  for (let point = 0; point < points; point++) {
    const [x, y] = [placeOn(axis, point % axis.count), placeOn(axis, Math.floor(point / axis.count))];
    if (Math.hypot(x, y) > extent) continue;
    const place = (Math.hypot(x, y) - radius.start) / radius.step;
    const first = Math.min(Math.max(Math.floor(place) + 1 - stencil / 2, 0), radius.count - stencil);
    firsts[point] = first;
    for (let i = 0; i < stencil; i++) {
      let weight = 1;
      for (let j = 0; j < stencil; j++) if (j !== i) weight *= (place - first - j) / (i - j);
      weights[point * stencil + i] = weight;
    }
    for (let part = 0; part < parts; part++) {
      const angle = Math.ceil(part / 2) * Math.atan2(y, x);
      harmonics[point * parts + part] = part > 0 && part % 2 === 0 ? Math.sin(angle) : Math.cos(angle);
    }
  }
  const summed = (modes: Float32Array): Float32Array => {
    const values = new Float32Array(2 * points);
    for (let point = 0; point < points; point++) {
      let re = 0;
      let im = 0;
      for (let part = 0; part < parts && firsts[point] >= 0; part++) {
        for (let i = 0, at = 2 * (part * radius.count + firsts[point]); i < stencil; i++, at += 2) {
          const weight = harmonics[point * parts + part] * weights[point * stencil + i];
          re += weight * modes[at];
          im += weight * modes[at + 1];
        }
      }
      values[2 * point] = re;
      values[2 * point + 1] = im;
    }
    return values;
  };
  return { axes: [axis, axis], slices: slices.map((slice) => ({ ...slice, values: summed(slice.values) })), beyond };
}
