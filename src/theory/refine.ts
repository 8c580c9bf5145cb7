// Repeats exact integrals on ever finer contours until two in a row agree.

import { type Task, within } from './process.ts';

/**
 * `value` is null where the integral did not converge. `error` is then the size of the numerical noise, which the
 * true value is unlikely to exceed, or null if not even that is known.
 */
export interface Exact {
  value: number | null;
  error: number | null;
}

/** A result on one contour, and a bound on its rounding error. Two results made of noise may agree by chance. */
export interface Trial {
  value: number;
  rounding: number;
}

/** The error of a term per radian of its phase. */
export const ROUNDING = Number.EPSILON;

/** Relative errors: what refinement aims for, and the most that a returned value has. */
const AIM = 1e-4;
const ACCEPTED = 1e-3;
/** Below this a number has lost digits, and counts as 0. */
const SMALLEST = 1e-290;
/** Nodes per height of the contour. */
const DENSITIES = [1.6, 2.1, 2.8, 3.8, 5.2, 7.2, 10, 14];
/** Shares of the work done after each of the first contours; most integrals need two or three. */
const PROGRESS = [0, 0.15, 0.4, 0.6, 0.8, 0.9, 0.95, 0.98, 1];

/**
 * `evaluate` gives a trial for each of the items still open, or null if the contour is more than it can afford.
 * `giveUp` is asked about each unconverged item, with the largest converged value.
 */
export function* refine<T>(
  items: T[],
  evaluate: (open: T[], density: number) => Task<Trial[] | null>,
  giveUp: (noise: number, peak: number) => boolean = () => false,
): Task<Exact[]> {
  const states = items.map((item) => ({ item, value: Number.NaN, error: Number.NaN }));
  let open = states;
  let peak = 0;
  for (let level = 0; level < DENSITIES.length && open.length > 0; level++) {
    const wanted = open.map(({ item }) => item);
    const trials = yield* within(PROGRESS[level], PROGRESS[level + 1], evaluate(wanted, DENSITIES[level]));
    if (!trials) break;
    // Two contours can agree by chance, so the rule's own rate of convergence sets a least error.
    const least = Math.max(1e-6, 10 * Math.exp(-2 * Math.PI * DENSITIES[level]));
    open = open.filter((state, index) => {
      const { value, rounding } = Math.abs(trials[index].value) < SMALLEST ? { value: 0, rounding: 0 } : trials[index];
      const change = Math.abs(value - state.value);
      state.error = change + rounding + least * Math.abs(value);
      state.value = value;
      if (state.error <= AIM * value) peak = Math.max(peak, value);
      return !(state.error <= AIM * value || change <= rounding);
    });
    open = open.filter(({ value, error }) => !giveUp(error + Math.abs(value), peak));
  }
  return states.map(({ value, error }) => {
    if (error <= ACCEPTED * value) return { value, error };
    return { value: null, error: Number.isFinite(error) ? error + Math.abs(value) : null };
  });
}
