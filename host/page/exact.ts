// Computes the exact curves that a chart asks for, in slices between which the page goes on.

import type { ExactCurve } from '../../src/report/charts/chart.ts';
import { exactSpectrum } from '../../src/theory/exact.ts';

/** A few seconds' work. */
const MOST_NODES = 8000;
const SLICE_MS = 25;

const unpackArrays = (_: string, value: { f64?: number[] } | null): unknown =>
  value?.f64 ? Float64Array.from(value.f64) : value;

async function compute(collision: string, shares: number[]): Promise<(number | null)[]> {
  const task = exactSpectrum(JSON.parse(collision, unpackArrays), shares, MOST_NODES);
  for (;;) {
    await new Promise((resolve) => setTimeout(resolve));
    for (const end = performance.now() + SLICE_MS; performance.now() < end; ) {
      const step = task.next();
      if (step.done) return step.value.spectrum.map(({ value }) => value);
    }
  }
}

/** A run in the web page asks for the same curve each time that it is drawn. */
const known = new Map<string, Promise<(number | null)[]>>();

/** `y` is null where the integral did not converge. */
export async function exactRows({ run, collision, points }: ExactCurve) {
  const shares = points.map(({ s }) => s);
  const key = `${collision} ${shares}`;
  const computing = known.get(key) ?? compute(collision, shares);
  known.set(key, computing);
  return (await computing).map((value, index) => {
    const { x, factor } = points[index];
    return { run, x, y: value === null ? null : value * factor };
  });
}
