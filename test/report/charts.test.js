import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readResult } from '../../host/store/results.ts';
import { resolveDeck } from '../../src/deck/resolve.ts';
import { reportSections } from '../../src/report/sections.ts';
import { exactSpectrum } from '../../src/theory/exact.ts';
import { finish } from '../../src/theory/process.ts';
import { draw } from './draw.js';
import { axis, histogram, result } from './results.js';

const chartsOf = (runs, scan) =>
  reportSections(
    runs.map((one, at) => ({ name: `run ${at}`, result: one })),
    scan,
  ).flatMap(({ charts = [] }) => charts);
const PLANE = { laser: { a0: 8, duration: '5 fs' }, beam: { energy: '10 GeV' } };

/** The chart of one histogram, which the deck has `written` so. */
function chartOf(bins, written, deck = PLANE, changes = {}) {
  const resolved = resolveDeck({ ...deck, histograms: { h: { species: bins.species, ...written } } });
  return chartsOf([{ ...result(), ...changes, deck: resolved, histograms: { h: bins } }])[0];
}

const LOG = { x: { of: 'energy', scale: 'log', min: '1 MeV', max: '10 GeV', bins: 4 } };
const decades = () => histogram([axis('energy', 'MeV', 'log', 1, 1e4, 4)], () => 2);

test("axes, densities and the threshold are in the deck's units", async () => {
  const angles = histogram([axis('theta', 'mrad', 'linear', 0, 2, 2)], () => 3);
  const inMicro = chartOf(angles, { x: { of: 'theta', min: 0, max: '2000 urad', bins: 2 } });
  expect(inMicro.rows.at(-1)).toMatchObject({ x: 2000, y: 0.003 });
  expect(await draw(inMicro, inMicro.views.linear)).toMatch(/θ \(µrad\).*per primary per µrad/s);

  const weighted = chartOf({ ...decades(), weight: 'energy' }, { ...LOG, weight: 'energy' });
  expect(weighted.rows.at(-1)).toMatchObject({ x: 10, y: expect.closeTo(0.002 / 9, 8) });
  expect(weighted.views.log.layer[3].data.values).toEqual([{ run: 'run 0', x: 0.003 }]);
});

test("a default spectrum takes the beam's unit, and one that the deck gives keeps its own", () => {
  const titleOf = (deck) => chartsOf([{ ...result(), deck: resolveDeck(deck) }])[0].views.log.encoding.x.title;
  const own = { photon_spectrum: { species: 'photon', x: { ...LOG.x, max: '9000 MeV' } } };
  expect([titleOf(PLANE), titleOf({ ...PLANE, histograms: own })]).toEqual(['Energy (GeV)', 'Energy (MeV)']);
});

test('per decade, a bin one decade wide is as high as its content, or its energy', async () => {
  const chart = chartOf(decades(), LOG);
  const heights = async (view) => {
    const lines = await draw(chart, { ...chart.views[view], layer: [chart.views[view].layer[1]] }, (drawn) =>
      drawn.scenegraph().root.items[0].items.find(({ role }) => role === 'scope'),
    );
    return lines.items[0].items[0].items
      .filter((_, at) => at % 2 === 0)
      .map(({ datum }) => Number(datum.height.toPrecision(3)));
  };
  expect(await heights('per decade')).toEqual([2, 2, 2, 2]);
  expect(await heights('energy per decade')).toEqual([0.00632, 0.0632, 0.632, 6.32]);
  expect(await draw(chart, chart.views.log)).toMatch(/>0\.001<.*>10<.*per GeV/s);
});

test('the exact curve holds the exact number of photons, per GeV', () => {
  const { total } = JSON.parse(
    readFileSync(new URL('../fixtures/compton-a8-5fs-10gev-linear.json', import.meta.url), 'utf8'),
  );
  const wide = histogram([axis('energy', 'MeV', 'log', 1e-2, 1e4, 6)], () => 1);
  const { curves, notes } = chartOf(
    wide,
    { x: { ...LOG.x, min: '10 keV', bins: 6 } },
    { ...PLANE, physics: { recoil: 'none' } },
  ).exact;
  const [{ collision, points: all }] = curves;
  const points = all.filter((_, at) => at % 4 === 0);
  const { spectrum } = finish(
    exactSpectrum(
      JSON.parse(collision),
      points.map(({ s }) => s),
    ),
  );
  const step = Math.log(points[1].x / points[0].x);
  const photons = points.reduce((sum, { x, factor }, at) => sum + (spectrum[at].value ?? 0) * factor * x * step, 0);
  // The sum over 30 points is good to about 1%.
  expect(Math.abs(photons / total.exact - 1)).toBeLessThan(0.02);
  expect(notes[0]).toMatch(/first order.*no recoil/);
});

