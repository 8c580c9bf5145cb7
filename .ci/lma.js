// The LMA's Monte Carlo and its quadrature against exact QED, and against their limits. Too slow for `npm test`,
// which has short forms of some. Needs a built dist/.

import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { test } from 'node:test';
import { run } from '../dist/host/index.js';
import { ALPHA, ELECTRON_MASS_MEV } from '../dist/src/constants.js';
import { setupFromDeck } from '../dist/src/deck/from-object.js';
import { envelopeSquareIntegral } from '../dist/src/fields/envelope.js';
import { exactAngular } from '../dist/src/theory/angular.js';
import { exactSpectrum } from '../dist/src/theory/exact.js';
import { envelopeTheory, harmonicTheory, lmaTheory } from '../dist/src/theory/lma.js';
import { localTheory } from '../dist/src/theory/local.js';
import { planeWaveOf } from '../dist/src/theory/plane-wave.js';
import { finish } from '../dist/src/theory/process.js';
import { gaussLegendre } from '../dist/src/theory/quadrature.js';

const FIXTURES = new URL('../test/fixtures/', import.meta.url);
const fixture = (name) => JSON.parse(readFileSync(new URL(name, FIXTURES), 'utf8'));
const PULSES = fixture('lma-pulses.json');
const EMISSION = { emission: 'lma', recoil: 'none' };
const PAIRS = { emission: 'none', pairs: 'lma' };
/** More primaries make the same checks sharper. */
const SCALE = Number(process.env.RITUS_LMA_SCALE ?? 1);

const collisionOf = (deck) => planeWaveOf(setupFromDeck(deck));
const share = (min, max, bins = 1) => ({ of: 'light_front_fraction', min, max, bins });
const binOf = ({ values, errors }, index = 0) => ({ value: values[index], error: errors[index] });
const decayed = (probability) => -Math.expm1(-probability);

function simulate({ laser, beam }, physics, particles, histograms = {}, engine = 'gpu') {
  const deck = { laser, beam: { ...beam, particles: Math.round(SCALE * particles) }, physics, histograms };
  return run({ ...deck, numerics: { sampling: 'plain' } }, { engine });
}

/** Within 4σ and the allowance. `least` is the σ that is expected, for bins too thin to tell their own. */
function within(t, label, { value, error }, expected, allowance, least = 0) {
  const percent = (part) => ((100 * part) / expected).toFixed(2);
  const found = `${label}: ${percent(value - expected)} ± ${percent(error)}%`;
  t.diagnostic(found);
  assert(Math.abs(value - expected) <= 4 * Math.max(error, least) + allowance * expected, found);
}

/** Each band is { s_min, s_max, exact, allowance }. */
async function checkPhotons(t, deck, total, bands) {
  const histograms = bands.map(({ s_min, s_max }, i) => [`band${i}`, { species: 'photon', x: share(s_min, s_max) }]);
  const result = await simulate(deck, EMISSION, Math.min(1.2e5 / total, 5e5), Object.fromEntries(histograms));
  within(t, 'total', result.species.photon.per_primary, total, 0.01);
  for (const [i, { s_min, s_max, exact, allowance }] of bands.entries()) {
    const least = Math.sqrt(exact / result.primaries);
    within(t, `s from ${s_min} to ${s_max}`, binOf(result.histograms[`band${i}`]), exact, allowance, least);
  }
}

const deckOf = ({ a0, fwhm_fs, energy_gev, polarization }, species = 'electron') => ({
  laser: { a0, duration: `${fwhm_fs} fs`, polarization },
  beam: { species, energy: `${energy_gev} GeV` },
});
const referencesOf = (process) =>
  readdirSync(FIXTURES)
    .filter((name) => name.startsWith(process))
    .map((name) => ({ name: name.replace('.json', ''), ...fixture(name) }));
const once = (references) => new Map(references.map((reference) => [reference.name, reference]));

for (const [name, reference] of once([...referencesOf('compton-'), ...PULSES.compton])) {
  test(name, (t) =>
    checkPhotons(t, deckOf(reference), reference.total.exact, [
      ...reference.bands.map((band) => ({ ...band, allowance: 0.02 })),
      ...(reference.edge_bands ?? []).map((band) => ({ ...band, allowance: 0.1 })),
    ]),
  );
}

