// Opens the reports that .ci/readers wrote in Chromium, and checks what it drew.

import { deepStrictEqual, match, ok, strictEqual } from 'node:assert';
import { readFileSync } from 'node:fs';
import { launch, open } from './browser.js';

/** Runs in the page: describes each figure, and whether its second view is another drawing. */
async function describeFigures() {
  const texts = (parent, selector) => [...parent.querySelectorAll(selector)].map((node) => node.textContent);
  const figures = [];
  for (const figure of document.querySelectorAll('figure')) {
    const count = (selector) => figure.querySelectorAll(selector).length;
    const ticks = texts(figure, '.role-axis-label text').join();
    const [before, other] = [figure.querySelector('svg'), figure.querySelector('[aria-pressed=false]')];
    other?.click();
    while (other && figure.querySelector('svg') === before) await new Promise((done) => setTimeout(done, 20));
    figures.push({
      title: texts(figure, 'figcaption span')[0],
      lines: count('.mark-line path[d]:not([stroke=black])'),
      exact: count('.mark-line path[d][stroke=black]'),
      bands: count('.mark-area path'),
      thresholds: count('.role-mark line[stroke-dasharray]'),
      images: count('image[*|href^="data:image/png"]'),
      legend: texts(figure, '.role-legend-label text'),
      rescales: ticks !== texts(figure, '.role-axis-label text').join(),
    });
  }
  return { heading: texts(document, 'h1')[0], figures };
}

const browser = await launch({ webgpu: false });

async function inspect(path, hasExactCurve) {
  const { page, faults, saved } = await open(browser, path);
  await page.waitForFunction(() => [...document.querySelectorAll('figure')].every((one) => one.querySelector('svg')));
  if (hasExactCurve) await page.waitForSelector('.mark-line path[d][stroke=black]');
  const found = await page.evaluate(describeFigures);
  const svg = readFileSync(await saved(() => page.click('figure:nth-of-type(2) [title*=SVG]')), 'utf8');
  await page.browserContext().close();
  deepStrictEqual(faults, []);
  return { ...found, svg };
}

const title = '<script>alert(1)</script>';
const spectrum = (runs, legend) => ({
  title,
  lines: runs,
  exact: 1,
  bands: runs,
  thresholds: runs,
  images: 0,
  legend,
  rescales: true,
});

try {
  const single = await inspect('<script>/report.html', true);
  strictEqual(single.heading, '<script>');
  deepStrictEqual(single.figures[0], spectrum(1, []));
  deepStrictEqual([single.figures[1].title, single.figures[1].images], ['=1+1', 1]);
  match(single.svg, /^<svg.*θx \(mrad\).*href="data:image\/png/s);

  const overlay = await inspect('overlay.html', true);
  deepStrictEqual(overlay.figures[0], spectrum(2, ['<script>', 'lcfa']));
  deepStrictEqual(
    overlay.figures.map(({ images }) => images),
    [0, 1, 1],
  );

  const scan = await inspect('scan/report.html');
  deepStrictEqual([scan.figures[0].title, scan.figures[0].lines], ['Final photons per primary', 1]);
  ok(scan.figures.some(({ legend }) => legend.join() === 'laser.a0 = 5,laser.a0 = 20'));
} finally {
  await browser.close();
}