test('the exact curve says that the run recoils, and is left out where the two do not compare', () => {
  expect(chartOf(decades(), LOG).exact.notes[0]).toMatch(/single emission.*loses 1\.5%/);
  const others = [
    { ...PLANE, laser: { ...PLANE.laser, waist: '5 um' } },
    { ...PLANE, beam: { energy: '10 GeV', energy_spread: '1% rms' } },
    { ...PLANE, beam: { energy: '10 GeV', spin: [0, 0, 1] }, physics: { spin: true } },
    // It would lose 30% of its energy.
    { ...PLANE, beam: { energy: '500 MeV' } },
    { ...PLANE, beam: { energy: '100 MeV' }, physics: { recoil: 'none' } },
    // It rides the wave, which changes its energy by several per cent.
    { ...PLANE, beam: { energy: '10 GeV', collision_angle: '179 deg' }, physics: { recoil: 'none' } },
  ];
  for (const deck of others) expect(chartOf(decades(), LOG, deck).exact).toBeUndefined();
  expect(chartOf(decades(), LOG, PLANE, { counts: { unfinished: 1 } }).exact).toBeUndefined();
  const cut = chartOf({ ...decades(), where: { theta: { max: 1 } } }, { ...LOG, where: { theta: { max: '1 mrad' } } });
  expect([cut.exact, cut.notes]).toEqual([undefined, expect.arrayContaining(['Only theta up to 1 mrad.'])]);
});

test("a photon beam's pairs get the exact curve, by number or by energy, unless they radiate", () => {
  const { points, total } = JSON.parse(
    readFileSync(new URL('../fixtures/breit-wheeler-a10-5fs-20gev-linear.json', import.meta.url), 'utf8'),
  );
  const deck = {
    laser: { a0: 10, duration: '5 fs' },
    beam: { species: 'photon', energy: '20 GeV' },
    physics: { emission: 'none', pairs: 'nlo' },
  };
  const { species } = result();
  species.positron.per_primary.value = total.exact;
  // The curve begins in the middle of the first bin, at s = 0.1, and ends at s = 0.4.
  const x = { of: 'energy', min: 0, max: '8 GeV', bins: 2 };
  const exactOf = (kind, weight, physics) => {
    const bins = { ...histogram([axis('energy', 'MeV', 'linear', 0, 8e3, 2)], () => 1, kind), weight };
    return chartOf(bins, { weight, x }, { ...deck, physics }, { species }).exact;
  };
  const [number, energy] = [exactOf('positron', 'count', deck.physics), exactOf('electron', 'energy', deck.physics)];
  const ends = ({ curves: [curve] }) => [curve.points[0], curve.points.at(-1)];
  const { spectrum } = finish(
    exactSpectrum(
      JSON.parse(number.curves[0].collision),
      ends(number).map(({ s }) => s),
    ),
  );
  for (const [at, share] of [0.1, 0.4].entries()) {
    const perGev = points.find(({ s }) => s === share).exact / 20;
    expect(ends(number)[at].x).toBe(20 * share);
    expect((spectrum[at].value * ends(number)[at].factor) / perGev).toBeCloseTo(1, 3);
    expect((spectrum[at].value * ends(energy)[at].factor) / perGev / (20 * share)).toBeCloseTo(1, 3);
  }
  expect(number.notes[0]).toMatch(/used up, as 2\.3%/);
  expect(exactOf('positron', 'count', { pairs: 'nlo' })).toBeUndefined();
  expect(exactOf('photon', 'count', deck.physics)).toBeUndefined();
});