for (const [name, reference] of once([...referencesOf('breit-wheeler-'), ...PULSES.breit_wheeler])) {
  test(name, async (t) => {
    const { species } = await simulate(deckOf(reference, 'photon'), PAIRS, 2e5);
    within(t, 'pairs', species.positron.per_primary, decayed(reference.total.exact), 0.03);
  });
}

test('rare pairs in a weak pulse are weighted, and the engines make the same ones', async (t) => {
  const reference = PULSES.breit_wheeler.find(({ name }) => name.includes('a1-25fs'));
  const pairsOn = (engine, particles) =>
    simulate(deckOf(reference, 'photon'), { ...PAIRS, emission: 'lma' }, particles, {}, engine);
  const [gpu, cpu] = [await pairsOn('gpu', 2e4), await pairsOn('cpu', 2e4)];
  assert(gpu.counts.pairs > 0.1 * gpu.primaries);
  within(t, 'pairs', gpu.species.positron.per_primary, reference.total.exact, 0.01);
  for (const key of ['per_primary', 'mean_energy_mev']) {
    const [found, twin] = [gpu, cpu].map(({ species }) => species.positron[key]);
    assert(Math.abs(found.value - twin.value) < twin.error, key);
  }
});

const close = (value, expected, tolerance) =>
  assert(Math.abs(value / expected - 1) <= tolerance, `${value} against ${expected}`);

for (const reference of PULSES.compton.filter(({ a0 }) => [0.5, 8].includes(a0))) {
  test(`${reference.name}, by quadrature`, () => {
    const { total } = lmaTheory(collisionOf(deckOf(reference)));
    close(total(), reference.total.exact, 0.002);
    close(total(0, 1, 1), reference.mean_s.exact, 0.002);
    for (const band of reference.bands) close(total(band.s_min, band.s_max), band.exact, 0.01);
    for (const band of reference.edge_bands) close(total(band.s_min, band.s_max), band.exact, 0.1);
  });
}

for (const reference of PULSES.breit_wheeler) {
  test(`${reference.name}, by quadrature`, () => {
    const { total, spectrum } = lmaTheory(collisionOf(deckOf(reference, 'photon')));
    close(total(), reference.total.exact, 0.03);
    for (const band of reference.bands) close(total(band.s_min, band.s_max), band.lma, 0.005);
    const { nodes, weights } = gaussLegendre(96);
    close(
      nodes.reduce((sum, t, i) => sum + 0.1 * weights[i] * spectrum(0.3 + 0.1 * t), 0),
      total(0.3, 0.4),
      0.005,
    );
  });
}

for (const [name, laser] of Object.entries({
  'a cos2 pulse': { envelope: 'cos2', duration: '5 fs', a0: 4, polarization: 'circular' },
  'a flattop': { envelope: 'flattop', duration: '8.5 fs', a0: 4 },
  'a chirped Gaussian': { duration: '6.4 fs', a0: 3, chirp: 0.005 },
})) {
  test(`in ${name} the envelope's photons complete the exact spectrum, and add almost no energy`, () => {
    const collision = collisionOf({ laser, beam: { energy: '10 GeV' } });
    const shares = [1e-7, 2e-4, 1e-3];
    const exact = finish(exactSpectrum(collision, shares));
    const [harmonics, envelope] = [harmonicTheory(collision), envelopeTheory(collision)];
    assert(harmonics.total() < 0.98 * exact.total.value);
    close(harmonics.total() + envelope.total(), exact.total.value, 0.005);
    for (const [i, s] of shares.entries())
      close(harmonics.spectrum(s) + envelope.spectrum(s), exact.spectrum[i].value, 0.01);
    assert(envelope.total(0, 1, 1) < 0.004 * harmonics.total(0, 1, 1));
  });
}

