// Each frequency of a file as Hermite-Gauss modes at its focus.

import { squareSum } from '../fields/fourier-series.ts';
import { rayleighOf } from '../fields/shaped/wave.ts';
import type { BeamAxes } from '../shape.ts';
import type { Fit } from './fit.ts';
import { type Planes, placeOn, type Slice } from './grid.ts';
import { centredPlaces, modesAt, reachOfModes, type Sheet, transformed, transposed, turned } from './hermite.ts';

/** The modes of one frequency, by their order in y and then in x. */
export interface Colour extends Omit<Slice, 'values'> {
  modes: Sheet;
}

export interface Expansion {
  /** Their foci are from the origin. */
  axes: BeamAxes;
  /** Between the foci, on the beam's axis, from the file's origin. */
  origin: [number, number, number];
  colours: Colour[];
  /** The share of the energy in each order, along x and along y. */
  shares: Float64Array[];
  /** The share that they leave out. */
  lost: number;
}

export const MOST_MODES = 88;
const TRIED_MODES = [20, 44, MOST_MODES];
/** Shares of the energy that may be left out. Low orders peak where the beam does, so less of them may. */
const LEFT_OUT = { any: 2e-5, low: 1e-8, lowOrders: 16 };

type Frame = Pick<Expansion, 'axes' | 'origin'>;

function frameOf(fits: Fit[]): Frame {
  const z = (fits[0].focus + fits[1].focus) / 2;
  const [x, y] = fits.map(({ centre, slope }) => centre + slope * z);
  return { axes: fits.map(({ waist, focus }) => ({ waist, focus: focus - z })) as BeamAxes, origin: [x, y, z] };
}

/** u and w(z) in the file's plane. */
export const inPlane = ({ waist, focus }: Fit) => {
  const u = -focus / rayleighOf({ waist, focus });
  return { u, width: waist * Math.hypot(1, u) };
};

function project(
  { axes: grids }: Planes,
  fits: Fit[],
  { origin }: Frame,
  { detuning, values }: Slice,
  most: number,
): Sheet {
  const frequency = 1 + detuning;
  const sides = grids.map((grid, axis) => {
    const { u, width } = inPlane(fits[axis]);
    const places = new Float64Array(grid.count).map((_, i) => (placeOn(grid, i) - origin[axis]) / width);
    // Mode m has wave numbers up to 2√m in ξ, and the grid must hold them.
    const held = ((Math.PI * width) / (2 * grid.step)) ** 2 / frequency;
    const matrix = modesAt(most, places, frequency);
    matrix.values.fill(0, Math.max(Math.floor(held), 1) * grid.count);
    return {
      matrix,
      flatten: (i: number) => frequency * u * places[i] ** 2,
      rewind: (m: number) => -(m + 0.5) * Math.atan(u),
      scale: grid.step / Math.sqrt(width * fits[axis].waist),
    };
  });
  const flat = turned(
    { rows: grids[1].count, columns: grids[0].count, values },
    sides.map(({ flatten }) => flatten),
  );
  const modes = transformed(
    flat,
    sides.map(({ matrix }) => matrix),
  );
  return turned(
    modes,
    sides.map(({ rewind }) => rewind),
    sides[0].scale * sides[1].scale,
  );
}

/** Adds what paraxial diffraction lacks on the way to the focus. A mode's Fourier transform is i^m times itself. */
function beyondParaxial({ axes, origin }: Frame, count: number): (modes: Sheet, frequency: number) => Sheet {
  const step = Math.PI / (2 * reachOfModes(count) + 2);
  const places = centredPlaces(Math.ceil(reachOfModes(count) / step), step);
  const back = modesAt(count, places);
  const out = transposed(back);
  const quarters = (sign: number) => [0, 1].map(() => (m: number) => (sign * Math.PI * m) / 2);
  return (modes, frequency) => {
    const waves = transformed(turned(modes, quarters(1)), [out, out]);
    const { values } = waves;
    // sin² of each plane wave's angle to the axis.
    const [inX, inY] = axes.map(({ waist }) => places.map((place) => (2 * place) ** 2 / (frequency * waist * waist)));
    for (let at = 0; at < values.length; at += 2) {
      const sine2 = inX[(at / 2) % places.length] + inY[Math.floor(at / 2 / places.length)];
      const angle = (frequency * origin[2] * sine2 * sine2) / (2 * (1 + Math.sqrt(Math.max(1 - sine2, 0))) ** 2);
      const [cos, sin] = sine2 < 1 ? [Math.cos(angle), Math.sin(angle)] : [0, 0];
      const re = values[at];
      values[at] = cos * re - sin * values[at + 1];
      values[at + 1] = sin * re + cos * values[at + 1];
    }
    return turned(transformed(waves, [back, back]), quarters(-1), step * step);
  };
}

