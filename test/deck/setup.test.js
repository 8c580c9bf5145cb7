import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { normaliseSpectrum } from '../../src/beam/spectrum.ts';
import { setupFromDeck } from '../../src/deck/from-object.ts';
import { pulseAxes } from '../../src/deck/laser.ts';
import { envelopeAt } from '../../src/fields/envelope.ts';
import { cross, dot } from '../../src/vector.ts';
import { BASE, expectNear } from './helpers.js';

const meanEnergy = ({ energies, densities }) => normaliseSpectrum(energies, densities).mean;

const [C, MC2] = [299792458, 0.51099895];
const UNIT = 0.8e-6 / (2 * Math.PI);
const pulseOf = (laser) => setupFromDeck({ ...BASE, laser: { duration: '30 fs', ...laser } }).fields.pulses[0];
const beamOf = (beam) => setupFromDeck({ ...BASE, beam }).beam;

describe('lasers', () => {
  test('intensity follows I λ² = 1.368e18 a0² W µm²/cm², and twice that if circular', () => {
    expectNear(pulseOf({ intensity: '1.368e18 W/cm^2', wavelength: '1 um' }).a0, 1, 1e-4);
    expectNear(pulseOf({ intensity: '2.736e18 W/cm^2', wavelength: '1 um', polarization: 'circular' }).a0, 1, 1e-4);
    expectNear(pulseOf({ intensity: '2.2e20 W/cm^2' }).a0, 10.14, 5e-4);
  });

  test.each(['gaussian', 'cos2', 'flattop'])('a %s pulse holds its energy and has its FWHM', (envelope) => {
    for (const polarization of ['linear', 'circular']) {
      const pulse = pulseOf({ energy: '2 J', waist: '5 um', envelope, polarization });
      let integral = 0;
      for (let phase = -400; phase < 400; phase += 0.05) integral += 0.05 * envelopeAt(pulse.envelope, phase)[0] ** 2;
      const field = (pulse.a0 * MC2 * 1e6) / UNIT;
      const peak = 8.8541878128e-12 * C * field ** 2 * (polarization === 'linear' ? 0.5 : 1);
      expectNear((peak * ((Math.PI * 25e-12) / 2) * integral * UNIT) / C, 2, 1e-6);
      expectNear(envelopeAt(pulse.envelope, (15e-15 * C) / UNIT)[0] ** 2, 0.5);
    }
  });

  test('a second pulse is in the units of the first, with an envelope over its own phase', () => {
    const second = { a0: 2, wavelength: '400 nm', duration: '30 fs', delay: '10 fs', focus: [0, 0, '0.8 um'] };
    const { pulses, period } = setupFromDeck({ ...BASE, laser: [BASE.laser, second] }).fields;
    expectNear(pulses[1].frequency, 2);
    expectNear(period, Math.PI);
    expectNear(pulses[1].envelope.decay, pulses[0].envelope.decay / 4);
    expectNear(pulses[1].delay, (10e-15 * C) / UNIT);
    expectNear(pulses[1].focus[2], 2 * Math.PI);
  });

  test('axes along the coordinates are exact', () => {
    const axes = (laser) => pulseOf({ a0: 1, ...laser }).axes.flat();
    expect(axes({ polarization_angle: '90 deg' })).toEqual([0, 1, 0, -1, 0, 0, 0, 0, 1]);
    expect(axes({ direction: [0, 0, -2] })).toEqual([-1, 0, 0, 0, 1, 0, 0, 0, -1]);
    expect(axes({ direction: [1, 0, 0] })).toEqual([0, 0, -1, 0, 1, 0, 1, 0, 0]);
    expect(axes({ direction: [0, 1, 0] })).toEqual([1, 0, 0, 0, 0, -1, 0, 1, 0]);
  });

  test('any direction gives right-handed axes, turned about z × direction alone', () => {
    const part = fc.integer({ min: -100, max: 100 });
    fc.assert(
      fc.property(part, part, part, (x, y, z) => {
        fc.pre(x !== 0 || y !== 0);
        const [first, second, third] = pulseAxes([x, y, z], 0);
        expect(dot(cross(first, second), third)).toBeCloseTo(1, 12);
        expect(dot(third, [x, y, z])).toBeCloseTo(Math.hypot(x, y, z), 10);
        expect(dot(first, [-y, x, 0])).toBeCloseTo(-y, 10);
        expect(dot(second, [-y, x, 0])).toBeCloseTo(x, 10);
      }),
      { seed: 2 },
    );
  });
});

