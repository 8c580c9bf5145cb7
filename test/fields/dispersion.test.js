import { mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { loadDeck } from '../../host/load/deck.ts';
import { prepare } from '../../host/load/prepare.ts';
import { envelopeAt } from '../../src/fields/envelope.ts';
import { compileFields, pulsePotential } from '../../src/fields/field.ts';
import { electricAndMagnetic } from '../../src/physics/push.ts';
import { derivedRows } from '../../src/report/summary.ts';
import { localField } from '../../src/theory/wave.ts';
import { integrate, plan } from '../support/simulate.js';

/** The carrier's radians in a femtosecond, at 0.8 µm. */
const OMEGA = (2 * Math.PI * 0.299792458) / 0.8;
const planned = (laser) => plan({ laser: { a0: 2, polarization: 'circular', ...laser }, beam: { energy: '1 GeV' } });

/** At the origin, as functions of the time in fs: the potential and the field, each as y + ix. */
function signalsOf({ frame }) {
  const field = compileFields(frame);
  return {
    potential: (time) =>
      pulsePotential(frame.pulses[0], [0, 0, 0], OMEGA * time)
        .slice(0, 2)
        .reverse(),
    electric: (time) =>
      electricAndMagnetic(field([0, 0, 0], OMEGA * time), frame.axis)[0]
        .slice(0, 2)
        .reverse(),
  };
}

/** ∫ signal·exp(−iωt) dt, for ω in rad/fs. */
const fourier = (signal, omega, reach) =>
  [0, 1].map((part) =>
    integrate(
      (time) => {
        const [re, im] = signal(time);
        return re * Math.cos(omega * time + (part * Math.PI) / 2) + im * Math.sin(omega * time + (part * Math.PI) / 2);
      },
      -reach,
      reach,
      5 * reach,
    ),
  );

test.each([300, -300])('a GDD of %d fs² gives the textbook duration, peak field and chirp', (gdd) => {
  const problem = planned({ duration: '20 fs', gdd: `${gdd} fs^2` });
  const stretch = Math.hypot(1, (4 * Math.LN2 * gdd) / 20 ** 2);
  const { potential } = signalsOf(problem);
  expect(Math.hypot(...potential(0))).toBeCloseTo(2 / Math.sqrt(stretch), 12);
  expect(Math.hypot(...potential(10 * stretch)) / Math.hypot(...potential(0))).toBeCloseTo(Math.SQRT1_2, 12);
  const angle = (time) => Math.atan2(...potential(time).reverse());
  const frequency = (time) => Math.asin(Math.sin(angle(time + 0.01) - angle(time - 0.01))) / 0.02;
  expect((frequency(10) - frequency(-10)) / 20).toBeCloseTo(gdd / (gdd ** 2 + (20 ** 2 / (4 * Math.LN2)) ** 2), 9);
  expect(derivedRows(problem.derived).slice(0, 3)).toEqual([
    ['a0', '1.317'],
    ['a0 compressed', '2'],
    ['Duration', '46.15 fs FWHM'],
  ]);
});

test.each([
  [0, 8000],
  [150, -3000],
  [400, 0],
])('a Gaussian with %d fs² and %d fs³ is the Fourier integral of its spectrum', (gdd, tod) => {
  const problem = planned({ duration: '15 fs', gdd: `${gdd} fs^2`, tod: `${tod} fs^3`, carrier_phase: '0.4 rad' });
  const { potential } = signalsOf(problem);
  const width2 = 15 ** 2 / (8 * Math.LN2);
  for (let time = -240; time <= 240; time += 7.3) {
    const [re, im] = [Math.cos, Math.sin].map((part) =>
      integrate(
        (w) => Math.exp(-width2 * w * w) * part((OMEGA + w) * time + 0.4 - (gdd * w * w) / 2 - (tod * w ** 3) / 6),
        -0.7,
        0.7,
        600,
      ),
    );
    const expected = [re, im].map((value) => 2 * value * Math.sqrt(width2 / Math.PI));
    expect(Math.hypot(...potential(time).map((value, i) => value - expected[i]))).toBeLessThan(3e-6);
    const inTheory = localField(problem.fields.pulses[0], OMEGA * time).potential.reverse();
    expect(Math.hypot(...inTheory.map((value, i) => value - expected[i]))).toBeLessThan(1e-6);
  }
});

test('a positive TOD gives satellites after the peak, parted by the zeros of an Airy function', () => {
  const { potential } = signalsOf(planned({ duration: '15 fs', tod: '8000 fs^3' }));
  const [scale, width2] = [Math.cbrt(8000 / 2), 15 ** 2 / (8 * Math.LN2)];
  for (const zero of [2.33810741, 4.08794944, 5.52055983]) {
    const time = scale * (zero + (width2 / scale ** 2) ** 2);
    expect(Math.hypot(...potential(time))).toBeLessThan(1e-5);
    expect(Math.hypot(...potential(time + 8))).toBeGreaterThan(0.2);
  }
});

test.each([
  ['gaussian', { gdd: '-500 fs^2' }, 1e-9],
  ['gaussian', { tod: '5000 fs^3' }, 2e-6],
  ['cos2', { gdd: '300 fs^2', tod: '-1000 fs^3' }, 1e-4],
  ['flattop', { gdd: '100 fs^2' }, 1e-4],
])('a %s keeps its spectrum and its energy under %j', (envelope, dispersion, tolerance) => {
  const laser = { a0: undefined, energy: '1 J', waist: '20 um', duration: '20 fs', envelope };
  const [before, after] = [laser, { ...laser, ...dispersion }].map((one) => signalsOf(planned(one)));
  const peak = Math.hypot(...fourier(before.potential, OMEGA, 600));
  for (const offset of [-0.2, 0, 0.1]) {
    const [was, is] = [before, after].map(({ potential }) => Math.hypot(...fourier(potential, OMEGA + offset, 600)));
    expect(Math.abs(is - was)).toBeLessThan(tolerance * peak);
  }
  const [was, is] = [before, after].map(({ electric }) =>
    integrate((time) => Math.hypot(...electric(time)) ** 2, -600, 600, 3000),
  );
  expect(Math.abs(is / was - 1)).toBeLessThan(tolerance);
});

test("the theory's derivatives of a tabulated pulse are those of its potential", () => {
  const [wave] = planned({ duration: '8 fs', gdd: '30 fs^2', tod: '400 fs^3', polarization: 'linear' }).fields.pulses;
  fc.assert(
    fc.property(fc.integer({ min: -600, max: 2000 }), (tenths) => {
      const [phase, h] = [tenths / 10, 2e-3];
      const [a, b, c, d, e] = [-2, -1, 0, 1, 2].map((n) => localField(wave, phase + n * h).potential[0]);
      const [first, second, third] = [
        (d - b) / (2 * h),
        (b - 2 * c + d) / h ** 2,
        (e - 2 * d + 2 * b - a) / (2 * h ** 3),
      ];
      const { strength, growth, slope, bend } = localField(wave, phase);
      const expected = [Math.abs(first), first * second, second * second, first * third];
      for (const [i, value] of [strength, growth, slope, bend].entries()) expect(value).toBeCloseTo(expected[i], 4);
    }),
    { seed: 2 },
  );
});

/** A chirped pulse and a satellite, at uneven times. */
const measuredAt = (time) => [
  Math.exp(-(((time - 100) / 12) ** 2)) + 0.3 * Math.exp(-(((time - 140) / 8) ** 2)),
  0.002 * (time - 100) ** 2,
];
const TIMES = Array.from({ length: 181 }, (_, i) => 40 + i + (i % 3) * 0.2);
const ROWS = TIMES.map((time) => [`${time} fs`, 7 * measuredAt(time)[0] ** 2, `${measuredAt(time)[1]} rad`]);

test("a measured table is the electric field's envelope, counted from its brightest row", () => {
  const problem = planned({ envelope: { table: ROWS }, delay: '5 fs' });
  const { electric } = signalsOf(problem);
  for (let time = -50; time < 70; time += 1.7) {
    const [size, phase] = measuredAt(time + 95);
    const angle = OMEGA * (time - 5) + phase;
    const [y, x] = electric(time);
    expect(Math.hypot(x + 2 * size * Math.cos(angle), y - 2 * size * Math.sin(angle))).toBeLessThan(1e-4);
  }
  expect(envelopeAt(problem.fields.pulses[0].envelope, 1e9)).toEqual([0, 0]);
  expect(problem.derived.duration_fs[0]).toBeCloseTo(12 * Math.sqrt(2 * Math.LN2), 0);
});

test('a table in a file gives the pulse of its rows, and a column that it does not know is refused', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'ritus-envelope-'));
  const lines = ROWS.map((row) => row.map(Number.parseFloat).reverse().join(';')).reverse();
  writeFileSync(join(folder, 'deck.yaml'), 'laser: {a0: 2, envelope: {table: frog.csv}}\nbeam: {energy: 1 GeV}\n');
  const read = async (header) => {
    writeFileSync(join(folder, 'frog.csv'), [header, ...lines].join('\r\n'));
    return prepare(await loadDeck(join(folder, 'deck.yaml')));
  };
  const { setup, deck } = await read('Phase (rad);Intensity (a.u.);Time (fs)');
  expect(setup.fields.pulses[0].envelope).toEqual(planned({ envelope: { table: ROWS } }).fields.pulses[0].envelope);
  expect(deck.laser.envelope.table).toHaveLength(ROWS.length);
  await expect(read('phase [rad];amplitude;t [fs]')).rejects.toThrow(/envelope.table: .*frog.csv:1: .*"amplitude"/);
  await expect(read('phase;intensity;t [fs]')).rejects.toThrow(/"phase" has no unit/);
});

