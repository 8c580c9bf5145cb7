// Opens the reports that .ci/readers wrote in Chromium, and checks what it drew.

import { deepStrictEqual, ok, strictEqual } from 'node:assert';
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';

const FLAGS = [
  ...['--headless', '--disable-gpu', '--disable-quic', '--no-first-run', '--disable-background-networking'],
  ...['--disable-component-update', '--disable-sync', '--enable-logging=stderr', '--virtual-time-budget=10000'],
  ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
];

/** Runs in the page: describes each figure before and after its button is pressed. */
async function inspect() {
  const settle = () => new Promise((done) => setTimeout(done, 500));
  const texts = (parent, selector) => [...parent.querySelectorAll(selector)].map((node) => node.textContent);
  await settle();
  const figures = [];
  for (const figure of document.querySelectorAll('figure')) {
    const count = (selector) => figure.querySelectorAll(selector).length;
    const ticks = texts(figure, '.role-axis-label text').join();
    figure.querySelector('button')?.click();
    await settle();
    figures.push({
      title: figure.querySelector('figcaption').firstChild.textContent,
      lines: count('.mark-line path'),
      bands: count('.mark-area path'),
      thresholds: count('.role-mark line[stroke-dasharray]'),
      images: count('image[*|href^="data:image/png"]'),
      legend: texts(figure, '.role-legend-label text'),
      rescales: ticks !== texts(figure, '.role-axis-label text').join(),
    });
  }
  const requests = performance.getEntriesByType('resource').length;
  document.body.dataset.found = encodeURIComponent(
    JSON.stringify({ heading: texts(document, 'h1')[0], figures, requests }),
  );
}

function open(path) {
  const profile = resolve(mkdtempSync('chromium-'));
  // Anything that the page logs is a fault, an injected alert included.
  const page = readFileSync(path, 'utf8').replace('<title>', '<script>alert = console.error</script><title>');
  writeFileSync('inspected.html', `${page}<script>(${inspect})()</script>`);
  const url = pathToFileURL('inspected.html').href;
  const options = { encoding: 'utf8', maxBuffer: 1e8 };
  const { stdout, stderr } = spawnSync(
    'chromium',
    [...FLAGS, `--user-data-dir=${profile}`, '--dump-dom', url],
    options,
  );
  deepStrictEqual(stderr.match(/.*:CONSOLE.*/g), null);
  const found = JSON.parse(decodeURIComponent(/data-found="(.*?)"/.exec(stdout)[1]));
  strictEqual(found.requests, 0);
  return found;
}

const title = '<script>alert(1)</script>';
const spectrum = (runs, legend) => ({
  title,
  lines: runs,
  bands: runs,
  thresholds: runs,
  images: 0,
  legend,
  rescales: true,
});

const single = open('<script>/report.html');
strictEqual(single.heading, '<script>');
deepStrictEqual(single.figures[0], spectrum(1, []));
deepStrictEqual([single.figures[1].title, single.figures[1].images], ['=1+1', 1]);

const overlay = open('overlay.html');
deepStrictEqual(overlay.figures[0], spectrum(2, ['<script>', 'lcfa']));
deepStrictEqual(
  overlay.figures.map(({ images }) => images),
  [0, 1, 1],
);

const scan = open('scan/report.html');
deepStrictEqual([scan.figures[0].title, scan.figures[0].lines], ['Final photons per primary', 1]);
ok(scan.figures.some(({ legend }) => legend.join() === 'laser.a0 = 5,laser.a0 = 20'));
