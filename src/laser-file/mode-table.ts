// The terms' functions of space, as a table that is as fine as they need or as its room allows.

import { squareSum } from '../fields/fourier-series.ts';
import { MODE_PARTS, modeTerms } from '../fields/shaped/modes.ts';
import { toCoefficients } from '../fields/shaped/spline.ts';
import type { ModeTable } from '../shape.ts';
import type { Vec3 } from '../vector.ts';
import { anglesAt, type Expansion } from './expand.ts';
import { centredPlaces, reachOfModes } from './hermite.ts';
import { type Term, termsOn } from './terms.ts';

/** Of four floats. */
const MOST_CELLS = 2 ** 22;
/** A quadratic spline is off by (k·step)³/174 rms. This is the error aimed at. */
const SPLINE = { divisor: 174, error: 1e-4 };
const LONGEST_STEP = 0.2;
/** Planes beyond z = ±∞, which keep the splines true up to there. */
const SPARE_PLANES = 3;

export const meanOver = (shares: Float64Array, value: (order: number) => number): number =>
  shares.reduce((sum, share, order) => sum + share * value(order), 0);

/** The rms of k³ along ξ, η and θ, and the extent of the table along the first two. */
function needsOf({ axes, shares, colours }: Expansion) {
  const energies = colours.map(({ modes }) => squareSum(modes.values));
  const total = energies.reduce((sum, energy) => sum + energy);
  const meanPower = (power: number): number =>
    colours.reduce((sum, { detuning }, i) => sum + (energies[i] / total) * (1 + detuning) ** power, 0);
  const across = shares.map((of) =>
    Math.sqrt(meanPower(3) * meanOver(of, (m) => 20 * (m + 0.5) ** 3 + 25 * (m + 0.5))),
  );
  // In an astigmatic beam, one axis's angle may run ahead of θ.
  const leads = Array.from({ length: 64 }, (_, i) => {
    const [before, after] = [i, i + 1].map((j) => anglesAt(axes, (Math.PI * j) / 64)[0]);
    return Math.abs(((after - before) * 64) / Math.PI - 1);
  });
  const along =
    (1 + Math.max(...leads)) ** 3 * Math.hypot(...shares.map((of) => Math.sqrt(meanOver(of, (m) => m ** 6))));
  const widest = meanPower(-4) ** (1 / 8);
  return { rates: [...across, along], extents: [...shares.map(({ length }) => widest * reachOfModes(length))] };
}

function chooseGrid(expansion: Expansion, cellsPerNode: number): Omit<ModeTable, 'cells'> {
  const { rates, extents } = needsOf(expansion);
  for (let coarseness = 1; ; coarseness *= 1.03) {
    const steps = rates.map((rate) =>
      Math.min(coarseness * Math.cbrt((SPLINE.divisor * SPLINE.error) / rate), LONGEST_STEP),
    );
    const sides = [...extents, Math.PI / 2].map((extent, axis) => Math.ceil(extent / steps[axis]));
    const counts = sides.map((side, axis) => 2 * (side + (axis === 2 ? SPARE_PLANES : 1)) + 1);
    const fits = counts[0] * counts[1] * counts[2] * cellsPerNode <= MOST_CELLS;
    if (fits || steps.every((step) => step === LONGEST_STEP)) return { counts: counts as Vec3, steps: steps as Vec3 };
  }
}

export const placesOf = ({ counts, steps }: Omit<ModeTable, 'cells'>): Float64Array[] =>
  counts.map((count, axis) => centredPlaces((count - 1) / 2, steps[axis]));

/** Its cells of limits are still empty. */
export function tabulateModes(expansion: Expansion, terms: Term[]): ModeTable {
  const width = 4 * Math.ceil(terms.length / 2) + 4;
  const grid = chooseGrid(expansion, width / 4);
  const [xs, ys, thetas] = placesOf(grid);
  const points = xs.length * ys.length;
  // Shared, or each thread of the reference engine would hold a copy.
  const cells = new Float32Array(new SharedArrayBuffer(4 * points * thetas.length * width));
  const termsAt = termsOn(expansion.colours, terms, [xs, ys]);
  for (const [plane, theta] of thetas.entries()) {
    for (const [k, values] of termsAt(anglesAt(expansion.axes, theta)).entries()) {
      for (let point = 0, at = plane * points * width + 2 * k; point < points; point++, at += width) {
        cells[at] = values[2 * point];
        cells[at + 1] = values[2 * point + 1];
      }
    }
  }
  for (const [axis, stride] of [1, xs.length, points].entries())
    toCoefficients(cells, grid.counts[axis], stride * width, 2);
  return { ...grid, cells };
}

/** The energy of the difference between the table and the terms themselves, over theirs, at places between its nodes. */
export function tableError({ axes, colours, shares }: Expansion, terms: Term[], modes: ModeTable): number {
  const pairs = Math.ceil(terms.length / 2);
  const found = new Float64Array(MODE_PARTS * 4 * pairs);
  const [side, planes] = [20, 6];
  let [wrong, all] = [0, 0];
  for (let plane = 0; plane < planes; plane++) {
    const theta = Math.PI * ((plane + 0.37) / planes - 0.5);
    const stretched = shares.map(({ length }) =>
      new Float64Array(side).map((_, i) => Math.asinh(reachOfModes(length)) * ((2 * (i + plane / planes)) / side - 1)),
    );
    const [xs, ys] = stretched.map((values) => values.map(Math.sinh));
    const exact = termsOn(colours, terms, [xs, ys])(anglesAt(axes, theta));
    const sizes = terms.map(({ weights }) => squareSum(weights));
    for (let point = 0; point < side * side; point++) {
      const [x, y] = [point % side, Math.floor(point / side)];
      modeTerms({ modes, pairs }, [xs[x], ys[y], theta], found);
      for (let part = 0; part < 2 * terms.length; part++) {
        const weight = sizes[part >> 1] * Math.cosh(stretched[0][x]) * Math.cosh(stretched[1][y]);
        const value = exact[part >> 1][2 * point + (part % 2)];
        wrong += weight * (found[part] - value) ** 2;
        all += weight * value ** 2;
      }
    }
  }
  return wrong / all;
}