/** The exact total and decades of s, by Gauss's rule in ln s. */
function exactBands(deck) {
  const edges = [1e-4, 1e-3, 0.01, 0.1, 0.97];
  const { nodes, weights } = gaussLegendre(30);
  const shares = edges.slice(1).flatMap((end, i) => nodes.map((t) => edges[i] * (end / edges[i]) ** t));
  const { spectrum, total } = finish(exactSpectrum(collisionOf(deck), shares));
  const bands = edges.slice(1).map((s_max, i) => {
    const mean = weights.reduce((sum, weight, k) => sum + weight * shares[30 * i + k] * spectrum[30 * i + k].value, 0);
    return { s_min: edges[i], s_max, exact: mean * Math.log(s_max / edges[i]), allowance: 0.02 };
  });
  return [total.value, bands];
}

const beam = { energy: '10 GeV' };
for (const [name, deck] of Object.entries({
  'a cos2 pulse': { laser: { a0: 10, duration: '5 fs', envelope: 'cos2', polarization: 'circular' }, beam },
  'a flattop': { laser: { a0: 5, duration: '9 fs', envelope: 'flattop' }, beam },
  'a chirped pulse, crossed by positrons': {
    laser: { a0: 3, duration: '10 fs', chirp: 0.005 },
    beam: { ...beam, species: 'positron', collision_angle: '60 deg' },
  },
})) {
  test(name, (t) => checkPhotons(t, deck, ...exactBands(deck)));
}

test('a focus that is crossed at 90° acts as the plane wave whose envelope is its profile', (t) => {
  const [waist, duration, offset] = [2, 30, 1];
  // The FWHM of the intensity across the focus, in fs.
  const transit = (waist * Math.sqrt(2 * Math.LN2)) / 0.299792458;
  const seen = {
    a0: 8 * Math.exp(-((offset / waist) ** 2)),
    duration: `${1 / Math.hypot(1 / transit, 1 / duration)} fs`,
  };
  const laser = { a0: 8, duration: `${duration} fs`, waist: `${waist} um`, polarization_angle: '90 deg' };
  const crossing = { energy: '20 GeV', collision_angle: '90 deg', offset: { y: `${offset} um` } };
  return checkPhotons(t, { laser, beam: crossing }, ...exactBands({ laser: seen, beam }));
});

// In a symmetric pulse, the photon comes before the pair half of the time.
for (const [a0, energy, polarization] of [
  [0.5, '70 GeV', 'linear'],
  [1, '16.5 GeV', 'circular'],
]) {
  test(`the rare pairs of electrons at a0 = ${a0} are the two steps' product`, async (t) => {
    const deck = { laser: { a0, duration: '25 fs', polarization }, beam: { energy } };
    const collision = collisionOf(deck);
    const photons = lmaTheory(collision);
    let expected = 0;
    for (let s = 0.1025; s < 0.95; s += 0.005) {
      const pairs = lmaTheory({ ...collision, process: 'breit-wheeler', eta: s * collision.eta });
      expected += (0.005 * photons.spectrum(s) * pairs.total()) / 2;
    }
    const { species } = await simulate(deck, { ...EMISSION, pairs: 'lma' }, 2e5);
    within(t, 'pairs', species.positron.per_primary, expected, 0.01);
    assert(species.positron.per_primary.error < 0.06 * expected);
    const reference = await simulate(deck, { ...EMISSION, pairs: 'lma' }, 3e4, {}, 'cpu');
    within(t, 'on the reference engine', reference.species.positron.per_primary, expected, 0.01);
  });
}

test('at a0 = 0.01, scattering is by Klein and Nishina, and pairs are of two photons', async (t) => {
  const laser = { a0: 0.01, duration: '100 ps', wavelength: '0.8 um' };
  const { wave, eta } = collisionOf({ laser: { ...laser, duration: '1 ps' }, beam: { energy: '250 GeV' } });
  const flux = (ALPHA * 100 * envelopeSquareIntegral(wave.envelope) * laser.a0 ** 2) / 2;
  const [x, v] = [2 * eta, Math.sqrt(1 - 2 / eta)];
  const scattering = ((1 - 4 / x - 8 / x ** 2) * Math.log1p(x) + 0.5 + 8 / x - 0.5 / (1 + x) ** 2) / (2 * x);
  const creation = ((1 - v * v) * ((3 - v ** 4) * 2 * Math.atanh(v) - 2 * v * (2 - v * v))) / 8;
  const photons = await simulate({ laser, beam: { energy: '250 GeV' } }, EMISSION, 2e6);
  within(t, 'photons', photons.species.photon.per_primary, flux * scattering, 0.005);
  const pairs = await simulate({ laser, beam: { energy: '250 GeV', species: 'photon' } }, PAIRS, 2e4);
  within(t, 'pairs', pairs.species.positron.per_primary, decayed(flux * creation), 0.005);
});

