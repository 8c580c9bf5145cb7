import type { Collision } from './process.ts';

const DEFAULT_POINTS = 100;

/** `count` numbers from `from` to `to`, evenly spaced or, with `log`, in even ratios. */
export function spaced(from: number, to: number, count: number, log = false): number[] {
  const at = (t: number): number => (log ? from * (to / from) ** t : from * (1 - t) + to * t);
  return Array.from({ length: count }, (_, index) => Number(at(index / (count - 1)).toPrecision(14)));
}

/** Out to where the spectrum has fallen by about 10⁷; for Compton scattering, in from its infrared plateau. */
export function defaultShares({ process, wave, eta }: Collision, chi: number): number[] {
  const reach = Math.max(25 * chi, 6 * eta);
  const rounded = (value: number): number => Number(value.toPrecision(2));
  if (process === 'breit-wheeler') {
    const half = rounded(Math.min(0.49, Math.sqrt(0.25 - 1 / (4 + reach))));
    return spaced(0.5 - half, 0.5 + half, DEFAULT_POINTS - 1);
  }
  const lowest = 10 ** Math.floor(Math.log10(Math.min(1e-6, (0.03 * eta) / (1 + wave.a0 ** 2))));
  return spaced(Math.max(lowest, 1e-12), rounded(Math.min(0.99, reach / (1 + reach))), DEFAULT_POINTS, true);
}
