// A beam's energy spectrum, from a formula or rows, as a density that is linear between nodes.

import { ELECTRON_MASS_MEV } from '../constants.ts';
import { InputError, KeyError } from '../errors.ts';
import { compileExpression } from '../formula/compile.ts';
import { formulaReader } from '../formula/reader.ts';
import { atKey } from '../input/faults.ts';
import { LIMITS } from '../input/limits.ts';
import { roundTo } from '../input/numbers.ts';
import { parseQuantity, REST_ENERGY } from '../input/units.ts';
import type { SpectrumDeck } from './schema.ts';

interface Density {
  /** In mc². */
  energies: number[];
  densities: number[];
}
type Node = [energy: number, density: number];

const FIRST_NODES = 2049;
/** Of the density, at the middle of an interval. */
const TOLERANCE = 1e-4;

export const energyOf = (text: unknown): number => parseQuantity(text, 'energy') / REST_ENERGY;
const inMeV = (energy: number): string => `${roundTo(energy * ELECTRON_MASS_MEV, 6)} MeV`;

/** Starts evenly (in log E over a wide range), then halves the intervals where a straight line is worst. */
function tabulate(formula: (energy: number) => number, min: number, max: number): Node[] {
  const at = (energy: number): Node => {
    const density = formula(energy);
    if (Number.isFinite(density)) return [energy, density];
    throw new InputError(`has no finite value at E = ${inMeV(energy)}. Keep min and max clear of that energy.`);
  };
  const spaced = (part: number) => (max > 10 * min ? min * (max / min) ** part : min + (max - min) * part);
  let nodes = Array.from({ length: FIRST_NODES }, (_, i) =>
    at(i === FIRST_NODES - 1 ? max : spaced(i / (FIRST_NODES - 1))),
  );
  for (;;) {
    const intervals = nodes.slice(1).map(([high, right], i) => {
      const [low, left] = nodes[i];
      const middle = at((low + high) / 2);
      const area = (Math.abs(left + right) / 2) * (high - low);
      // Nodes stay distinct in single precision.
      return {
        middle,
        area,
        error: Math.abs(middle[1] - (left + right) / 2) * (high - low),
        wide: high > low * 1.000002,
      };
    });
    const total = intervals.reduce((sum, { area }) => sum + area, 0);
    const coarse = intervals
      .filter(({ error, area, wide }) => wide && error > TOLERANCE * area && error > 1e-10 * total)
      .sort((a, b) => b.error - a.error)
      .slice(0, Math.ceil((LIMITS.spectrumNodes - nodes.length) / 2));
    if (coarse.length === 0) {
      if (intervals.reduce((sum, { error }) => sum + error, 0) <= 1e-3 * total) return nodes;
      throw new InputError(`varies too fast for the limit of ${LIMITS.spectrumNodes} nodes. Narrow min and max.`);
    }
    nodes = [...nodes, ...coarse.map(({ middle }) => middle)].sort((a, b) => a[0] - b[0]);
  }
}

function formulaNodes({ formula = '', constants, min, max }: SpectrumDeck): Node[] {
  if (!(energyOf(max) > energyOf(min) * 1.000001))
    throw new KeyError('beam.spectrum.max', `must be above min, ${min}.`);
  // The length unit only scales lengths and times, which cancel in a spectrum or end up in its normalisation.
  const read = formulaReader({ variables: { E: 'energy' }, constants, path: 'beam.spectrum.constants', lengthUnit: 1 });
  const density = compileExpression(read('beam.spectrum.formula', formula));
  return tabulate((energy) => density([energy]), energyOf(min), energyOf(max));
}

function tableNodes(rows: [string, number][]): Node[] {
  if (rows.length < 2 || rows.length > LIMITS.spectrumNodes) {
    throw new InputError(`has ${rows.length} rows, but needs from 2 up to the limit of ${LIMITS.spectrumNodes}.`);
  }
  const nodes = rows.map(([energy, density]): Node => [energyOf(energy), density]);
  const order = Math.sign(nodes[1][0] - nodes[0][0]);
  const stray = nodes.findIndex(([energy], i) => i > 0 && !(order * (energy - nodes[i - 1][0]) > 0));
  if (stray < 0) {
    if (order < 0) nodes.reverse();
    // A table may start at zero, but no photon can.
    nodes[0][0] ||= 1e-6 * nodes[1][0];
    return nodes;
  }
  const detail = `${rows[stray][0]} follows ${rows[stray - 1][0]}. Sort the rows, and give each energy once.`;
  throw new KeyError(`beam.spectrum.table.${stray}`, detail);
}

function readSpectrum(spectrum: SpectrumDeck): Density {
  return atKey(`beam.spectrum.${spectrum.table ? 'table' : 'formula'}`, () => {
    const nodes = Array.isArray(spectrum.table) ? tableNodes(spectrum.table) : formulaNodes(spectrum);
    const peak = Math.max(...nodes.map(([, density]) => density));
    // A formula that ends at zero may round to just below it.
    const negative = nodes.find(([, density]) => density < -1e-12 * Math.abs(peak));
    if (negative) throw new InputError(`is negative at E = ${inMeV(negative[0])}. Narrow the range, or use max(0, …).`);
    if (!(peak > 0)) throw new InputError('is zero at every energy of its range.');
    return {
      energies: nodes.map(([energy]) => energy),
      densities: nodes.map(([, value]) => Math.max(0, value) / peak),
    };
  });
}

/** The points of a scan mostly share one spectrum. */
let latest: { key: string; density: Density } | undefined;

/** Scaled to a peak of 1. A table in a file must have been read into rows. */
export function buildSpectrum(spectrum: SpectrumDeck): Density {
  const key = JSON.stringify(spectrum);
  if (latest?.key !== key) latest = { key, density: readSpectrum(spectrum) };
  return { energies: [...latest.density.energies], densities: [...latest.density.densities] };
}