describe('fields', () => {
  test('constant components are uniform, and the run is centred on t = 0', () => {
    const fields = { magnetic: [0, '2 * 500 mT', 0], electric: ['1 MV/m', 0, '0 V/m'], duration: '1 ns' };
    const setup = setupFromDeck({ fields, beam: BASE.beam });
    expectNear(setup.lengthUnit, (C * 1e-9) / (2 * Math.PI));
    // A particle of momentum mc turns on a radius of 1.7045 mm in 1 T.
    expectNear(setup.lengthUnit / setup.fields.uniform.magnetic[1], 1.70450902e-3, 1e-8);
    expectNear(setup.fields.uniform.electric[0], setup.lengthUnit / MC2);
    expect(setup.fields.formulas).toBeNull();
    expectNear(setup.fields.window.start, -Math.PI);
    expectNear(setup.fields.period, setup.fields.window.duration);
  });

  test('a period may be a length, and shortens the step beside a laser', () => {
    const fields = { magnetic: [0, '1 T * sin(z / 1 um)', 0], period: '0.4 um', duration: '1 ps', start: 0 };
    const { period, uniform, window } = setupFromDeck({ ...BASE, fields }).fields;
    expectNear(period, Math.PI);
    expect([uniform, window.start]).toEqual([null, 0]);
  });
});

describe('beams', () => {
  test('spreads become rms, per plane', () => {
    const width = { x: '3 um fwhm', y: '1 um rms' };
    const { source, realParticles } = beamOf({
      energy: '1 MeV',
      energy_spread: '2% rms',
      width,
      length: '10 fs rms',
      charge: '-1 nC',
    });
    expectNear(source.energy.spread, 0.02 / MC2);
    expectNear(source.x.size * UNIT, 1.27398270043e-6, 1e-10);
    expectNear(source.y.size * UNIT, 1e-6);
    expectNear(source.length * UNIT, 10e-15 * C * Math.sqrt(1 - MC2 ** 2));
    expectNear(realParticles, 6.241509074e9, 1e-9);
  });

  test('Twiss parameters give the beam matrix; a positive alpha converges', () => {
    const twiss = { x: { beta: '2 m', alpha: 3 }, y: { beta: '1 m' } };
    const { x, y } = beamOf({ energy: '5 MeV', normalized_emittance: '2 mm mrad', twiss }).source;
    const emittance = 2e-6 / Math.sqrt((5 / MC2) ** 2 - 1);
    expectNear((x.size * UNIT) ** 2, 2 * emittance);
    expectNear(x.divergence ** 2, 5 * emittance);
    expectNear(x.size * UNIT * x.divergence * x.correlation, -3 * emittance);
    expectNear(y.size * UNIT * y.divergence, emittance);
  });

  test('an emittance with a width or a divergence is a waist', () => {
    expectNear(beamOf({ ...BASE.beam, emittance: '2 nm', width: '4 um rms' }).source.y.divergence, 5e-4);
    expectNear(beamOf({ ...BASE.beam, emittance: '2 nm', divergence: '0.5 mrad rms' }).source.x.size * UNIT, 4e-6);
  });

  test('a chirp is energy per normalised length', () => {
    const { energy, length } = beamOf({ ...BASE.beam, length: '2 um rms', energy_chirp: '-5 MeV/um' }).source;
    expectNear(energy.chirp * length * MC2, -10);
  });

  test.each([
    ['1/E', '1 keV', '10 GeV', (1e4 - 1e-3) / Math.log(1e7)],
    ['exp(-E / 50 MeV)', '100 MeV', '10 GeV', 150],
    ['exp(-((E - 3 GeV) / 2 MeV)^2)', '1 GeV', '5 GeV', 3000],
    ['(E > 1234 MeV) * (E < 1300 MeV)', '1 GeV', '5 GeV', 1267],
    ['1 - E / 3 GeV', '1.5 GeV', '3 GeV', 2000],
    [1, '1 GeV', '2 GeV', 1500],
  ])('the spectrum %s has its mean', (formula, min, max, mean) => {
    const { energy } = beamOf({ species: 'photon', spectrum: { formula, min, max } }).source;
    expectNear(meanEnergy(energy) * MC2, mean, 2e-5);
    expect(energy.energies.length).toBeLessThanOrEqual(8192);
    expect(new Set(energy.energies.map(Math.fround)).size).toBe(energy.energies.length);
  });

  test("a photon beam's table may start at zero", () => {
    const { energy } = beamOf({
      species: 'photon',
      spectrum: {
        table: [
          [0, 1],
          ['3 GeV', 0],
        ],
      },
    }).source;
    expect(energy.energies[0]).toBeGreaterThan(0);
    expectNear(meanEnergy(energy) * MC2, 1000, 1e-5);
  });

  test('a table may run downwards', () => {
    const table = [
      ['2 GeV', 4],
      ['1000 MeV', 0],
    ];
    const { energy } = beamOf({ spectrum: { table } }).source;
    expect(energy.densities).toEqual([0, 1]);
    expectNear(meanEnergy(energy) * MC2, 5000 / 3);
  });
});

