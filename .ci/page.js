// Drives the web page in real Chromium, on SwiftShader. Needs a built dist/.

import { deepStrictEqual, match, ok, strictEqual } from 'node:assert';
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { after, afterEach, test } from 'node:test';
import { fileURLToPath } from 'node:url';
import { unzipSync } from 'fflate';
import { CASES } from '../dist/host/bench/cases.js';
import { readResult } from '../dist/host/index.js';
import { launch, open } from './browser.js';

const work = mkdtempSync(join(tmpdir(), 'ritus-page-'));
const main = fileURLToPath(new URL('../dist/host/cli/main.js', import.meta.url));
const ritus = (...words) =>
  execFileSync(process.execPath, [main, ...words], { cwd: work, encoding: 'utf8', stdio: 'pipe' });
const example = (name) => readFileSync(new URL(`../examples/${name}.yaml`, import.meta.url), 'utf8');

function write(name, content) {
  mkdirSync(dirname(join(work, name)), { recursive: true });
  writeFileSync(join(work, name), content);
  return join(work, name);
}

ritus('page');
const browser = await launch({ webgpu: true });
const opened = [];

/** The page, and what a user does to it. */
async function visit({ file = 'ritus.html', viewport, through = browser } = {}) {
  const { page, faults, saved } = await open(through, join(work, file), viewport);
  opened.push({ page, faults });
  await page.waitForSelector('#run:enabled');
  const text = (selector) => page.$eval(selector, (node) => node.textContent);
  const until = (selector, pattern) =>
    page.waitForFunction(
      (where, source) => new RegExp(source).test(document.querySelector(where)?.textContent),
      {},
      selector,
      pattern.source,
    );
  const withControl = async (key) => {
    await page.keyboard.down('Control');
    await page.keyboard.press(key);
    await page.keyboard.up('Control');
  };
  const save = (selector) => saved(() => page.click(selector));
  let runs = 0;
  const ended = async (ending) => {
    await until('#status', new RegExp(`^Run ${++runs},[^]*: (done|stopped|failed)$`));
    ok((await text('#status')).endsWith(ending), await text('#failure'));
  };
  const type = async (deck) => {
    await page.focus('.cm-content');
    await withControl('a');
    await page.keyboard.sendCharacter(deck);
  };
  const run = async (deck) => {
    await type(deck);
    await withControl('Enter');
    await ended('done');
  };
  const result = async () => {
    const path = await save('#save-result');
    const read = await readResult(path);
    rmSync(path);
    return read;
  };
  return { page, text, until, save, ended, type, run, result };
}

afterEach(async () => {
  for (const { page, faults } of opened.splice(0)) {
    await page.browserContext().close();
    deepStrictEqual(faults, []);
  }
});
after(async () => {
  await browser.close();
  rmSync(work, { recursive: true });
});

function near({ value, error }, expected, slack = 0) {
  ok(Math.abs(value - expected) < 3 * error + slack, `${value} ± ${error} is not ${expected}`);
}

function expectYield({ species: { photon } }, name) {
  const { value, error } = CASES[name].expected;
  near({ ...photon.per_primary, error: Math.hypot(photon.per_primary.error, error) }, value);
}

const FIG3 = example('fig3').replace(/particles: \S+/, 'particles: 5e4');
const SMALL = 'laser: { a0: 8, duration: 5 fs }\nbeam: { energy: 10 GeV, particles: 2000 }\n';

test("Fig. 3 gives 6.20 photons, and a result that agrees with the command's", async () => {
  ok(statSync(join(work, 'ritus.html')).size < 5e6);
  const user = await visit();
  match(await user.text('#adapter'), /swiftshader: software WebGPU/i);
  deepStrictEqual(await user.page.$$eval('[hidden]', (all) => all.filter((one) => one.checkVisibility()).length), 0);
  await user.run(FIG3);
  const path = await user.save('#save-result');
  const ours = await readResult(path);
  near(ours.species.photon.per_primary, 6.2);
  match(await user.text('#yields'), /^6\.\d+ ± 0\.01\d photons/);

  const theirs = JSON.parse(ritus('run', write('fig3.yaml', FIG3), '--json', '--out', 'fig3'));
  for (const key of ['deck', 'primaries', 'warnings']) deepStrictEqual(ours[key], theirs[key]);
  deepStrictEqual(Object.keys(ours), Object.keys(theirs));
  // The same random numbers: only rounding parts them, by a small share of the noise.
  const [mine, other] = [ours, theirs].map(({ histograms }) => histograms.photon_spectrum);
  for (const [bin, value] of mine.values.entries())
    ok(Math.abs(value - other.values[bin]) <= 0.2 * other.errors[bin] + 3e-5);
  ritus('report', path, 'fig3', '--out', 'both.html');
  match(readFileSync(join(work, 'both.html'), 'utf8'), /swiftshader/i);

  const csv = await user.save('figure button[title*=CSV]');
  const header = (file) => readFileSync(file, 'utf8').split('\n')[0];
  strictEqual(header(csv), header(join(work, 'fig3', basename(csv))));
  match(
    readFileSync(await user.save('figure button[title*=SVG]'), 'utf8'),
    /^<svg.*mark-line.*Energy \(GeV\)|Energy \(GeV\).*mark-line/s,
  );
});

