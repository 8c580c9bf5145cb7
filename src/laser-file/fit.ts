// The Gaussian beam that suits a plane's field best. Any other would give the same pulse, but take more modes.
//
// Moments come from the products of neighbouring values, summed along the other axis and over the frequencies. Noise
// cancels in those, where it would swamp the moments of the intensity and of the spectrum.

import { type Planes, placeOn } from './grid.ts';

/** Along x or y. Distances along the pulse are from the file's plane. */
export interface Fit {
  /** Of the Gaussian, at the carrier's frequency. */
  waist: number;
  focus: number;
  /** The beam's centre in the plane, and its slope. */
  centre: number;
  slope: number;
  /** Its rms size and wave number in the plane. */
  size: number;
  waveNumber: number;
  /** Twice its rms size at its focus. */
  spot: number;
}

/** The sums of c(x + lag)·conj c(x), for each x. */
function neighbourProducts({ axes, slices }: Planes, axis: number, lag: number) {
  const [re, im] = [0, 1].map(() => new Float64Array(axes[axis].count - lag));
  const shift = 2 * lag * (axis ? axes[0].count : 1);
  const [columns, rows] = axes.map(({ count }, own) => (own === axis ? count - lag : count));
  for (const { values } of slices) {
    for (let y = 0; y < rows; y++) {
      for (let x = 0, at = 2 * y * axes[0].count; x < columns; x++, at += 2) {
        re[axis ? y : x] += values[at + shift] * values[at] + values[at + shift + 1] * values[at + 1];
        im[axis ? y : x] += values[at + shift + 1] * values[at] - values[at + shift] * values[at + 1];
      }
    }
  }
  return Array.from(re, (_, i) => ({
    x: placeOn(axes[axis], i + lag / 2),
    size: Math.hypot(re[i], im[i]),
    angle: Math.atan2(im[i], re[i]),
  }));
}

type Product = ReturnType<typeof neighbourProducts>[number];

const sumOf = (products: Product[], term: (product: Product, index: number) => number): number =>
  products.reduce((sum, product, index) => sum + term(product, index), 0);

/** `frequency` is the pulse's mean. */
export function fitAxis(planes: Planes, axis: number, frequency: number): Fit {
  const { step } = planes.axes[axis];
  const [near, far] = [1, 2].map((lag) => neighbourProducts(planes, axis, lag));
  const total = sumOf(near, ({ size }) => size);
  const centre = sumOf(near, ({ x, size }) => x * size) / total;
  const variance = Math.max(sumOf(near, ({ x, size }) => (x - centre) ** 2 * size) / total, step ** 2 / 4);

  // The local wave number is tilt + bend·(x − centre). Differences of angles give a first guess with no unwrapping.
  const [cos, sin] = [Math.cos, Math.sin].map((part) =>
    sumOf(near.slice(1), ({ size, angle }, i) => size * near[i].size * part(angle - near[i].angle)),
  );
  let [tilt, bend] = [0, Math.atan2(sin, cos) / step ** 2];
  const left = (products: Product[], lag: number, part: (angle: number) => number, power = 0): number =>
    sumOf(products, ({ x, size, angle }) => {
      return size * (x - centre) ** power * part(angle - lag * step * (tilt + bend * (x - centre)));
    });
  for (let round = 0; round < 4; round++) {
    tilt += Math.atan2(left(near, 1, Math.sin), left(near, 1, Math.cos)) / step;
    bend += left(near, 1, Math.sin, 1) / (total * variance * step);
  }
  // In a Gaussian the products fall as exp(−(lag·step·k)²/2), and no beam has an rms k below 1/2σ.
  const kept = Math.max(left(far, 2, Math.cos) / left(near, 1, Math.cos), 0.05);
  const spread2 = Math.max((-2 * Math.log(kept)) / (3 * step ** 2), 1 / (4 * variance));

  const width2 = 2 * Math.sqrt(variance / spread2);
  const u = (-bend * width2) / 2;
  const rayleigh = (frequency * width2) / (2 * (1 + u * u));
  return {
    waist: Math.sqrt(2 * rayleigh),
    focus: -u * rayleigh,
    centre,
    slope: -tilt / frequency,
    size: Math.sqrt(variance),
    waveNumber: Math.sqrt(spread2 + bend * bend * variance + tilt * tilt),
    spot: 2 * Math.sqrt(variance / (1 + u * u)),
  };
}
