// From a laser file's plane to its pulse everywhere.

import { SPEED_OF_LIGHT, VACUUM_PERMITTIVITY } from '../constants.ts';
import { InputError } from '../errors.ts';
import { powerOfTwoAbove, squareSum } from '../fields/fourier-series.ts';
import { LEAST_WAIST } from '../fields/pulse.ts';
import { logSizeAt } from '../fields/shaped/bounds.ts';
import { GAUSSIAN_REACH, limitModes } from '../fields/shaped/modes.ts';
import { sizesOf, tabulateTime } from '../fields/shaped/time-table.ts';
import { KINDS, normalisedUnit } from '../input/dimensions.ts';
import { roundTo } from '../input/numbers.ts';
import type { Shape, TimeTable } from '../shape.ts';
import type { Vec3 } from '../vector.ts';
import { type Expansion, expand, inPlane, MOST_MODES } from './expand.ts';
import { type Faults, faultWarnings, misfitOf, requireHeld } from './faults.ts';
import { fitAxis } from './fit.ts';
import {
  type EnvelopeGrid,
  edgeLevels,
  type GridAxis,
  type Planes,
  planesOfModes,
  type Slice,
  spectrumOfGrid,
} from './grid.ts';
import { reachOfModes } from './hermite.ts';
import { meanOver, placesOf, tableError, tabulateModes } from './mode-table.ts';
import { findPeak, fullWidth, type Peak, spreadingAt } from './peak.ts';
import { ellipseOf } from './polarization.ts';
import { chooseTerms, termsInTime } from './terms.ts';

/** Lengths and times are in the pulse's c/ω and 1/ω, along the file's axes. */
export interface LaserFile {
  /** c/ω, in m. */
  reducedWavelength: number;
  shape: Shape;
  a0: number;
  /** In J. */
  energy: number;
  helicity: number;
  carrierPhase: number;
  /** Where the shape's origin is, and when its φ = 0 passes there. */
  origin: Vec3;
  delay: number;
  /** The FWHM of the whole beam's power, roughly. */
  length: number;
  /** From the shape's origin. */
  peak: Omit<Peak, 'size'>;
  /** Twice the rms size along x and y, each at its own focus. */
  spots: number[];
  /** The rms difference between the file's field and the tables', over the field. */
  misfit: number;
  warnings: string[];
}

function fitted(grid: EnvelopeGrid, slices: Slice[]) {
  const scale = grid.angularFrequency / SPEED_OF_LIGHT;
  const axes = [grid.first, grid.second].map(
    (axis): GridAxis => ({ ...axis, start: axis.start * scale, step: axis.step * scale }),
  );
  const fitTo = (planes: Planes) => {
    const energies = planes.slices.map(({ values }) => squareSum(values));
    const moment = (power: number): number =>
      slices.reduce((sum, { detuning }, i) => sum + energies[i] * (1 + detuning) ** power, 0);
    const fits = [0, 1].map((axis) => fitAxis(planes, axis, moment(1) / moment(0)));
    const area = (planes.axes[0].step * planes.axes[1].step) / (1 - planes.beyond);
    // The most by which the phase turns from point to point.
    const coarseness = Math.max(
      ...fits.map(({ waveNumber }, axis) => waveNumber * axes[grid.hasModes ? 0 : axis].step),
    );
    return { planes, fits, coarseness, fieldSquare: area * moment(2) };
  };
  if (!grid.hasModes) return fitTo({ axes: [axes[0], axes[1]], slices, beyond: 0 });
  const whole = fitTo(planesOfModes(axes[0], slices, Infinity));
  const reach = Math.max(
    ...whole.fits.map((one) => Math.abs(one.centre) + inPlane(one).width * reachOfModes(MOST_MODES)),
  );
  return reach < -0.8 * whole.planes.axes[0].start ? fitTo(planesOfModes(axes[0], slices, reach)) : whole;
}

/** E = −∂A/∂t at each frequency. The factor i is left for the carrier's phase. */
function toPotential(slices: Slice[]): void {
  for (const { values, detuning } of slices) for (let i = 0; i < values.length; i++) values[i] /= 1 + detuning;
}

/** The share of the energy that may lie beyond each end of the range of frequencies. */
const STRAY_ENERGY = 1e-4;

/** With spatial chirp, a place may have any frequency of the spectrum, although their mean stays as it is. */
function frequencyRange({ colours }: Expansion, { slowest, fastest }: TimeTable) {
  const lines = colours.map(({ detuning, modes }) => ({ frequency: 1 + detuning, energy: squareSum(modes.values) }));
  const total = lines.reduce((sum, { energy }) => sum + energy, 0);
  const [least, most] = [1, -1].map((sign) => {
    let stray = 0;
    const found = lines
      .toSorted((a, b) => sign * (a.frequency - b.frequency))
      .find(({ energy }) => {
        stray += energy;
        return stray > STRAY_ENERGY * total;
      });
    return found?.frequency ?? 1;
  });
  return { slowest: Math.min(slowest, least), fastest: Math.max(fastest, most) };
}

function finenessOf({ shares, axes }: Expansion) {
  const rates = shares.map((of) => Math.sqrt(meanOver(of, (m) => 2 * m + 1)));
  return {
    reach: GAUSSIAN_REACH / Math.max(...rates),
    sharpness: Math.max(...rates.map((rate, axis) => rate / axes[axis].waist)),
  };
}

/** A pulse that grows longer on its way gets a longer window of time, while its spectrum has at most this many values. */
const LENGTHENING = { atEnds: 2e-3, times: 2 ** 14, values: 2 ** 26, factor: 8 };