test('the LMA and a polarized shower run, the second over the first', async () => {
  const user = await visit();
  await user.run(
    'laser: { a0: 2.5, duration: 25 fs, waist: 5 um }\nbeam: { energy: 16.5 GeV, particles: 1e4 }\nphysics: { emission: lma }',
  );
  expectYield(await user.result(), 'lma');
  await user.run(
    'laser: { a0: 50, duration: 20 fs }\nbeam: { energy: 10 GeV, particles: 500 }\n' +
      'physics: { emission: lcfa, pairs: lcfa, angles: resolved, polarization: true, spin: true }',
  );
  const shower = await user.result();
  const { photon, positron } = shower.species;
  expectYield(shower, 'shower-polarized');
  ok(photon.mean_stokes_1.value > 0.3 && positron.per_primary.value > 0.2);
  const legend = () =>
    user.page.$$eval('figure:first-child .role-legend-label', (labels) => labels.map((one) => one.textContent).join());
  await user.page.waitForFunction(() => document.querySelector('.role-legend-label'));
  match(await legend(), /^Run 2,Run 1/);
  await user.page.click('#overlay');
  await user.page.waitForFunction(() => !document.querySelector('figure').querySelector('.role-legend-label'));
});

test('errors and warnings stand at their lines, and what needs a disk is refused by name', async () => {
  const user = await visit();
  const marked = (kind) => user.page.$eval(`.cm-lintRange-${kind}`, (mark) => mark.closest('.cm-line').textContent);
  await user.type('laser:\n  a0: 8\n  duration: 5 fs\n  wiast: 4 um\nbeam: { energy: 1 GeV }');
  await user.until('#remarks', /Line 4\s*Error: laser\.wiast: .*waist/);
  strictEqual(await marked('error'), '  wiast: 4 um');
  await user.page.click('#run');
  await user.until('#failure', /has errors/);
  await user.type('beam: { energy: 1 GeV }\nlaser:\n  duration: 5 fs\n  a0: 1');
  await user.until('#remarks', /^Line 4\s*Warning: a0 = 1 is below/);
  strictEqual(await marked('warning'), '  a0: 1');
  await user.type(`${SMALL}output:\n  particles: {}`);
  await user.until('#remarks', /Line 4\s*Error: output\.particles: .*ritus run/);
  await (await user.page.$('#file')).uploadFile(
    write('windows.yaml', Buffer.from('\ufefflaser: { a0: 8, duration: 5 fs }\r\nbeam:\r\n  file: µ.csv', 'utf16le')),
  );
  await user.until('#remarks', /Line 3\s*Error: beam\.file: names a file/);
  strictEqual(await marked('error'), '  file: µ.csv');
});

