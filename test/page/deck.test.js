import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadText, planText } from '../../host/load/deck-text.ts';
import { writeWebPage } from '../../host/report/web-page.ts';
import { gatherWarnings } from '../../host/run/gather.ts';
import { errorRemarks, warningRemark } from '../../src/report/remarks.ts';
import { scratch } from '../particles/files.js';

const LASER = 'laser: { a0: 8, duration: 5 fs }\n';
const BEAM = 'beam: { energy: 1 GeV }\n';

function errorsOf(text) {
  try {
    loadText(text, 'a:1.yaml');
  } catch (error) {
    return errorRemarks(error.message, 'a:1.yaml').map(({ line, text }) => `${line} ${text}`);
  }
  return [];
}

test.each([
  [`${LASER}beam:\n  file: beam.h5`, /^3 beam\.file: names a file/],
  [`${LASER}beam:\n  spectrum:\n    table: e.csv`, /^4 beam\.spectrum\.table: .*rows as a list/],
  [`${BEAM}laser:\n  - { a0: 1, envelope: { table: g.csv } }`, /^3 laser\.0\.envelope\.table: names a file/],
  [`${BEAM}laser:\n  file: pulse.h5`, /^3 laser\.file: names a file/],
  [`${LASER}${BEAM}output:\n  particles: {}`, /^4 output\.particles: writes a file/],
  [`${LASER}scan:\n  beam.file: [a.csv, b.csv]`, /^3 scan at .*beam\.file: names a file/],
])('what needs a disk is refused by name, at its line: %j', (text, expected) => {
  expect(errorsOf(text)).toEqual([expect.stringMatching(expected)]);
});

test('a name that only looks like a file is not refused', () => {
  const histograms = 'histograms: { file: { species: photon, x: { of: energy, min: 0, max: 1 GeV } } }';
  expect(
    errorsOf(`name: a.file\n${LASER}beam: { spectrum: { table: [[1 GeV, 1], [2 GeV, 1]] } }\n${histograms}`),
  ).toEqual([]);
});

test('each error has its own line, and one about the whole deck has none', () => {
  expect(errorsOf('laser:\n  a0: 8\n  duration: 5\nbeam:\n  energy: 1 GeV\n  widht: 1 um')).toEqual([
    expect.stringMatching(/^3 laser\.duration: /),
    expect.stringMatching(/^6 beam\.widht: /),
  ]);
  expect(errorsOf(`${LASER}beam: { energy: 1 GeV\nname: x`)).toEqual([
    expect.stringMatching(/^3 this is not valid YAML/),
  ]);
  expect(errorsOf('')).toEqual([expect.stringMatching(/^null A deck is a YAML mapping/)]);
});

test('a warning stands at the key that it is about', async () => {
  const text = 'laser:\n  a0: 100\n  duration: 20 fs\n  waist: 1 um\nbeam:\n  energy: 10 GeV\nphysics:\n  pairs: none';
  const { loaded, parts } = await planText(text, 'deck');
  const remarks = parts[0].problem.warnings.map((warning) => warningRemark(warning, loaded.origin));
  const lineOf = (words) => remarks.find(({ text }) => text.includes(words)).line;
  expect([lineOf('pairs matter'), lineOf('The waist')]).toEqual([8, 4]);
});

test.each([
  ['laser:\n  a0: 0.1\n  duration: 10 fs\nphysics: { emission: lma }', "pulse's bandwidth", 5],
  ['laser:\n  a0: 1\n  duration: 2 fs\nphysics: { emission: lma }', 'changes within a cycle', 5],
  ['laser: { a0: 8, duration: 5 fs }\nscan:\n  laser.a0: [1, 8]', 'is below about 3', 5],
  ['  width: 30 um rms\nlaser: { a0: 3.2, duration: 20 fs, waist: 4 um }', 'Most photons', 3],
])('so does one that names no key of the deck: %j', async (rest, words, line) => {
  const { loaded, parts } = await planText(`beam:\n  energy: 10 GeV\n${rest}`, 'deck');
  const points = parts.map(({ point, problem }) => ({ values: point.values, warnings: problem.warnings }));
  const warning = gatherWarnings(points).find((one) => one.includes(words));
  expect(warningRemark(warning, loaded.origin).line).toBe(line);
});

test('any other warning stands at the laser', () => {
  expect(warningRemark('Check numerics.seed.', loadText(BEAM + LASER, 'deck').origin).line).toBe(2);
});

test('the page holds its deck as text, and replaces only a page', async () => {
  const folder = scratch();
  const [deck, out] = [join(folder, 'deck.yaml'), join(folder, 'new', 'page.html')];
  const text = `name: "</script><!--<script>alert(1)</script>"\n${LASER}${BEAM}`;
  writeFileSync(deck, text);
  await writeWebPage(undefined, out);
  const page = readFileSync(await writeWebPage(deck, out), 'utf8');
  expect(page.length).toBeLessThan(5e6);
  expect(page.match(/<\/script|<!--/gi)).toEqual(Array(4).fill('</script'));
  const { own, examples } = JSON.parse(/id="data">(.*?)<\/script>/.exec(page)[1]);
  expect(own).toEqual([{ file: 'deck.yaml', label: 'deck.yaml', text }]);
  expect(examples.map(({ label }) => label)).toEqual(expect.arrayContaining(['fig3', 'scan', 'paper/fig1a']));
  const keys = /<section id="keys".*?<\/section>/s.exec(page)[0];
  expect(keys).toMatch(/<summary><code>laser<\/code>.*<th><code>wavelength<\/code><td>a length<td><code>0\.8 um/s);
  expect(keys).not.toMatch(/`|\]\(/);

  writeFileSync(out, 'mine');
  await expect(writeWebPage(deck, out)).rejects.toThrow(/not a Ritus page/);
  await expect(writeWebPage(deck, deck)).rejects.toThrow(/must end in \.html/);
  writeFileSync(deck, `${LASER}beam: { file: b.csv }`);
  await expect(writeWebPage(deck, join(folder, 'b.html'))).rejects.toThrow(/deck\.yaml:2: beam\.file: names a file/);
});
