import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { writeReport } from '../../host/report/from-folders.ts';
import { renderReport } from '../../host/report/render.ts';
import { scratch } from '../particles/files.js';
import { draw } from './draw.js';
import { axis, histogram, result } from './results.js';

const chartsOf = (page) =>
  [...page.matchAll(/<script type="application\/json">(.*?)<\/script>/g)].map(([, json]) => JSON.parse(json));
const withoutScripts = (page) => page.replace(/<script[^>]*>.*?<\/script>/gs, '');

test('a spectrum is a density with its band and the threshold, on both scales', async () => {
  const peak = histogram([axis('energy', 'MeV', 'linear', 0, 6, 3)], (x) => (x === 3 ? 4 : 0));
  const page = await renderReport([
    { name: 'one', result: result({ histograms: { photon_spectrum: { ...peak, overflow: 1 } } }) },
  ]);
  const [chart] = chartsOf(page);
  expect(chart.rows.map(({ x, y, error }) => [x, y, error]).slice(1, 5)).toEqual([
    [2, 0, 0],
    [2, 2, 0.01],
    [4, 2, 0.01],
    [4, 0, 0],
  ]);
  expect(Object.keys(chart.views)).toEqual(['linear', 'log']);
  for (const view of Object.values(chart.views)) {
    const svg = await draw(chart, view);
    expect(svg).toMatch(/mark-area.*mark-line.*mark-rule role-mark.*translate\(220,0\)/s);
    expect(svg).not.toContain('NaN');
  }
  expect(withoutScripts(page)).toMatch(/20% lies outside.*6.200 ± 0.062.*llvmpipe[^<]*software.*wavelength: 0.8 um/s);
});

test('a map has x across and y up, and stays small with a million bins', async () => {
  const map = (bins, content) =>
    histogram(
      [axis('theta_x', 'mrad', 'linear', 0, 3, bins[0]), axis('theta_y', 'mrad', 'linear', 0, 2, bins[1])],
      content,
    );
  const histograms = {
    small: map([3, 2], (x, y) => (x === 2.5 && y === 1.5 ? 100 : x === 0.5 && y === 0.5 ? 1 : 0)),
    large: map([1000, 1000], (x, y) => (x > 2.997 && y < 0.002 ? 1 : 0)),
    empty: map([1, 1], () => 0),
  };
  const page = await renderReport([{ name: 'maps', result: result({ histograms }) }]);
  const [, small, large, empty] = chartsOf(page);
  expect([...Buffer.from(small.image.levels, 'base64')]).toEqual([0, 0, 255, 1, 0, 0]);
  expect(Buffer.from(large.image.levels, 'base64').indexOf(255)).toBe(large.image.width * large.image.height - 1);
  expect(empty.views).toEqual({});
  expect(page.length).toBeLessThan(1.2e6);
});