test('collisions of one η and two energies do not share a curve', () => {
  const runs = [
    ['0.8 um', '20 GeV'],
    ['0.4 um', '10 GeV'],
  ].map(([wavelength, energy]) => ({
    ...result(),
    deck: resolveDeck({
      laser: { wavelength, a0: 8, duration: wavelength === '0.8 um' ? '5 fs' : '2.5 fs' },
      beam: { species: 'photon', energy },
      physics: { emission: 'none', pairs: 'lcfa' },
      histograms: { h: { species: 'positron', ...LOG } },
    }),
    histograms: { h: { ...decades(), species: 'positron' } },
  }));
  expect(chartsOf(runs)[0].exact.curves).toHaveLength(2);
});

test("a map's colours are not spent on a few far lighter bins", () => {
  const [x, y] = ['theta_x', 'theta_y'].map((of) => ({ of, min: 0, max: '2 mrad', bins: 2 }));
  const axes = [x, y].map(({ of }) => axis(of, 'mrad', 'linear', 0, 2, 2));
  const bins = { ...histogram(axes, () => 1), values: [1, 0.1, 1e-3, 1e-9], unreliable: [false, false, true, true] };
  expect(chartOf(bins, { x, y }).views.log.layer[1].encoding.color.scale.domain).toEqual([1e-3, 1]);
});

const POLARIZED = { ...PLANE, physics: { polarization: true } };
const means = (values) => ({
  of: 'stokes_1',
  unit: '',
  mean: { value: 0, error: 1 },
  values,
  errors: values.map(() => 0.1),
  unreliable: values.map((_, at) => at === 0),
});

test('a mean in each bin is no density, and an empty bin has no point', async () => {
  const bins = { ...decades(), values: [1, 0, 5, 9], mean_of: means([1, 0, -0.5, 0.25]) };
  const chart = chartOf(bins, { ...LOG, mean_of: 'stokes_1' }, POLARIZED);
  expect(chart.rows.map(({ low, y, high }) => [low, y, high])).toEqual([
    [1, 1, 1],
    [-0.6, -0.5, -0.4],
    [0.15, 0.25, 0.35],
  ]);
  expect(await draw(chart, chart.views.mean)).toContain('Stokes S₁: mean of photons');
});

test('a map of means is centred on zero, and a signed weight is drawn below it', async () => {
  const [x, y] = ['theta_x', 'theta_y'].map((of) => ({ of, min: 0, max: '2 mrad', bins: 2 }));
  const square = histogram(
    [x, y].map(({ of }) => axis(of, 'mrad', 'linear', 0, 2, 2)),
    () => 1,
  );
  const map = chartOf(
    { ...square, values: [1, 1, 0, 1], mean_of: means([1, -0.5, 0, 0]) },
    { x, y, mean_of: 'stokes_1' },
    POLARIZED,
  );
  expect([...Buffer.from(map.image.levels, 'base64')]).toEqual([1, 128, 255, 0]);

  const signed = { ...decades(), weight: 'helicity', values: [-2, -1, 1, 1], unreliable: Array(4).fill(false) };
  const chart = chartOf(signed, { ...LOG, weight: 'helicity' }, POLARIZED);
  expect(Object.keys(chart.views)).toEqual(['per decade', 'linear']);
  expect(await draw(chart, chart.views['per decade'])).toMatch(/>−2<.*Net photon helicity/s);
});

test.each([
  [[4, 8, 16], { scale: 'log' }, 'log'],
  [[4, 5, 6.25], { scale: 'log' }, 'log'],
  [[1, 50.5, 100], { scale: 'linear' }, 'linear'],
  [[5, 10, 20, 50], undefined, 'log'],
  [[5, 10, 15, 20], undefined, 'linear'],
])('a scan of %j, spaced as %j, has a %s axis', (values, range, type) => {
  const points = values.map((a0) => ({ values: { 'laser.a0': a0 }, result: result({ a0 }) }));
  const [chart] = chartsOf([], {
    deck: { scan: { 'laser.a0': range ?? values } },
    keys: ['laser.a0'],
    points,
    warnings: [],
  });
  expect(chart.views.linear.encoding.x.scale.type).toBe(type);
});

test('a result of Ritus 0.1 is drawn in every view', async () => {
  const charts = chartsOf([await readResult('test/fixtures/shards-0.1.0')]);
  expect(charts.length).toBeGreaterThan(0);
  for (const chart of charts)
    for (const view of Object.values(chart.views)) expect(await draw(chart, view)).not.toContain('NaN');
});
