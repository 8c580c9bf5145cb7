import { describe, expect, test } from 'vitest';
import { parse, stringify } from 'yaml';
import { normaliseSpectrum } from '../../src/beam/spectrum.ts';
import { setupFromDeck } from '../../src/deck/from-object.ts';
import { InputError } from '../../src/errors.ts';
import { envelopeAt } from '../../src/fields/envelope.ts';
import { PulseField } from '../../src/fields/pulse.ts';
import { convertPtarmigan } from '../../src/formats/ptarmigan/convert.ts';
import { planProblem } from '../../src/plan/plan.ts';

const { PI } = Math;
/** With this wavelength, the unit of length is 1 µm. */
const BASE = {
  control: { lcfa: true },
  laser: { a0: 5, wavelength: '2.0 * pi * micro', n_cycles: 8, polarization: 'linear' },
  beam: { n: 100, gamma: 2000 },
};

async function convert(changes = {}, more = {}) {
  const sections = Object.keys({ ...BASE, ...changes }).map((key) => [key, { ...BASE[key], ...changes[key] }]);
  const text = stringify(Object.fromEntries(sections));
  const { yaml, notes } = await convertPtarmigan({ text, file: 'input.yml', ...more });
  const deck = parse(yaml);
  const { scan: _, ...single } = deck;
  const setup = deck.beam.file ? null : setupFromDeck(single);
  return { yaml, notes, deck, setup, pulse: setup?.fields.pulses[0], source: setup?.beam.source };
}

const close = (value) => expect.closeTo(value, 5);

describe('the laser', () => {
  const edge = (phase) => Math.cos(Math.min(Math.max(phase / 4, 0), PI / 2)) ** 2;
  test.each([
    [{}, (phase) => (phase < 8 * PI ? Math.cos(phase / 16) ** 2 : 0)],
    [{ envelope: 'flattop' }, (phase) => edge(phase - 7 * PI)],
    [{ envelope: 'flattop', n_cycles: 1 }, edge],
    [{ waist: 2e-5 }, (phase) => 2 ** (-0.5 * (phase / (8 * PI)) ** 2)],
    [
      { envelope: 'gaussian', n_cycles: undefined, fwhm_duration: '20 * micro / c' },
      (phase) => 2 ** (-2 * (phase / 20) ** 2),
    ],
  ])('has the same envelope with %j', async (laser, expected) => {
    const { pulse, notes } = await convert({ laser });
    for (let phase = 0; phase < 32; phase += 1.7)
      expect(envelopeAt(pulse.envelope, phase)[0]).toBeCloseTo(expected(phase), 8);
    expect(notes).toEqual([]);
  });

  test('keeps a0, and the phase and sense of a circular carrier', async () => {
    const plane = await convert({ laser: { polarization: 'circular', chirp_coeff: 0.002 } });
    expect(plane.pulse).toMatchObject({ a0: 5, helicity: 1, carrierPhase: 0, chirp: 0.002, waist: null });
    const focused = await convert({ laser: { polarization: 'circular', chirp_coeff: 0.002, waist: '20 * micro' } });
    expect(focused.pulse).toMatchObject({
      a0: 5,
      helicity: -1,
      carrierPhase: close(PI / 2),
      chirp: 0,
      waist: close(20),
    });
    expect(focused.notes).toEqual([expect.stringMatching(/laser.chirp_coeff: .*ignores it here too/)]);
  });

  test('takes a photon energy, an angle of polarization and a loop over a0', async () => {
    const a0 = { start: 0.1, stop: 0.3, step: 0.1 };
    const { deck, pulse } = await convert({
      laser: { a0, wavelength: undefined, omega: '1.23984198 * eV', polarization: 'linear @ 30 * degree' },
    });
    expect(Number.parseFloat(deck.laser.wavelength)).toBeCloseTo(1, 7);
    expect(pulse.axes[0]).toEqual([close(Math.sqrt(0.75)), close(0.5), 0]);
    expect(deck.scan).toEqual({ 'laser.a0': [0.1, 0.2, 0.3] });
  });
});