describe('histograms and output', () => {
  const names = (beam, physics) =>
    setupFromDeck({ ...BASE, beam: { ...BASE.beam, ...beam }, physics }).histograms.map(({ species }) => species);

  test('each species that can occur gets a spectrum', () => {
    expect(names({}, {})).toEqual(['photon', 'electron']);
    expect(names({ species: 'positron' }, { emission: 'none' })).toEqual(['positron']);
    expect(names({ species: 'photon' }, {})).toEqual(['photon']);
    expect(names({ species: 'photon' }, { pairs: 'lcfa', emission: 'none' })).toEqual([
      'photon',
      'electron',
      'positron',
    ]);
  });

  test("default ranges hold the beam, and a magnet's soft photons", () => {
    const beam = { energy: '1 GeV', energy_spread: '100 MeV rms' };
    const [photons, electrons] = setupFromDeck({
      fields: { magnetic: [0, '1 T', 0], duration: '1 ns' },
      beam,
    }).histograms;
    expect(electrons.axes[0].max * MC2).toBeGreaterThan(1600);
    // The critical energy is 665 eV.
    expect(photons.axes[0].min * MC2).toBeLessThan(1e-6);
  });

  test('edges take the units of what is binned, and names stay text', () => {
    const x = { of: 'theta_x', min: '-2 mrad', max: '2 mrad' };
    const y = { of: 'pz', min: '-1 GeV/c', max: 0, bins: 7 };
    const written = ['<script>', '=1+1', '../x', 'constructor', 'A.b c'];
    const histograms = Object.fromEntries(written.map((name) => [name, { species: 'photon', x, y }]));
    const built = setupFromDeck({ ...BASE, histograms }).histograms;
    expect(built.map(({ name }) => name)).toEqual(written);
    expect(built[0].axes[0]).toEqual({ of: 'theta_x', scale: 'linear', min: -0.002, max: 0.002, bins: 100 });
    expectNear(built[0].axes[1].min, -1000 / MC2);
  });

  test('particle output', () => {
    const selection = (particles) => setupFromDeck({ ...BASE, output: { particles } }).particleOutput;
    expect(selection({})).toEqual({
      species: ['photon', 'electron', 'positron'],
      minEnergy: 0,
      maxEnergy: null,
      keep: 1,
    });
    expect(selection({ species: 'photon', keep: '10%' })).toMatchObject({ species: ['photon'], keep: 0.1 });
    expectNear(selection({ min_energy: '1 MeV' }).minEnergy, 1 / MC2);
  });
});
