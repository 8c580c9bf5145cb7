// Where the exact first-order spectrum can stand beside a run's, and at which points. The reader's browser computes it,
// so that no run waits for it.

import { ELECTRON_MASS_MEV } from '../constants.ts';
import { InputError } from '../errors.ts';
import type { Result } from '../results/result.ts';
import type { Setup } from '../setup.ts';
import { spaced } from '../theory/grid.ts';
import { type PlaneWave, planeWaveOf } from '../theory/plane-wave.ts';
import { type ExactCurve, rounded, type Series } from './chart.ts';
import { setupOf } from './setup-of.ts';

const POINTS = 120;
const SHARES = [1e-10, 0.995];
/** Beyond this loss of the beam's energy or photons, a first-order result is no longer near the run's. */
const MOST_LOSS = 0.15;
/** An energy is its light-front share of the beam's, up to terms of the order of a0/γ. */
const LEAST_GAMMA_PER_A0 = 100;

function collisionOf(result: Result): { setup: Setup; plane: PlaneWave } | null {
  const setup = setupOf(result);
  if (!setup) return null;
  try {
    const plane = planeWaveOf(setup);
    // The theory averages over the primary's polarization.
    return plane.idealisations.length === 0 && !setup.beam.polarization ? { setup, plane } : null;
  } catch (error) {
    if (error instanceof InputError) return null;
    throw error;
  }
}

const percent = (share: number): string => `${rounded(100 * share, 2)}%`;

/** How the run differs from first order, as a sentence; null where they are not to be compared. */
function caveat({ species }: Result, { physics }: Setup, { process, energyMev }: PlaneWave): string | null {
  if (process === 'breit-wheeler') {
    const converted = species.positron.per_primary.value;
    if (physics.emission !== 'none' || converted > MOST_LOSS) return null;
    return `It ignores that the run's photons are used up: ${percent(converted)} of them are.`;
  }
  if (physics.pairs !== 'none' && species.positron.per_primary.value + species.electron.per_primary.value > 1.002) {
    return null;
  }
  if (physics.recoil === 'none') return 'The run has no recoil, so the two are of the same quantity.';
  const lost = species.photon.energy_per_primary_mev.value / energyMev;
  if (lost > MOST_LOSS) return null;
  return (
    `It is for a single emission. In the run a lepton recoils and emits again, and loses ${percent(lost)} of its ` +
    "energy, so not all of the difference is the model's. With `recoil: none` the two are of the same quantity."
  );
}

/** JSON has no typed arrays. */
const packArrays = (_: string, value: unknown): unknown =>
  value instanceof Float64Array ? { f64: [...value] } : value;

export function exactCurve({ run, result, histogram, units }: Series): (ExactCurve & { note: string }) | null {
  const [{ of, scale, edges }] = histogram.axes;
  const isPlain =
    !histogram.where && histogram.screen_m === undefined && ['count', 'energy'].includes(histogram.weight);
  if ((of !== 'energy' && of !== 'light_front_fraction') || !isPlain) return null;
  const found = collisionOf(result);
  if (!found) return null;
  const { process, wave, eta, energyMev } = found.plane;
  if (histogram.species !== (process === 'compton' ? 'photon' : 'positron')) return null;
  const needsEnergy = of === 'energy' || histogram.weight === 'energy';
  if (needsEnergy && energyMev / ELECTRON_MASS_MEV < LEAST_GAMMA_PER_A0 * Math.max(wave.a0, 1)) return null;
  const note = caveat(result, found.setup, found.plane);
  const whole = of === 'energy' ? energyMev / units.axes[0].size : 1;
  const first = scale === 'log' ? edges[0] : edges[0] + (edges[1] - edges[0]) / 2;
  const [from, to] = [Math.max(first / whole, SHARES[0]), Math.min(edges[edges.length - 1] / whole, SHARES[1])];
  if (note === null || !(from < to)) return null;
  const points = spaced(from, to, POINTS, scale === 'log').map((share) => {
    const s = rounded(share);
    const weight = histogram.weight === 'energy' ? (s * energyMev) / units.energy.size : 1;
    return { s, x: rounded(s * whole, 7), factor: rounded(weight / whole, 7) };
  });
  return { run, collision: JSON.stringify({ process, wave, eta }, packArrays), points, note };
}