describe('the beam', () => {
  test('keeps its rms spreads, weight, angle and offsets', async () => {
    const spreads = { sigma: 50, radius: 2e-6, length: 3e-6, rms_divergence: '4 * milli' };
    const aim = { collision_angle: '-17.2 * degree', offset: [1e-6, '2 * micro', 7e-6] };
    const { setup, source } = await convert({ beam: { ...spreads, ...aim, species: 'positron', charge: '1.5e9 * e' } });
    expect(setup.beam).toMatchObject({ species: 'positron', particles: 100, realParticles: 1.5e9, delay: close(7) });
    expect(setup.beam).toMatchObject({ collisionAngle: close((-17.2 * PI) / 180), offset: [close(1), close(2), 0] });
    const plane = { size: close(2), divergence: close(0.004) };
    expect(source).toMatchObject({
      x: plane,
      y: plane,
      length: close(3),
      energy: { mean: close(2000), spread: close(50) },
    });
    expect((await convert({ beam: { radius: [2e-6, 'uniformly_distributed'] } })).source.discRadius).toBeCloseTo(2, 8);
    const photons = await convert({ beam: { species: 'photon', charge: '100 * pico' } });
    expect(photons.setup.beam.realParticles / 6.241509e8).toBeCloseTo(1, 6);
  });

  test('keeps the total spread and the correlation of a chirp', async () => {
    const { source } = await convert({ beam: { sigma: 50, length: 4e-6, energy_chirp: 0.6 } });
    expect(source.energy).toMatchObject({ spread: close(40), chirp: close(30 / 4) });
    expect((await convert({ beam: { sigma: 50, energy_chirp: 0.6 } })).source.energy).toMatchObject({
      spread: close(50),
      chirp: 0,
    });
  });

  test('a vertical collision turns the polarization instead', async () => {
    const { pulse, notes } = await convert({ beam: { collision_angle: 0.3, collision_plane: 'vertical' } });
    expect(pulse.axes[0]).toEqual([0, -1, 0]);
    expect(notes).toEqual([expect.stringContaining('beam.collision_plane')]);
  });

  test('spectra from a function, a file and bremsstrahlung have the right means', async () => {
    const mean = async (beam, more) => {
      const { energy } = (await convert({ beam: { gamma: undefined, ...beam }, constants: { mu: 900 } }, more)).source;
      return normaliseSpectrum(energy.energies, energy.densities).mean;
    };
    // Of a skew normal distribution; Ptarmigan's erf is good to 4e-4.
    const skewed = {
      function: 'gauss(gamma, mu, 100) * (1 + erf((gamma - mu) / (100 * sqrt(2))))',
      min: 100,
      max: 2000,
    };
    expect(await mean({ spectrum: skewed })).toBeCloseTo(900 + 100 / Math.sqrt(PI), 1);
    const readFile = async () => '0\r\n1\r\n2\r\n3\r\n';
    expect(await mean({ spectrum: { file: 'ramp.dat', min: 100, step: 100 } }, { readFile })).toBeCloseTo(300, 5);
    const antiderivatives = (x) => [(4 / 3) * (x - x ** 2 / 2) + x ** 3 / 3, (4 / 3) * (Math.log(x) - x) + x ** 2 / 2];
    const [energy, number] = antiderivatives(1).map((top, at) => top - antiderivatives(0.1)[at]);
    const source = { species: 'photon', bremsstrahlung_source: true, gamma_min: 100, gamma: 1000 };
    expect(await mean(source)).toBeCloseTo((1000 * energy) / number, 1);
  });

  test('from_hdf5 keeps its file, drift and cuts', async () => {
    const imported = (keys, more) =>
      convert({ beam: { n: undefined, gamma: undefined, from_hdf5: { file: 'stage1.h5', ...keys } } }, more);
    const cuts = { min_energy: '2 * GeV', max_angle: '0.1 * milli' };
    const where = { energy: { min: '2000 MeV' }, theta: { max: '0.1 mrad' } };
    const beam = { species: 'electron', file: 'stage1.h5', placement: 'downstream', distance: '0.5 m' };
    expect(await imported({ distance_bt_ips: 0.5, ...cuts })).toMatchObject({
      deck: { beam: { ...beam, where } },
      notes: [],
    });
    const other = await imported({ distance_between_ips: 0.5 }, { beamFile: 'particles.h5' });
    expect([other.deck.beam, other.notes]).toEqual([{ ...beam, file: 'particles.h5' }, []]);
    expect((await imported({ distance_bt_ips: 0.5, auto_timing: false })).deck.beam.distance).toBe('0 m');
    const missing = await imported(
      { distance_bt_ips: 0 },
      { findFile: (name) => ({ path: `/runs/${name}`, exists: false }) },
    );
    expect(missing.notes).toEqual([expect.stringMatching(/runs.stage1.h5 does not exist.*--beam/)]);
    await expect(imported({})).rejects.toThrow(/distance_bt_ips: is missing/);
  });
});

