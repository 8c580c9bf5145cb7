import fc from 'fast-check';
import { expect, test } from 'vitest';
import { buildProgram } from '../../shaders/program.ts';
import { normalTail } from '../../src/beam/normal.ts';
import { beamSampler } from '../../src/beam/sample.ts';
import { RARE_DECKS } from '../support/rare-decks.js';
import { expectWithin, FIG3, integrate, MEV, plan, planeWave } from '../support/simulate.js';

const plainly = (deck) => ({ ...deck, numerics: { ...deck.numerics, sampling: 'plain' } });

test("the normal tail keeps its relative accuracy as far as a spectrum's scores go", () => {
  for (const score of [-2, 0, 0.3, 1, 3, 6, 11]) {
    const exact = integrate((z) => Math.exp((-z * z) / 2), score, score + 12, 4000) / Math.sqrt(2 * Math.PI);
    expect(Math.abs(normalTail(score) / exact - 1)).toBeLessThan(2e-7);
  }
});

test.each([
  ['Fig. 3', FIG3],
  ['a shower', planeWave(50, '20 fs', '10 GeV', { beam: { energy_spread: '10% rms' }, physics: { pairs: 'lcfa' } })],
  ['a wide beam in a plane wave', planeWave(10, '5 fs', '1 GeV', { beam: { width: '1 mm rms' } })],
  ['a beam that misses', { ...FIG3, beam: { ...FIG3.beam, offset: { x: '1 mm' } } }],
])('%s is left unweighted, with the same kernels', (_, deck) => {
  const [auto, plain] = [plan(deck), plan(plainly(deck))];
  expect(auto.derived.sampling).toBe('plain');
  expect(buildProgram(auto).code).toBe(buildProgram(plain).code);
});

test.each(Object.keys(RARE_DECKS))('how %s is drawn follows from the deck, not its seed or size', (name) => {
  const deck = RARE_DECKS[name];
  const [a, b] = [plan(deck, 10), plan({ ...deck, numerics: { seed: 5 } }, 1e9)];
  expect(a.derived.sampling).toBe('importance');
  expect([a.beam.source, a.derived, a.sections]).toEqual([b.beam.source, b.derived, b.sections]);
  expect(plan(plainly(deck)).beam.source.importance).toBeUndefined();
});

test('a faint bump far above the rest of a spectrum is found', () => {
  const table = [
    ['1 GeV', 1],
    ['1.01 GeV', 1],
    ['1.02 GeV', 0],
    ['9 GeV', 0],
    ['10 GeV', 1e-9],
    ['11 GeV', 0],
  ];
  const { beam } = plan({
    laser: { a0: 5, duration: '10 fs' },
    beam: { species: 'photon', spectrum: { table } },
    physics: { pairs: 'lcfa' },
  });
  const sample = beamSampler(beam, 1);
  const weights = Array.from({ length: 3000 }, (_, i) => sample([i, 0])).map(({ p, weight }) =>
    -p[2] * MEV > 9000 ? weight : 0,
  );
  const share = weights.reduce((a, b) => a + b) / weights.length;
  const error = Math.hypot(...weights.map((weight) => weight - share)) / weights.length;
  expect(error).toBeLessThan(0.05 * share);
  expectWithin({ value: share, error }, [1e-9 / 0.015]);
});

const um = (max) => fc.integer({ min: 0, max }).map((size) => `${size} um rms`);
const gev = fc.integer({ min: 2, max: 20 });
const anyDeck = fc
  .record({
    species: fc.constantFrom('electron', 'photon'),
    across: fc.oneof(fc.record({ width: fc.record({ x: um(300), y: um(30) }) }), fc.constant({ radius: '40 um' })),
    length: um(100),
    angle: fc.integer({ min: -100, max: 100 }),
    offset: fc.integer({ min: 0, max: 10 }),
    energy: fc.oneof(
      gev.map((mean) => ({ energy: `${mean} GeV`, energy_spread: '70% rms', energy_chirp: '10 MeV/um' })),
      gev.map((top) => ({ spectrum: { formula: 'exp(-E / 500 MeV)', min: '50 MeV', max: `${top} GeV` } })),
      fc.constant({ spectrum: { table: [1, 0, 0, 1e-3, 0].map((density, i) => [`${1 + 2 * i} GeV`, density]) } }),
    ),
  })
  .map(({ species, across, length, angle, offset, energy }) => ({
    laser: { a0: 10, duration: '20 fs', waist: '3 um' },
    beam: { species, ...across, length, ...energy, collision_angle: `${angle} deg`, offset: { y: `${offset} um` } },
    physics: { pairs: 'lcfa' },
  }));

test('with its weights, any beam drawn by importance is the beam drawn plainly', () => {
  const count = 2000;
  const measures = [
    () => 1,
    ({ p }) => Math.hypot(...p),
    ({ position: [x, y] }) => Math.hypot(x, y),
    ({ position: [x, , z] }) => x * z,
    ({ position: [, , z], p }) => z * p[2],
  ];
  const meansOf = (beam) => {
    const sample = beamSampler(beam, 1);
    const particles = Array.from({ length: count }, (_, i) => sample([i, 0]));
    expect(particles.every(({ weight, p }) => weight > 0 && weight < 4 && Math.hypot(...p) > 0)).toBe(true);
    return measures.map((measure) => {
      const terms = particles.map((particle) => particle.weight * measure(particle));
      const mean = terms.reduce((a, b) => a + b) / count;
      return { mean, error: Math.hypot(...terms.map((term) => term - mean)) / count };
    });
  };
  const agrees = (deck) => {
    const { beam } = plan(deck);
    fc.pre(beam.source.importance !== undefined);
    const plain = meansOf({ ...beam, source: { ...beam.source, importance: undefined } });
    for (const [i, { mean, error }] of meansOf(beam).entries()) {
      expect(Math.abs(mean - plain[i].mean)).toBeLessThanOrEqual(
        4 * Math.hypot(error, plain[i].error) + 1e-9 * Math.abs(mean),
      );
    }
  };
  fc.assert(fc.property(anyDeck, agrees), { seed: 1, numRuns: 10 });
});
