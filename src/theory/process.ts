import type { Wave } from './wave.ts';

export type Process = 'compton' | 'breit-wheeler';

/** One particle crossing one plane-wave pulse. */
export interface Collision {
  process: Process;
  wave: Wave;
  /** k·p/m² of the incoming particle: the paper's η₀, or θ₀ for a photon. */
  eta: number;
}

/** What tells the two processes apart in every formula. */
interface Kinematics {
  sign: 1 | -1;
  /** The phase that the process gains is uΘ/2η. */
  u: number;
  /** The spin factor. */
  G: number;
}

/** `s` is the light-front share, in (0, 1), of the emitted photon or of the created positron. */
export function kinematics(process: Process, s: number): Kinematics {
  if (process === 'compton') return { sign: 1, u: s / (1 - s), G: 1 - s + 1 / (1 - s) };
  const u = 1 / (s * (1 - s));
  return { sign: -1, u, G: u - 2 };
}

/** Long work, which yields the share done so far so that its caller can report, pause or drop it. */
export type Task<T> = Generator<number, T, void>;

export function finish<T>(task: Task<T>): T {
  for (;;) {
    const step = task.next();
    if (step.done) return step.value;
  }
}

/** The same task, with its progress running from `from` to `to`. */
export function* within<T>(from: number, to: number, task: Task<T>): Task<T> {
  for (;;) {
    const step = task.next();
    if (step.done) return step.value;
    yield from + (to - from) * step.value;
  }
}

export function* mapTask<T, R>(items: readonly T[], compute: (item: T) => R): Task<R[]> {
  const results: R[] = [];
  for (const item of items) yield results.push(compute(item)) / items.length;
  return results;
}