test("users' text stays text, and the page refers to nothing outside itself", async () => {
  const text = `</script><script>alert("x")</script><!-- =1+1 & '`;
  const hostile = result({
    warnings: [text],
    adapter: text,
    deck: { name: text },
    histograms: { [text]: result().histograms.photon_spectrum },
  });
  const scan = {
    keys: [text],
    warnings: [text],
    points: [{ values: { [text]: text }, folder: text, result: hostile }],
  };
  const page = await renderReport([{ name: text, result: hostile }], scan);
  expect(page).not.toContain('<script>alert');
  expect(page).not.toContain('<!--');
  expect(page.match(/<\/script/g)).toHaveLength(chartsOf(page).length + 3);
  expect(withoutScripts(page)).toContain('<figcaption>&#60;/script&#62;&#60;script&#62;alert(&#34;x&#34;)');
  expect(withoutScripts(page)).not.toMatch(/\b(src|href)=(?!"data:)|url\(/);
  const chart = chartsOf(page).at(-1);
  expect(await draw(chart, chart.views.log)).toContain('>&lt;/script&gt;&lt;script&gt;');
});

test('a scan has a curve for each value of its other key', async () => {
  const scan = (energies) => ({
    keys: ['physics.emission', 'beam.energy'],
    warnings: ['A shard is missing.'],
    points: ['lcfa', 'improved-lcfa'].flatMap((model) =>
      energies.map((energy, at) => ({
        values: { 'physics.emission': model, 'beam.energy': energy },
        folder: '',
        result: result({ a0: at + 1 }),
      })),
    ),
  });
  const energies = Array.from({ length: 6 }, (_, at) => `${at + 1} GeV`);
  const page = await renderReport([], scan(energies));
  const [yields] = chartsOf(page);
  expect(yields.rows.at(7)).toEqual({ run: 'physics.emission = improved-lcfa', x: 2, value: 1.24, error: 0.0124 });
  for (const view of Object.values(yields.views)) expect(await draw(yields, view)).toContain('beam.energy (GeV)');
  expect(page).toContain('<li>A shard is missing.');
  expect(page).toContain('10 of the scan&#39;s 12 points');
  const [mixed] = chartsOf(await renderReport([], scan(['500 MeV', '1 GeV', '2 GeV'])));
  expect(new Set(mixed.rows.map(({ x }) => x))).toEqual(new Set([500, 1000, 2000]));
  const [listed] = chartsOf(await renderReport([], scan(['500 MeV', '1 um', '2 GeV'])));
  expect(await draw(listed, listed.views.linear)).toMatch(/>500 MeV<.*>1 um</s);
});

test('folders of one name are told apart, and no other file is replaced', async () => {
  const root = scratch();
  const folders = [10, 20].map((a0) => {
    const folder = join(root, `a${a0}`, 'out');
    mkdirSync(folder, { recursive: true });
    writeFileSync(
      join(folder, 'result.json'),
      JSON.stringify(result({ a0, warnings: a0 > 10 ? ['Pairs matter.'] : [] })),
    );
    return folder;
  });
  const page = readFileSync(await writeReport(folders, join(root, 'both.html')), 'utf8');
  expect(chartsOf(page).map(({ rows }) => [...new Set(rows.map(({ run }) => run))])).toEqual([['a10/out', 'a20/out']]);
  expect(page).toMatch(/<li>a20\/out: Pairs matter.*<th>laser.a0<td>10<td>20/s);
  expect(await writeReport(folders, join(root, 'both.html'))).toBe(join(root, 'both.html'));
  expect(await writeReport([folders[0]])).toBe(join(folders[0], 'report.html'));
  writeFileSync(join(root, 'thesis.html'), 'mine');
  await expect(writeReport(folders, join(root, 'thesis.html'))).rejects.toThrow(/not a Ritus report/);
  await expect(writeReport([root])).rejects.toThrow(/folder of a finished run/);
});

test.each([100, 10, 7, 4])('whole numbers are drawn as probabilities, from %i bins', async (bins) => {
  const counts = histogram([axis('photons_per_primary', '', 'linear', 0, 10, bins)], () => 0, 'electron');
  for (let n = 0; n <= 10; n++) counts.values[Math.min(Math.floor((n * bins) / 10), bins - 1)] += 1 / 11;
  const [, chart] = chartsOf(await renderReport([{ name: 'run', result: result({ histograms: { counts } }) }]));
  expect(new Set(chart.rows.map(({ y }) => y))).toEqual(new Set([0.090909]));
  expect([chart.rows[0].x, chart.rows.at(-1).x]).toEqual([-0.5, 10.5]);
});

test("a scan's report bears the deck's name", async () => {
  const points = [4, 8].map((a0) => ({ values: { 'laser.a0': a0 }, result: result({ a0, deck: { name: 'Mine' } }) }));
  expect(await renderReport([], { keys: ['laser.a0'], points, warnings: [] })).toMatch(
    /<title>Mine · Scan of laser.a0/,
  );
});