for (const [a0, energy, polarization] of [
  [100, '1 GeV', 'linear'],
  [1000, '100 MeV', 'circular'],
]) {
  test(`at a0 = ${a0}, the hard spectrum and the pairs are the LCFA's`, async (t) => {
    const deck = { laser: { a0, duration: '12 fs', polarization }, beam: { energy } };
    const hard = { species: 'photon', x: share(0.05, 0.65, 3) };
    const { histograms } = await simulate(deck, EMISSION, 2e6 / a0, { hard });
    const { total } = localTheory(collisionOf(deck));
    for (const [i, from] of [0.05, 0.25, 0.45].entries()) {
      within(t, `s from ${from}`, binOf(histograms.hard, i), total('lcfa', from, from + 0.2), 0.01);
    }
    const photons = { ...deck, beam: { energy, species: 'photon' } };
    const expected = decayed(localTheory(collisionOf(photons)).total('lcfa'));
    within(t, 'pairs', (await simulate(photons, PAIRS, 2e5)).species.positron.per_primary, expected, 0.01);
  });
}

test('the first harmonics have the exact angles, at a crossing angle too', async (t) => {
  const deck = { laser: { a0: 1.5, duration: '25 fs' }, beam: { ...beam, collision_angle: '17 deg' } };
  const gamma = 1e4 / ELECTRON_MASS_MEV;
  // Over these shares, the first harmonic fills three of these rings of q, the second two, and the third one.
  const [band, rings, sectors] = [share(0.05, 0.06), [0, 1.45, 1.6, 2.05, 2.52, 2.87, 3.6, 6], 3];
  const ring = (i) => ({ of: 'theta', min: `${rings[i] / gamma} rad`, max: `${rings[i + 1] / gamma} rad`, bins: 1 });
  const histograms = Object.fromEntries([
    ...rings.slice(1).map((_, i) => [`ring${i}`, { species: 'photon', x: ring(i), y: band }]),
    ['azimuth', { species: 'photon', x: { of: 'phi', min: '0 deg', max: '90 deg', bins: sectors }, y: band }],
  ]);
  const result = await simulate(deck, EMISSION, 2e6, histograms);

  const over = (from, to, order) => {
    const { nodes, weights } = gaussLegendre(order);
    return nodes.map((node, i) => [from + (to - from) * node, (to - from) * weights[i]]);
  };
  function exact(i, from, to) {
    const points = over(band.min, band.max, 8).flatMap(([s, ds]) =>
      over(rings[i], rings[i + 1], 20).flatMap(([q, dq]) =>
        over(from, to, 4).map(([phi, dphi]) => ({
          s,
          qx: q * Math.cos(phi),
          qy: q * Math.sin(phi),
          weight: ds * q * dq * dphi,
        })),
      ),
    );
    const densities = finish(exactAngular(collisionOf(deck), points));
    return points.reduce((sum, { weight }, k) => sum + weight * densities[k].value, 0);
  }
  const sum = (values) => values.reduce((a, b) => a + b);
  const cells = rings
    .slice(1)
    .map((_, i) => [0, 1, 2].map((k) => exact(i, (k * Math.PI) / 6, ((k + 1) * Math.PI) / 6)));
  for (const [i, quarter] of cells.entries()) {
    within(t, `q from ${rings[i]}`, binOf(result.histograms[`ring${i}`]), 4 * sum(quarter), 0.05);
  }
  for (let k = 0; k < sectors; k++) {
    within(t, `azimuth from ${30 * k}°`, binOf(result.histograms.azimuth, k), sum(cells.map((row) => row[k])), 0.02);
  }
});