/** The pulse as terms, over a window of `count` of the grid's times. */
function separate(grid: EnvelopeGrid, edges: ReturnType<typeof edgeLevels>, count: number) {
  const spectrum = spectrumOfGrid(grid, count);
  if (spectrum.dropped > 0.5) {
    throw new InputError('most of its energy is at frequencies near or below 0. Check its angularFrequency.');
  }
  if (!grid.isPotential) toPotential(spectrum.slices);
  const { planes, fits, coarseness, fieldSquare } = fitted(grid, spectrum.slices);
  if (!fits.every(({ waist, focus }) => waist > 0 && Number.isFinite(waist + focus))) {
    throw new InputError('its beam is no wider than one point of its grid. Write it on a finer one.');
  }
  const wavelengths = Math.min(...fits.map(({ waist, spot }) => (waist * waist) / spot)) / (2 * Math.PI);
  if (wavelengths < LEAST_WAIST) {
    const reason = `the fields hold only from ${LEAST_WAIST}. Check its grid's spacing, or widen its focus`;
    throw new InputError(`it diverges as a waist of ${roundTo(wavelengths, 3)} wavelengths does, but ${reason}.`);
  }
  const expansion = expand(planes, fits);
  const faults: Faults = {
    ...edges,
    wrapped: 0,
    coarseness: grid.hasModes ? 1.5 * coarseness : coarseness,
    nearNyquist: spectrum.nearNyquist,
    modes: expansion.lost + planes.beyond + spectrum.dropped,
    terms: 0,
    table: 0,
  };
  requireHeld(faults);
  const { terms, left } = chooseTerms(expansion);
  // In the file's plane the curved pulse front is late by S, and its window of time with it.
  const lag = fits.reduce((sum, fit) => sum + inPlane(fit).u * (fit.size / inPlane(fit).width) ** 2, 0);
  const first = -lag - ((count - grid.time.count + 1) * spectrum.step) / 2;
  const { atEnds, ...inTime } = termsInTime(spectrum, expansion.colours, terms, first);
  // What the file has at its own ends stays there in any window.
  const wrapped = atEnds > 2 * edges.inTime ? atEnds : 0;
  const fieldVolume = (fieldSquare * count * spectrum.step) / (1 - spectrum.dropped);
  return { fits, expansion, terms, first, ...inTime, fieldVolume, faults: { ...faults, wrapped, terms: left } };
}

function inLongEnoughWindow(grid: EnvelopeGrid) {
  const [edges, least] = [edgeLevels(grid), powerOfTwoAbove(grid.time.count)];
  const points = grid.first.count * grid.second.count;
  const most = Math.min(LENGTHENING.factor * least, LENGTHENING.times, LENGTHENING.values / points);
  for (let count = least; ; count *= 2) {
    const separated = separate(grid, edges, count);
    if (separated.faults.wrapped < LENGTHENING.atEnds || 2 * count > most) return separated;
  }
}

/** Throws InputError, whose message continues the file's name. */
export function propagate(grid: EnvelopeGrid): LaserFile {
  const { fits, expansion, terms, first, values, step, fieldVolume, faults } = inLongEnoughWindow(grid);
  requireHeld(faults);
  const { axes, origin } = expansion;
  const sizes = sizesOf(values);
  const highest = sizes.reduce((most, size) => Math.max(most, size));
  const middle = (step * sizes.reduce((sum, size, i) => sum + i * size * size, 0)) / squareSum(sizes);
  const inTime = tabulateTime(
    values.map((term) => term.map((value) => value / highest)),
    -middle,
    step,
  );

  const time = { ...inTime, ...frequencyRange(expansion, inTime) };

  const modes = tabulateModes(expansion, terms);
  const measured = { ...faults, table: tableError(expansion, terms, modes) };
  requireHeld(measured);
  const tables = { axes, time, modes, pairs: Math.ceil(terms.length / 2) };
  const { size, ...peak } = findPeak(tables);
  for (let i = 0; i < modes.cells.length; i++) modes.cells[i] /= size;
  const spreading = Array.from(placesOf(modes)[2], (theta) =>
    Math.max(...Array.from({ length: 13 }, (_, i) => spreadingAt(tables, theta + ((i - 6) * modes.steps[2]) / 4))),
  );
  const { reach, sharpness } = finenessOf(expansion);

  const ellipse = ellipseOf(grid.polarization);
  const reducedWavelength = SPEED_OF_LIGHT / grid.angularFrequency;
  const fieldUnit = normalisedUnit(KINDS.electric.dimension, reducedWavelength);
  const unit = grid.isPotential ? grid.unit : grid.unit / fieldUnit;
  const when = grid.time.start * grid.angularFrequency + first + middle;
  const space = limitModes(modes, axes, spreading, reach);
  return {
    reducedWavelength,
    shape: {
      ...tables,
      turn: [Math.cos(ellipse.angle), Math.sin(ellipse.angle)],
      curvedFront: true,
      space,
      sharpness,
      logAtPeak: logSizeAt(tables, peak.position),
    },
    a0: unit * ellipse.size * highest * size,
    energy:
      (VACUUM_PERMITTIVITY / 2) * (unit * fieldUnit) ** 2 * ellipse.length2 * fieldVolume * reducedWavelength ** 3,
    helicity: ellipse.helicity,
    carrierPhase: (when + (grid.isPotential ? Math.PI / 2 : Math.PI) - ellipse.phase) % (2 * Math.PI),
    origin,
    delay: when + origin[2],
    length: step * fullWidth((node) => sizes[Math.round(node)], highest, [0, sizes.length - 1]),
    peak,
    spots: fits.map(({ spot }) => spot),
    misfit: misfitOf(measured),
    warnings: faultWarnings(measured),
  };
}
