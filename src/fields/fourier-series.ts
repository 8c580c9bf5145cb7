// A complex function of the phase on an even grid, and its spectrum.

/** Real and imaginary parts in turn. The count of values is a power of two. */
export type Samples = Float64Array;

export const powerOfTwoAbove = (count: number): number => 2 ** Math.max(Math.ceil(Math.log2(count)), 1);

/** Sums with exp(sign·2πi·jk/n), in place. */
function transform(samples: Samples, sign: 1 | -1): void {
  const count = samples.length / 2;
  for (let i = 1, j = 0; i < count; i++) {
    let bit = count >> 1;
    for (; j & bit; bit >>= 1) j ^= bit;
    j ^= bit;
    if (i >= j) continue;
    for (let part = 0; part < 2; part++) {
      const held = samples[2 * i + part];
      samples[2 * i + part] = samples[2 * j + part];
      samples[2 * j + part] = held;
    }
  }
  for (let half = 1; half < count; half *= 2) {
    for (let k = 0; k < half; k++) {
      const [cos, sin] = [Math.cos((Math.PI * k) / half), sign * Math.sin((Math.PI * k) / half)];
      for (let a = 2 * k; a < samples.length; a += 4 * half) {
        const b = a + 2 * half;
        const re = cos * samples[b] - sin * samples[b + 1];
        const im = sin * samples[b] + cos * samples[b + 1];
        samples[b] = samples[a] - re;
        samples[b + 1] = samples[a + 1] - im;
        samples[a] += re;
        samples[a + 1] += im;
      }
    }
  }
}

/** The coefficients of exp(iδφ), for the δ of `detuningAt`. */
export function spectrumOf(samples: Samples): Samples {
  const spectrum = samples.map((value) => (2 * value) / samples.length);
  transform(spectrum, -1);
  return spectrum;
}

export function samplesOf(spectrum: Samples): Samples {
  const samples = spectrum.slice();
  transform(samples, 1);
  return samples;
}

/** Of the coefficient `index`, where the samples lie `step` apart. */
export function detuningAt(spectrum: Samples, step: number, index: number): number {
  const count = spectrum.length / 2;
  return (2 * Math.PI * (index < count / 2 ? index : index - count)) / (count * step);
}

/** Each coefficient times a factor, given as its size and its angle. */
export function filtered(spectrum: Samples, step: number, factor: (detuning: number) => [number, number]): Samples {
  const result = new Float64Array(spectrum.length);
  for (let at = 0; at < spectrum.length; at += 2) {
    const [size, angle] = factor(detuningAt(spectrum, step, at / 2));
    const [cos, sin] = [size * Math.cos(angle), size * Math.sin(angle)];
    result[at] = cos * spectrum[at] - sin * spectrum[at + 1];
    result[at + 1] = sin * spectrum[at] + cos * spectrum[at + 1];
  }
  return result;
}

export const sizeAt = (samples: Samples, index: number): number =>
  Math.sqrt(samples[2 * index] ** 2 + samples[2 * index + 1] ** 2);

export function squareSum(values: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i] * values[i];
  return sum;
}

/** Passes frequencies up to 0.6 of `band`, and none beyond 1.25 of it. Being smooth, it hardly rings. */
export const lowPass = (detuning: number, band: number): number => Math.exp(-((detuning / band) ** 16));