test.each([
  [{ lcfa: undefined }, { emission: 'lma', recoil: 'quantum', pairs: 'lma', angles: 'resolved' }],
  [
    { lcfa: false, radiation_reaction: false },
    { emission: 'lma', recoil: 'none' },
  ],
  [
    { lcfa: false, classical: true },
    { emission: 'lma', recoil: 'landau-lifshitz' },
  ],
  [
    { radiation_reaction: false, pair_creation: false },
    { emission: 'lcfa', recoil: 'none', pairs: 'none' },
  ],
  [{ classical: true }, { recoil: 'landau-lifshitz', pairs: 'none' }],
  [
    { classical: 'gaunt_factor_corrected', pair_creation: true },
    { recoil: 'gaunt', pairs: 'none' },
  ],
])('control %j', async (control, physics) => {
  expect((await convert({ control })).setup.physics).toMatchObject(physics);
});

describe('distributions', () => {
  const histogramsOf = async (changes) => {
    const { deck, notes } = await convert(changes);
    return [Object.values(deck.histograms ?? {}), notes.join('\n'), deck];
  };

  test('become histograms where they mean the same', async () => {
    const photon = [
      'energy:(log;auto)',
      'angle_x:angle_y:(30; energy; angle in 0, 2 * milli)',
      'z:px',
      'energy:(gamma)',
    ];
    const [found, notes] = await histogramsOf({ output: { coordinate_system: 'beam', photon, electron: 'gamma' } });
    expect(found).toEqual([
      { species: 'photon', x: { of: 'energy', scale: 'log' } },
      {
        species: 'photon',
        where: { theta: { min: '0 mrad', max: '2 mrad' } },
        x: { of: 'theta_x', bins: 30 },
        y: { of: 'theta_y', bins: 30 },
        weight: 'energy',
      },
      { species: 'electron', x: { of: 'energy' } },
    ]);
    expect(notes).toMatch(/opposite sign.*\n.*has no "z".*\n.*cannot weight it by "gamma"/);
  });

  test('a cut on what is binned is also its range, and log bins may be counted', async () => {
    const photon = [
      'energy:(300;auto;energy in 0.0, 600.0 * MeV)',
      'gamma:(log & 40; auto; gamma in 2, auto)',
      'angle_x:(auto;auto;angle_x in -milli, 2 * milli)',
      'x:(auto;auto;x in micro, 3 * micro)',
    ];
    const [found] = await histogramsOf({
      control: { stop_at_time: '2 / c' },
      output: { coordinate_system: 'beam', photon },
    });
    expect(found.map(({ x }) => x)).toEqual([
      { of: 'energy', min: '0 MeV', max: '600 MeV', bins: 300 },
      { of: 'energy', scale: 'log', min: '1.0219979 MeV', bins: 40 },
      { of: 'theta_x', min: '-2 mrad', max: '1 mrad' },
      { of: 'x', min: '-3 um', max: '-1 um' },
    ]);
    expect(found[3]).toMatchObject({ screen: '2 m', where: { x: { min: '-3 um', max: '-1 um' } } });
  });

  test('the cuts on all output narrow each one, and whole numbers leave their upper bound out', async () => {
    const output = { min_energy: '2 * MeV', max_angle: 0.1, discard_background: true };
    const [found, notes] = await histogramsOf({
      control: { pair_creation: false },
      output: {
        ...output,
        photon: ['px:(auto;auto;gamma in 1, 100)', 'px:(auto;auto;energy in 0, MeV)'],
        electron: 'energy:(auto;auto;n_gamma in 0, 3)',
      },
    });
    const theta = { max: '100 mrad' };
    expect(found.map(({ where }) => where)).toEqual([
      { energy: { min: '2 MeV', max: '51.099895 MeV' }, theta },
      { energy: { min: '2 MeV' }, theta, photons_per_primary: { min: 1, max: 2 } },
    ]);
    expect(notes).toMatch(/min_energy: applies to histograms alone.*nothing passes its cuts/s);
  });

  test('statistics name the histogram that answers them', async () => {
    const photon = ['total number', 'variance theta`energy', 'cmean theta`energy', 'total number for py in (0; MeV/c)'];
    const [found, notes] = await histogramsOf({ stats: { photon, electron: ['mean px in (auto; 0)', 'max px'] } });
    expect(found).toEqual([
      { species: 'photon', x: { of: 'theta' }, weight: 'energy' },
      { species: 'photon', where: { py: { min: '0 MeV/c', max: '1 MeV/c' } }, x: { of: 'energy' } },
      { species: 'electron', where: { px: { max: '0 MeV/c' } }, x: { of: 'px', max: '0 MeV/c' } },
    ]);
    expect(notes).toMatch(
      /square of the rms of the histogram photon_theta_weighted.*the total of the histogram photon_energy.*max px is left out/s,
    );
  });

  test('a fraction has its denominator too, and other units and weights are named', async () => {
    const photon = ['frac px for energy in (MeV; auto)', 'total gamma`pol_x', 'mean helicity'];
    const [found, notes] = await histogramsOf({ stats: { photon } });
    expect(found.slice(0, 2)).toEqual([
      { species: 'photon', where: { energy: { min: '1 MeV' } }, x: { of: 'px' } },
      { species: 'photon', x: { of: 'px' } },
    ]);
    expect(notes).toMatch(/total times the mean of the histogram photon_px, over the same of photon_px_2/);
    expect(notes).toMatch(/for each primary; gamma becomes energy, in MeV.*by the macroparticle's weight/s);
    expect(notes).toMatch(/Ptarmigan's varies across the cone/);
  });

  test('a beam from a file keeps its own', async () => {
    const beam = { n: undefined, gamma: undefined, from_hdf5: { file: 'stage1.h5', distance_bt_ips: 1 } };
    expect((await histogramsOf({ beam, output: { positron: 'parent_chi' } }))[0]).toEqual([
      { species: 'positron', x: { of: 'chi' } },
    ]);
  });
});

describe('polarization', () => {
  const beam = { species: 'photon', stokes_pars: [0.6, 0, -0.8] };

  test.each([
    [{ control: { pol_resolved: true }, beam }, true, /is on\. It includes vacuum birefringence/],
    [{ output: { photon: 'energy:(pol_x)' } }, true, /so pairs depend on it here/],
    [
      { control: { pair_creation: false }, output: { dump_all_particles: 'hdf5' } },
      true,
      /since the output needs it\./,
    ],
    [{ output: { dump_all_particles: 'hdf5' } }, false, /polarization unless you set/],
    [{ beam }, false, /stokes_pars: left out.*without control.pol_resolved/],
  ])('with %j is %s', async (changes, isOn, note) => {
    const { setup, notes } = await convert(changes);
    expect([setup.physics.polarization, notes.join()]).toEqual([isOn, expect.stringMatching(note)]);
  });

  test('of a beam turns with the laser in a vertical collision', async () => {
    const stokesWith = async (more) =>
      (await convert({ control: { pol_resolved: true }, beam: { ...beam, ...more } })).deck.beam.stokes;
    expect(await stokesWith({ collision_angle: 0.3 })).toEqual([0.6, 0, -0.8]);
    expect(await stokesWith({ collision_angle: 0.3, collision_plane: 'vertical' })).toEqual([-0.6, 0, -0.8]);
    // Photons along the laser's field stay so: b₂ is −y, and the field is turned to x − y.
    expect(await stokesWith({ collision_plane: 'pi / 4' })).toEqual([0, 0.6, -0.8]);
  });

  test("of a focused circular laser is the plane wave's under the LMA", async () => {
    const { pulse } = await convert({ control: { lcfa: false }, laser: { polarization: 'circular', waist: 2e-5 } });
    expect(pulse.helicity).toBe(1);
  });
});

test.each(['z', 't'])('a field from a file along %s is the field of the converted pulse', async (axis) => {
  const [count, step, period] = [1500, 1e-16, 2.7e-15];
  const fieldAt = (time) => {
    const phase = (2 * PI * (time - 9e-15)) / period;
    const lobes = Math.exp(-((phase / 25) ** 2)) + 0.4 * Math.exp(-((phase / 15 + 4) ** 2));
    return 1e13 * lobes * Math.sin(phase + 0.002 * phase * phase + 0.7);
  };
  const values = Array.from({ length: count }, (_, i) => fieldAt((i - count / 2) * step) / 2);
  const readFile = async () => (axis === 'z' ? values.toReversed() : values).join('\r\n');
  const from_plain_text = { file: 'pulse.dat', axis, step: axis === 'z' ? '1.0e-16 * c' : step, scale_field_by: 2 };
  const laser = { ...Object.fromEntries(Object.keys(BASE.laser).map((key) => [key, undefined])), from_plain_text };
  const { deck, setup } = await convert({ laser }, { readFile });
  for (const focus of [{ waist: 5e-6 }, { from_plain_text: { ...from_plain_text, waist: 5e-6, scale: 2 } }]) {
    const focused = await convert({ laser: { ...laser, ...focus } }, { readFile });
    expect(focused.deck.laser).toEqual({ ...deck.laser, waist: '5 um' });
  }
  expect(deck.laser.envelope.table.length).toBeLessThan(400);
  const wave = new PulseField(planProblem(setup).frame.pulses[0]);
  const unit = 0.51099895e6 / setup.lengthUnit;
  for (let time = -40e-15; time < 40e-15; time += 0.37e-15) {
    wave.evaluate(new Float64Array(3), (time * 299792458) / setup.lengthUnit);
    expect((wave.magnetic[1] * unit) / 1e13).toBeCloseTo(fieldAt(time) / 1e13, 3);
  }
});

test('whatever has no equivalent is listed, with its line, and stays a comment', async () => {
  const { notes, yaml, deck } = await convert({
    control: {
      bandwidth_correction: true,
      pol_resolved: true,
      select_multiplicity: 1,
      track_secondaries: false,
      stop_at_time: 0,
    },
    beam: { stokes_pars: [1, 0, 0], radius: [1e-6, 'normally_distributed', 2e-6], sigmaa: 3 },
    output: { max_angle: 0.1, min_energy: '2 * MeV', dump_all_particles: 'hdf5', discard_background: false },
    stats: { photon: ['total number', 'maximum px\nversion: 9'] },
    uncertainty: { lcfa: 1 },
  });
  expect(notes.map((note) => /^input.yml:\d+: (\S+):/.exec(note)[1])).toEqual([
    ...['bandwidth_correction', 'pol_resolved', 'select_multiplicity', 'track_secondaries', 'stop_at_time'].map(
      (key) => `control.${key}`,
    ),
    ...['beam.stokes_pars', 'beam.radius', 'beam.sigmaa'],
    ...[
      'output.max_angle',
      'output.min_energy',
      'output.dump_all_particles',
      'stats.photon.0',
      'stats.photon.1',
      'uncertainty.lcfa',
    ],
  ]);
  expect(notes[0]).toMatch(/^input.yml:3: .*LMA/);
  for (const note of notes) expect(yaml).toContain(`# - ${note}\n`);
  expect(deck.version).toBeUndefined();
  expect(deck.output).toEqual({ particles: { format: 'ptarmigan', min_energy: '2 MeV' } });
});

test.each([
  [{ beam: { sigma: '0.01 * gama' } }, /input.yml:\d+: beam.sigma: "gama" is not defined/],
  [{ laser: { n_cycles: undefined, fwhm_duration: 3e-14 } }, /laser.n_cycles: is missing.*envelope: gaussian/],
  [{ laser: { a0: { start: 1, stop: 2, step: 0 } } }, /laser.a0: must rise/],
  [{ control: { pair_creation: 'no' } }, /control.pair_creation: cannot be "no"/],
  [{ beam: { charge: 'e', n_real: 5 } }, /beam.n_real: contradicts/],
  [
    { laser: { from_plain_text: { file: 'pulse.dat', axis: 'z', step: 5e-8 } } },
    /from_plain_text.file: must hold one number a line, not "z E"/,
  ],
  [{ beam: { bremmstrahlung_source: true } }, /Write bremsstrahlung_source/],
  [{ laser: { waist: 1e-6 } }, /once converted: laser.waist/],
])('refuses %j', async (changes, message) => {
  const error = await convert(changes, { readFile: async () => 'z E\n0 1' }).catch((caught) => caught);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
});
