import { expect, test } from 'vitest';
import { drawFigure } from '../../dist/host/figures/svg.js';

test('a bin is drawn at its density, on the curve that it agrees with, and empty bins are left out', async () => {
  const histogram = { axes: [{ edges: [0.01, 0.05, 0.2] }], values: [0, 0.15], errors: [0, 0.15] };
  const panel = {
    title: '<a>',
    x: { title: 's', decades: [-2, 0] },
    y: { title: 'dP/ds', decades: [-1, 1] },
    curves: [{ series: 'exact', x: [0.01, 0.1, 1], y: [10, 1, null] }],
    histograms: [{ series: 'lcfa', histogram, note: ': 2 photons' }],
  };
  const svg = await drawFigure('Title', 'Subtitle', [panel]);
  expect(svg).toContain('d="M0,0L165,130"');
  expect(svg.match(/<path transform="translate\(16[45][.\d]*,1(30|29)[.\d]*\)"/g)).toHaveLength(1);
  expect(svg).toMatch(/exact QED.*LCFA: 2 photons.*&lt;a&gt;/s);
  expect(svg).not.toMatch(/NaN|Infinity/);
});