async function expectPartial(user) {
  const path = await user.save('#save-result');
  const { primaries, species, warnings } = await readResult(path);
  ritus('report', path, '--out', 'partial.html');
  match(readFileSync(join(work, 'partial.html'), 'utf8'), /holds only/);
  rmSync(path);
  ok(primaries > 0 && primaries < 1e8);
  near(species.photon.per_primary, 6.2, 0.05);
  match(warnings.join(), /holds only [\d,]+ of the deck's 100,000,000 primaries/);
  match(await user.text('#pace'), /partial/);
}

test('stop keeps what was computed, so does a lost device, and the next run has a new one', async () => {
  const user = await visit();
  await user.page.type('#decks', 'fig3');
  await user.page.click('#run');
  await user.page.waitForSelector('figure svg');
  await user.page.click('#run');
  await user.ended('stopped');
  await expectPartial(user);

  await user.page.click('#run');
  await user.page.waitForSelector('#previous:not([hidden])');
  const sabotage = () => {
    const { createCommandEncoder } = GPUDevice.prototype;
    GPUDevice.prototype.createCommandEncoder = function () {
      this.destroy();
      return createCommandEncoder.call(this);
    };
  };
  await Promise.all(user.page.workers().map((worker) => worker.evaluate(sabotage).catch(() => {})));
  await user.ended('failed');
  match(await user.text('#failure'), /device was lost/);
  await expectPartial(user);
  await user.run(`${SMALL}output: { tracks: { count: 2 } }`);
  await user.until('#report', /Energy along the tracks/);
});

test('a scan runs, and its files make a report', async () => {
  const user = await visit();
  await user.run(`${SMALL}scan: { laser.a0: [4, 16] }`);
  await user.until('figcaption', /Final photons per primary/);
  for (const [name, bytes] of Object.entries(unzipSync(readFileSync(await user.save('#save-all')))))
    write(`saved/${name}`, bytes);
  match(readFileSync(ritus('report', 'saved/start').trim(), 'utf8'), /Scan of laser\.a0/);
  strictEqual(
    readFileSync(await user.save('#save-result'), 'utf8')
      .trim()
      .split('\n').length,
    3,
  );
});

test('markup in a deck stays text, in the page and in what it saves', async () => {
  const markup = `</script><!--<script>alert(1)</script><img src=x onerror=alert(2)>&lt;`;
  const deck = `# ${markup}\nname: "${markup}"\n${SMALL}histograms:\n  "${markup}": { species: photon, x: { of: energy, min: 0, max: 10 GeV, bins: 10 } }\n`;
  ritus('page', write('<img src=x>.yaml', deck), '--out', 'markup.html');
  const user = await visit({ file: 'markup.html' });
  strictEqual(await user.page.title(), 'Ritus · <img src=x>.yaml');
  strictEqual(readFileSync(await user.save('#save-deck'), 'utf8'), deck);
  await user.run(deck.replace(markup, '').replace(`name: "${markup}"`, 'name: plain'));
  await user.run(deck);
  strictEqual(await user.text('#status'), `Run 2, ${markup}: done`);
  strictEqual(await user.text('figcaption span'), markup);
  const { deck: stored, histograms } = await user.result();
  deepStrictEqual([stored.name, ...Object.keys(histograms)], [markup, markup]);
  await user.page.waitForSelector('.role-legend-label');
  const svg = readFileSync(await user.save('figure button[title*=SVG]'), 'utf8');
  ok(svg.includes('&lt;/script&gt;') && !/<script|<img/.test(svg));
  for (const name of Object.keys(unzipSync(readFileSync(await user.save('#save-all'))))) match(name, /^\w+\/[\w.-]+$/);
  await user.type(`"${markup}": 1`);
  await user.until('#remarks', /Error: <\/script>/);
  strictEqual(await user.page.$('img[src]'), null);
});

test('it is worked with the keyboard alone, and fits a phone', async () => {
  const { page, ended, until } = await visit({ viewport: { width: 360, height: 700 } });
  const focused = () =>
    page.evaluate(() => document.activeElement.id || document.activeElement.role || document.activeElement.textContent);
  const tabs = async (count) => {
    const stops = [];
    for (let i = 0; i < count; i++) stops.push(await page.keyboard.press('Tab').then(focused));
    return stops;
  };
  deepStrictEqual(await tabs(4), ['decks', 'open', 'save-deck', 'textbox']);
  await page.keyboard.down('Control');
  await page.keyboard.press('a');
  await page.keyboard.up('Control');
  await page.keyboard.sendCharacter(SMALL);
  await until('#facts', /^2,000 primaries/);
  deepStrictEqual(await tabs(1), ['run']);
  await page.keyboard.press('Enter');
  await ended('done');
  deepStrictEqual(await tabs(6), ['engine', 'save-result', 'save-all', 'log', 'linear', 'per decade']);
  await page.keyboard.press('Space');
  await page.waitForFunction(() => /per primary per decade/.test(document.querySelector('figure svg').textContent));
  await until('figure', /exact QED/);
  strictEqual(await focused(), 'per decade');
  strictEqual(await page.evaluate(() => document.documentElement.scrollWidth), 360);
});

test('the benchmark checks a case, and saves its figures with the adapter', async () => {
  const user = await visit();
  await user.page.select('#cases', 'fig3-auto');
  await user.page.click('#bench');
  await user.until('#verdict', /^(Passed|FAILED)/);
  const { format, version, machine, cases, passed } = JSON.parse(readFileSync(await user.save('#save-bench'), 'utf8'));
  deepStrictEqual(
    [format, version, passed, cases[0].yield_agrees, cases[0].reference.agrees],
    ['ritus-bench', 1, true, true, true],
  );
  match(machine.engine.adapter, /swiftshader/i);
});

test("without WebGPU it says why, and the reference engine gives the command's numbers", async (context) => {
  const plain = await launch({ webgpu: false });
  context.after(() => plain.close());
  const user = await visit({ through: plain });
  match(await user.text('#no-webgpu'), /no WebGPU adapter.*reference engine/);
  await user.run(SMALL);
  const theirs = JSON.parse(ritus('run', write('small.yaml', SMALL), '--json', '--engine', 'cpu', '--out', 'small'));
  const { engine, counts, species } = await user.result();
  deepStrictEqual([engine, counts], [theirs.engine, theirs.counts]);
  ok(Math.abs(species.photon.mean_energy_mev.value / theirs.species.photon.mean_energy_mev.value - 1) < 1e-9);
});
