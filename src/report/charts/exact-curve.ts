// Where the exact first-order spectrum can stand beside a run's, and at which points. The reader's browser computes it,
// so that no run waits for it.

import { ELECTRON_MASS_MEV } from '../../constants.ts';
import { InputError } from '../../errors.ts';
import type { Result } from '../../results/result.ts';
import type { Setup } from '../../setup.ts';
import { spaced } from '../../theory/grid.ts';
import { type PlaneWave, planeWaveOf } from '../../theory/plane-wave.ts';
import { setupOf } from '../setup-of.ts';
import { type ExactCurve, rounded, type Series } from './chart.ts';

const POINTS = 120;
const SHARES = [1e-10, 0.995];
/** Beyond this loss of the beam's energy or photons, a first-order result is no longer near the run's. */
const MOST_LOSS = 0.15;
/** For each photon. */
const MOST_PAIRS = 2e-3;
/** An energy is its light-front share of the beam's, up to terms of the order of a0/p₋, where p₋ is 2γ head-on. */
const LEAST_GAMMA_PER_A0 = 100;

function collisionOf(result: Result): { setup: Setup; plane: PlaneWave } | null {
  const setup = setupOf(result);
  if (!setup || result.counts.unfinished > 0) return null;
  try {
    const plane = planeWaveOf(setup);
    // The theory averages over the primary's polarization.
    return plane.idealisations.length === 0 && !setup.beam.polarization ? { setup, plane } : null;
  } catch (error) {
    if (error instanceof InputError) return null;
    throw error;
  }
}

/** What the run holds and first order lacks, with the share of the beam's energy or photons that it takes. */
interface Caveat {
  kind: 'none' | 'recoil' | 'depletion';
  loss: number;
}

/** Null where the two are not to be compared. */
function caveatOf({ species }: Result, { physics }: Setup, { process, energyMev }: PlaneWave): Caveat | null {
  const unlessLarge = (kind: Caveat['kind'], loss: number) => (loss > MOST_LOSS ? null : { kind, loss });
  if (process === 'breit-wheeler') {
    return physics.emission === 'none' ? unlessLarge('depletion', species.positron.per_primary.value) : null;
  }
  const pairs = (species.positron.per_primary.value + species.electron.per_primary.value - 1) / 2;
  if (pairs > MOST_PAIRS * species.photon.per_primary.value) return null;
  if (physics.recoil === 'none') return { kind: 'none', loss: 0 };
  return unlessLarge('recoil', species.photon.energy_per_primary_mev.value / energyMev);
}

/** Of the runs that have a curve in one chart. */
export function describeCaveats(caveats: Caveat[]): string {
  const worst = caveats.reduce((a, b) => (b.loss > a.loss ? b : a));
  const loss = `${caveats.length > 1 ? 'up to ' : ''}${rounded(100 * worst.loss, 2)}%`;
  if (worst.kind === 'depletion') return `It ignores that a run's photons are used up, as ${loss} of them are here.`;
  if (worst.kind === 'none') return 'With no recoil, a run computes the same quantity.';
  return (
    `It is for a single emission. Here a lepton recoils and emits again, and loses ${loss} of its energy, so not all ` +
    "of the difference is the model's. With `recoil: none` a run computes the same quantity."
  );
}

/** JSON has no typed arrays. */
const packArrays = (_: string, value: unknown): unknown =>
  value instanceof Float64Array ? { f64: [...value] } : value;

export function exactCurve({ run, result, histogram, units }: Series): (ExactCurve & { caveat: Caveat }) | null {
  const [{ of, scale, edges }] = histogram.axes;
  const isPlain =
    !histogram.where && histogram.screen_m === undefined && ['count', 'energy'].includes(histogram.weight);
  if ((of !== 'energy' && of !== 'light_front_fraction') || !isPlain) return null;
  const found = collisionOf(result);
  if (!found) return null;
  const { process, wave, eta, energyMev, lightFrontMev } = found.plane;
  // A pair's electrons have the spectrum of its positrons.
  if ((histogram.species === 'photon') !== (process === 'compton')) return null;
  const needsEnergy = of === 'energy' || histogram.weight === 'energy';
  if (needsEnergy && lightFrontMev / 2 / ELECTRON_MASS_MEV < LEAST_GAMMA_PER_A0 * Math.max(wave.a0, 1)) return null;
  const caveat = caveatOf(result, found.setup, found.plane);
  const whole = of === 'energy' ? energyMev / units.axes[0].size : 1;
  const first = scale === 'log' ? edges[0] : edges[0] + (edges[1] - edges[0]) / 2;
  const [from, to] = [Math.max(first / whole, SHARES[0]), Math.min(edges[edges.length - 1] / whole, SHARES[1])];
  if (!caveat || !(from < to)) return null;
  const points = spaced(from, to, POINTS, scale === 'log').map((share) => {
    const s = rounded(share);
    const weight = histogram.weight === 'energy' ? (s * energyMev) / units.energy.size : 1;
    return { s, x: rounded(s * whole, 7), factor: rounded(weight / whole, 7) };
  });
  // Collisions of one η may differ in energy, and so in their curves.
  return { run, collision: JSON.stringify({ process, wave, eta, energyMev }, packArrays), points, caveat };
}
