import { parse, View } from 'vega';
import { compile } from 'vega-lite';
import { expect } from 'vitest';

/** Draws as the page does, and fails on any complaint of the library. Gives the SVG, or what `read` finds. */
export async function draw({ rows }, view, read = (drawn) => drawn.toSVG()) {
  const complain = (message) => expect.fail(String(message));
  const logger = { level: () => 2, warn: complain, error: complain, info() {}, debug() {} };
  const { spec } = compile({ ...view, datasets: { rows: structuredClone(rows), exact: [] } }, { logger });
  return read(await new View(parse(spec), { renderer: 'none', logger }).runAsync());
}