const measured = (change) => ({ envelope: { table: change(ROWS) } });

test.each([
  [{ duration: '20 fs', gdd: '100 fs^2', chirp: 0.001 }, /laser.chirp: .*laser.gdd/],
  [{ duration: '20 fs', gdd: '100 fs' }, /laser.gdd: needs a time squared/],
  [{ duration: '20 fs', gdd: '1e6 ps^2' }, /laser.gdd: stretches the pulse/],
  [{ duration: '20 fs', tod: '1000 ps^3' }, /laser.tod: makes a pulse too long/],
  [{ duration: '2 fs', tod: '10 fs^3' }, /laser.tod: needs a pulse of at least one period/],
  [{}, /laser.duration: is missing/],
  [{ duration: '20 fs', ...measured((rows) => rows) }, /laser.duration: contradicts/],
  [measured((rows) => rows.slice(50)), /table: cuts the pulse off at 90.4 fs/],
  [measured((rows) => rows.filter((_, i) => i % 15 === 0)), /table: .*changes too much/],
  [measured((rows) => rows.toReversed()), /table: .*Sort the rows/],
  [measured((rows) => rows.map(([time, level]) => [time.replace('fs', 'as'), level])), /table: needs an envelope that/],
])('a doubtful pulse is refused by name (%#)', (laser, message) => {
  expect(() => planned(laser)).toThrow(message);
});

test.each(['gaussian', 'cos2'])('a trace of TOD leaves the duration of a %s pulse as it is', (envelope) => {
  expect(planned({ envelope, duration: '30 fs', tod: '1e-3 fs^3' }).derived.duration_fs[0]).toBeCloseTo(30, 3);
});
