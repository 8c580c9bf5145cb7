// Redraws the README's picture of the web page. Needs a built dist/, and Chromium.

import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { launch, open } from './browser.js';

const DECK = `# The Compton edges of 16.5 GeV electrons
laser:
  a0: 1
  duration: 15 fs
  polarization: circular
beam:
  energy: 16.5 GeV
  particles: 1e6
physics:
  emission: lma
  recoil: none
histograms:
  photon_spectrum:
    species: photon
    x: { of: energy, min: 0 GeV, max: 8 GeV }
`;

const work = mkdtempSync(join(tmpdir(), 'ritus-picture-'));
const [deck, html] = ['edges.yaml', 'edges.html'].map((name) => join(work, name));
writeFileSync(deck, DECK);
execFileSync(process.execPath, ['dist/host/cli/main.js', 'page', deck, '--out', html]);

const browser = await launch({ webgpu: true });
const { page } = await open(browser, html, { width: 1400, height: 690 });
await page.waitForSelector('#run:enabled');
await page.click('#run');
await page.waitForFunction(() => document.querySelector('#status').textContent.endsWith('done'));
await page.waitForSelector('.mark-line path[d][stroke=black]');
await page.screenshot({ path: 'docs/figures/page.png' });
await browser.close();
rmSync(work, { recursive: true });