function sharesOf(sheets: Sheet[], total: number): Float64Array[] {
  const [inX, inY] = [new Float64Array(sheets[0].columns), new Float64Array(sheets[0].rows)];
  for (const { values, columns } of sheets) {
    for (let mode = 0; 2 * mode < values.length; mode++) {
      const share = (values[2 * mode] ** 2 + values[2 * mode + 1] ** 2) / total;
      inX[mode % columns] += share;
      inY[Math.floor(mode / columns)] += share;
    }
  }
  return [inX, inY];
}

function ordersNeeded(shares: Float64Array): number {
  const upTo = (leftOut: number): number => {
    let [count, tail] = [shares.length, 0];
    while (count > 1 && tail + shares[count - 1] < leftOut) tail += shares[--count];
    return count;
  };
  return Math.max(upTo(LEFT_OUT.any), Math.min(upTo(LEFT_OUT.low), LEFT_OUT.lowOrders));
}

function cropped(sheet: Sheet, columns: number, rows: number): Sheet {
  const values = new Float64Array(2 * rows * columns);
  for (let row = 0; row < rows; row++) {
    values.set(sheet.values.subarray(2 * row * sheet.columns, 2 * (row * sheet.columns + columns)), 2 * row * columns);
  }
  return { rows, columns, values };
}

export function expand(planes: Planes, fits: Fit[]): Expansion {
  const { slices } = planes;
  const frame = frameOf(fits);
  const cell = (planes.axes[0].step * planes.axes[1].step) / (fits[0].waist * fits[1].waist);
  const total = cell * slices.reduce((sum, { values }) => sum + squareSum(values), 0);
  const lostBy = (sheets: Sheet[]): number =>
    Math.abs(1 - sheets.reduce((sum, { values }) => sum + squareSum(values), 0) / total);
  let sheets: Sheet[] = [];
  for (const count of TRIED_MODES) {
    sheets = slices.map((slice) => project(planes, fits, frame, slice, count));
    if (count < MOST_MODES && lostBy(sheets) >= LEFT_OUT.any) continue;
    const toFocus = beyondParaxial(frame, count);
    sheets = sheets.map((sheet, i) => toFocus(sheet, 1 + slices[i].detuning));
    if (lostBy(sheets) < LEFT_OUT.any) break;
  }
  const shares = sharesOf(sheets, total);
  const [columns, rows] = shares.map(ordersNeeded);
  const kept = sheets.map((sheet) => cropped(sheet, columns, rows));
  return {
    ...frame,
    colours: slices.map(({ index, detuning }, i) => ({ index, detuning, modes: kept[i] })),
    shares: [shares[0].subarray(0, columns), shares[1].subarray(0, rows)],
    lost: lostBy(kept),
  };
}

/** The angles atan u of the two axes whose mean is `theta`. They go on through z = ∞, so that a table can too. */
export function anglesAt([x, y]: BeamAxes, theta: number): [number, number] {
  const turns = Math.PI * Math.round(theta / Math.PI);
  const sum = 2 * (theta - turns);
  let [low, high] = [Math.max(-Math.PI / 2, sum - Math.PI / 2), Math.min(Math.PI / 2, sum + Math.PI / 2)];
  for (let round = 0; round < 52; round++) {
    const middle = (low + high) / 2;
    if (x.focus + rayleighOf(x) * Math.tan(middle) > y.focus + rayleighOf(y) * Math.tan(sum - middle)) high = middle;
    else low = middle;
  }
  return [turns + low, turns + sum - low];
}

/** What gives one frequency's M on a grid of ξ and η, at any angles. */
export function beamOn({ modes, detuning }: Colour, places: Float64Array[]): (angles: number[]) => Sheet {
  const matrices = [modes.columns, modes.rows].map((count, axis) =>
    transposed(modesAt(count, places[axis], 1 + detuning)),
  );
  return (angles) =>
    transformed(
      turned(
        modes,
        angles.map((angle) => (m: number) => m * angle),
      ),
      matrices,
    );
}
