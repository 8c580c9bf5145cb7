/** A piecewise-linear density, normalised, with the share of the beam below each energy. */
export interface Spectrum {
  energies: number[];
  densities: number[];
  shares: number[];
  mean: number;
}

export function normaliseSpectrum(energies: number[], densities: number[]): Spectrum {
  const shares = [0];
  let moment = 0;
  for (let i = 1; i < energies.length; i++) {
    const [a, b, fa, fb] = [energies[i - 1], energies[i], densities[i - 1], densities[i]];
    shares.push(shares[i - 1] + ((b - a) * (fa + fb)) / 2);
    moment += ((b - a) * (fa * (2 * a + b) + fb * (a + 2 * b))) / 6;
  }
  const total = shares[shares.length - 1];
  return {
    energies,
    densities: densities.map((density) => density / total),
    shares: shares.map((share) => share / total),
    mean: moment / total,
  };
}

/** The energy below which the given share of the beam lies; `share` is in (0, 1). */
export function spectrumQuantile({ energies, densities, shares }: Spectrum, share: number): number {
  let [low, high] = [0, energies.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (shares[middle] < share) low = middle;
    else high = middle;
  }
  const part = (share - shares[low]) / (shares[high] - shares[low]);
  const first = densities[low] / (densities[low] + densities[high]);
  const position = part / (first + Math.sqrt(first * first + (1 - 2 * first) * part));
  return energies[low] + position * (energies[high] - energies[low]);
}

/** The spectrum of −E, whose shares count from the hard end and so keep their precision there. */
export const mirrorSpectrum = ({ energies, densities }: Spectrum): Spectrum =>
  normaliseSpectrum(energies.map((energy) => -energy).reverse(), densities.toReversed());
