// A tabulated envelope as a sum of Gaussians, one on every second node. Unlike the engines' cubics, from which it
// differs by about 10⁻⁶ of the peak, that has derivatives of every order and holds off the real axis.

import { NODE, nodeCount } from '../fields/envelope-table.ts';
import {
  filtered,
  lowPass,
  powerOfTwoAbove,
  type Samples,
  samplesOf,
  sizeAt,
  spectrumOf,
} from '../fields/fourier-series.ts';
import type { EnvelopeTable } from '../setup.ts';

/** In the spacing of the Gaussians: their rms width, and how far each reaches. */
const WIDTH = 1.5;
const REACH = 13;
/** In radians for each spacing. The table holds nothing above 1.7. */
const BAND = 2.3;
const PADDING = 48;
const LEAST_WEIGHT = 1e-9;
const NARROWING = Math.exp(-1 / WIDTH ** 2);

interface SmoothTable {
  /** The phase of the first Gaussian. */
  start: number;
  spacing: number;
  weights: Samples;
  /** The phases beyond which it is 0. */
  span: [number, number];
}

const made = new WeakMap<EnvelopeTable, SmoothTable>();

export function smoothTable(table: EnvelopeTable): SmoothTable {
  const known = made.get(table);
  if (known) return known;
  const count = Math.ceil(nodeCount(table) / 2);
  const samples = new Float64Array(2 * powerOfTwoAbove(count + 2 * PADDING));
  for (let i = 0; i < count; i++) {
    samples.set(table.nodes.subarray(2 * NODE.length * i, 2 * NODE.length * i + 2), 2 * (PADDING + i));
  }
  const sharpen = (rate: number): [number, number] => [
    (lowPass(rate, BAND) * Math.exp((WIDTH * rate) ** 2 / 2)) / (WIDTH * Math.sqrt(2 * Math.PI)),
    0,
  ];
  const all = samplesOf(filtered(spectrumOf(samples), 1, sharpen));
  const counts = Array.from({ length: count + 2 * PADDING }, (_, i) => sizeAt(all, i) > LEAST_WEIGHT);
  const [first, last, spacing] = [counts.indexOf(true), counts.lastIndexOf(true), 2 * table.step];
  const start = table.start + (first - PADDING) * spacing;
  const span: [number, number] = [start - 4 * WIDTH * spacing, start + (last - first + 4 * WIDTH) * spacing];
  const smooth = { start, spacing, weights: all.slice(2 * first, 2 * last + 2), span };
  made.set(table, smooth);
  return smooth;
}

function termsNear({ start, spacing, weights }: SmoothTable, phase: number) {
  const place = (phase - start) / spacing;
  const first = Math.max(Math.ceil(place - REACH), 0);
  return { first, last: Math.min(Math.floor(place + REACH), weights.length / 2 - 1), distance: place - first };
}

/** G(x + iy), and G(x − iy). */
export function offAxis(table: EnvelopeTable, x: number, y: number): [[number, number], [number, number]] {
  const smooth = smoothTable(table);
  const { weights, spacing } = smooth;
  const { first, last, distance } = termsNear(smooth, x);
  const turn = y / (spacing * WIDTH * WIDTH);
  const [stepCos, stepSin] = [Math.cos(turn), Math.sin(turn)];
  let [cos, sin] = [Math.cos(turn * distance), -Math.sin(turn * distance)];
  let size = Math.exp(((y / spacing) ** 2 - distance * distance) / (2 * WIDTH * WIDTH));
  let ratio = Math.exp((distance - 0.5) / (WIDTH * WIDTH));
  let [reCos, reSin, imCos, imSin] = [0, 0, 0, 0];
  for (let i = first; i <= last; i++, size *= ratio, ratio *= NARROWING) {
    reCos += size * weights[2 * i] * cos;
    reSin += size * weights[2 * i] * sin;
    imCos += size * weights[2 * i + 1] * cos;
    imSin += size * weights[2 * i + 1] * sin;
    const turned = cos * stepCos - sin * stepSin;
    sin = sin * stepCos + cos * stepSin;
    cos = turned;
  }
  return [
    [reCos - imSin, imCos + reSin],
    [reCos + imSin, imCos - reSin],
  ];
}

export type Derivatives = Record<'g0' | 'g1' | 'g2' | 'g3', number>;

/** Of G's real part (0) or its imaginary part (1). */
export function smoothDerivatives(table: EnvelopeTable, phase: number, part: 0 | 1): Derivatives {
  const smooth = smoothTable(table);
  const { first, last, distance } = termsNear(smooth, phase);
  let size = Math.exp(-(distance * distance) / (2 * WIDTH * WIDTH));
  let ratio = Math.exp((distance - 0.5) / (WIDTH * WIDTH));
  let [g0, g1, g2, g3] = [0, 0, 0, 0];
  for (let i = first, u = distance / WIDTH; i <= last; i++, u -= 1 / WIDTH, size *= ratio, ratio *= NARROWING) {
    const term = size * smooth.weights[2 * i + part];
    g0 += term;
    g1 -= term * u;
    g2 += term * (u * u - 1);
    g3 -= term * u * (u * u - 3);
  }
  const rate = 1 / (WIDTH * smooth.spacing);
  return { g0, g1: g1 * rate, g2: g2 * rate * rate, g3: g3 * rate * rate * rate };
}
