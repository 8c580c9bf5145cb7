import { writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../src/errors.ts';
import { C, E, load, MASS, near, refusal, saved } from './files.js';
import { astra, gpt, sddsBinary, sddsText } from './writers.js';

const between = (min, max, unit) =>
  fc.integer({ min: min * 1000, max: max * 1000 }).map((value) => (value * unit) / 1000);
const particle = fc.record({
  ...{ x: between(-9, 9, 1e-6), y: between(-9, 9, 1e-6), z: between(-9, 9, 1e-6) },
  ...{ px: between(-2, 2, 1), py: between(-2, 2, 1), pz: between(3000, 4000, 1), weight: between(1, 900, 1000) },
});
const beams = fc.array(particle, { minLength: 2, maxLength: 12 });
const [BEAM, OTHER] = fc.sample(fc.array(particle, { minLength: 30, maxLength: 30 }), { seed: 1, numRuns: 2 });
const total = (particles) => particles.reduce((sum, { weight }) => sum + weight, 0);

function expectBeam(beam, particles, evenWeights) {
  for (const axis of ['x', 'y', 'z']) {
    expect(beam[axis]).toEqual(
      near(
        particles.map((one) => one[axis] * 1e6),
        7,
      ),
    );
    expect(beam[`p${axis}`]).toEqual(
      near(
        particles.map((one) => one[`p${axis}`] * MASS),
        7,
      ),
    );
  }
  expect(beam.realParticles / total(particles)).toBeCloseTo(1, 10);
  expect(beam.weight).toEqual(
    near(particles.map(({ weight }) => (evenWeights ? 1 : (weight * particles.length) / total(particles)))),
  );
  expect(beam.loaded.species).toBe('electron');
}

const WRITERS = [
  ['ASTRA', 'astra', astra],
  ['GPT with velocities', 'gpt', gpt],
  ['GPT with momenta', 'gpt', (beam) => gpt(beam, { velocities: false })],
  ['SDDS', 'sdds', (beam) => sddsText([beam])],
  ['SDDS without counts of rows', 'sdds', (beam) => sddsText([beam], { rowCounts: false })],
  ['binary SDDS', 'sdds', (beam) => sddsBinary([beam])],
  ['big-endian SDDS by columns', 'sdds', (beam) => sddsBinary([beam], { bigEndian: true, columnMajor: true })],
];

describe.each(WRITERS)('%s', (_, format, write) => {
  test('gives back any beam', async () => {
    const path = saved('');
    const check = async (particles) => {
      writeFileSync(path, write(particles));
      const beam = await load(path);
      expectBeam(beam, particles, format === 'sdds');
      expect(beam.loaded.format).toBe(format);
      expect(beam.warnings).toEqual([expect.stringContaining('the beam moves at')]);
    };
    await fc.assert(fc.asyncProperty(beams, check), { seed: 11, numRuns: 12 });
  });

  test('cut short or damaged anywhere, is refused by place or gives only true rows', async () => {
    const whole = Buffer.from(write(BEAM));
    const path = saved('');
    const outcome = async (bytes) => {
      writeFileSync(path, bytes);
      const result = await load(path).catch((error) => error);
      if (result instanceof Error)
        expect(result).toMatchObject({ name: InputError.name, message: expect.stringContaining(path) });
      return result;
    };
    const check = async (end, byte) => {
      await outcome(Buffer.concat([whole.subarray(0, end), Buffer.of(byte), whole.subarray(end + 1)]));
      const cut = await outcome(whole.subarray(0, end));
      if (cut instanceof Error) expect(cut.message).toMatch(/:\d+: |page 1|line \d+/);
      else if (!/cut short/.test(cut.warnings.join()))
        expectBeam({ ...cut, ...evenly(cut) }, BEAM.slice(0, cut.count), format === 'sdds');
    };
    // An SDDS file without counts keeps its whole charge.
    const evenly = ({ count }) => (format === 'sdds' ? { realParticles: total(BEAM.slice(0, count)) } : {});
    const ends = fc.integer({ min: Math.floor(whole.length * 0.15), max: whole.length - 2 });
    await fc.assert(fc.asyncProperty(ends, fc.nat(255), check), { seed: 12, numRuns: 40 });
  });
});

const data = (text, change) => text.replace(/^[-\d ].*$/gm, change);
const separated = (by) => (text) => text.replace(/^[-\d x].*$/gm, (line) => line.trim().replace(/ +/g, by));
const FORMS = {
  'UTF-16 with Windows line ends': (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le'),
  'a byte-order mark and old Mac line ends': (text) => `\ufeff${text.replaceAll('\n', '\r')}`,
  'decimal commas': (text) => data(text, (line) => line.replaceAll('.', ',')),
  'tabs and no last line end': (text) => separated('\t')(text).trimEnd(),
  "Fortran's D": (text) => data(text, (line) => line.replace(/(?<=\d)e/gi, 'D')),
};
const SHEET_FORMS = {
  'commas and a title': (text) => `${separated(',')(text)},,,,,,,,,\n`.replace(/^/, '# From run 7\n\n'),
  'semicolons and decimal commas': (text) => separated(';')(text).replaceAll('.', ','),
};

test.each([
  ...WRITERS.slice(0, 4).flatMap(([name, , write]) =>
    Object.entries(FORMS).map(([form, save]) => [name, form, write, save]),
  ),
  ...WRITERS.slice(0, 2).flatMap(([name, , write]) =>
    Object.entries(SHEET_FORMS).map(([form, save]) => [name, form, write, save]),
  ),
])('%s reads alike with %s', async (_, __, write, save) => {
  const [clean, other] = await Promise.all(
    [write(BEAM), save(write(BEAM))].map((content) => load(saved(content), { placement: 'centred' })),
  );
  expect(other).toMatchObject({ rows: clean.rows, realParticles: clean.realParticles, warnings: [] });
});

describe('ASTRA', () => {
  const row = (z, pz, clock, charge, status, index = 1) => `0 0 ${z} 0 0 ${pz} ${clock} ${charge} ${index} ${status}\n`;

  test('keeps probes and secondaries, and skips passive and lost particles', async () => {
    const statuses = [5, 3, 4, 8, 0, 1, -15, -1];
    const beam = await load(saved(astra(statuses.map((status, at) => ({ ...BEAM[at], status })))));
    expectBeam(beam, BEAM.slice(0, 4));
    expect(beam.warnings[0]).toMatch(/skipped 4 of 8 rows/);
  });

  test('is relative to a reference that is lost or has no charge, and runs without any charge', async () => {
    for (const first of [row(2, 1e9, 0, 0, 5), row(2, 1e9, 0, -1, -99)]) {
      const beam = await load(saved(first + row(1e-6, 1e6, 0, -1e-3, 5)));
      expect(beam).toMatchObject({ z: near([2e6 + 1], 6), pz: near([1001]) });
      expect(beam.realParticles * E).toBeCloseTo(1e-12, 20);
    }
    expect(await load(saved(row(2, 1e9, 0, 0, 5) + row(0, 1, 0, 0, 5) + row(0, 2, 0, 0, 5)))).toMatchObject({
      count: 2,
      realParticles: null,
    });
  });

  test("is at the reference's time, unless the bunch lies in a plane", async () => {
    const zOf = async (z) => (await load(saved(row(0, 1e12, 1e-6, 1, 5) + row(z, 0, 1e-6, 1, 5)))).z;
    expect(await zOf(1e-6)).toEqual(near([-1e-9 * C, 1 - 1e-9 * C]));
    expect(await zOf(0)).toEqual(near([-1e-9 * C, -2e-9 * C]));
  });

  test('warns where pz does not look relative', async () => {
    const { warnings } = await load(saved(row(0, 1e9, 0, 1, 5) + row(0, 1.01e9, 0, 1, 5)));
    expect(warnings[0]).toMatch(/If they are absolute, add a header/);
  });

  test('goes by the particle index', async () => {
    expect((await load(saved(astra(BEAM, { index: 2 })))).species).toBe('positron');
    expect(await refusal(saved(astra(BEAM, { index: 3 })), { species: 'positron' })).toMatch(/holds only 30 "proton"/);
  });

  test.each([
    [row(0, 1e3, 0, 1, -1) + row(0, 5, 1e-3, 1, -3), /have not left the cathode/],
    [row(0, 'NaN', 0, 1, 5) + row(0, 1e6, 0, 1, 5) + row(0, 1, 0, 1, 5), /beam.txt:1: pz: must be a number/],
    [
      row(0, 1e9, 0, 1, 5).replace('0', '#N/A') + row(0, 1e6, 0, 1, 5) + row(0, 1, 0, 1, 5),
      /beam.txt:1: x: must be a number/,
    ],
    [row(0, 1e9, 0, 1, 5) + row(0, 'x', 0, 1, 5), /beam.txt:2: pz: must be a number/],
    [row(0, 1e9, 0, 1, 5) + row(0, 0, 0, 1, 5, 0.5), /beam.txt:2: ASTRA's particle index/],
    [
      `x[m] y[m] z[m] px[eV/c] py[eV/c] pz[eV/c] t[ns] q[nC] index flag\n${row(0, 1e9, 0, 1, 5)}${row(0, 7, 0, 1, 5)}`,
      /relative to the first row. Remove the header/,
    ],
  ])('is refused by name %#', async (text, message) => expect(await refusal(saved(text))).toMatch(message));
});

describe('GPT', () => {
  test("chooses among gdf2a's outputs, each with its time", async () => {
    const path = saved(
      `@logo B&M-General Particle Tracer\n\ntime 0\n${gpt(OTHER)}\ntime 1e-15\n${gpt(BEAM)}\nscat_x scat_y scat_z\n1 2 3\nnumderivs 12\ncputime 0.1\n`,
    );
    const first = await load(path);
    expectBeam(first, OTHER);
    expect(first.warnings[0]).toMatch(/has outputs 1 to 2; the first is used/);
    const back = BEAM.map(({ z, px, py, pz }) => z * 1e6 - (1e-9 * C * pz) / Math.hypot(1, px, py, pz));
    expect((await load(path, { iteration: 2 })).z).toEqual(near(back, 7));
    expect(await refusal(path, { iteration: 3 })).toMatch(/beam.iteration: .*no output 3/);
  });

  test("warns of gdf2a's default of four digits", async () => {
    const rounded = gpt(BEAM).replace(/\S+e[-+]\d+/g, (number) => Number(number).toExponential(3));
    expect((await load(saved(rounded))).warnings[0]).toMatch(/four digits.*gdf2a -w 16/);
  });

  test('goes by charge and mass, and runs without nmacro', async () => {
    expect((await load(saved(gpt(BEAM, { charge: E })))).species).toBe('positron');
    expect((await load(saved(gpt(BEAM).replace(/ \S+$/gm, '')))).realParticles).toBeNull();
    expect(await load(saved(gpt(BEAM.map((one) => ({ ...one, weight: 0 })))))).toMatchObject({
      count: 30,
      realParticles: null,
    });
  });

  test.each([
    [gpt(BEAM, { charge: E }).replaceAll('9.109383700000e-31', '1.6726e-27'), /holds only 30 protons/],
    ['x y z GBx GBy GBz\n0 0 0 0 0 100\n', /beam.species: .*unnamed particles.*say which/],
    ['x y z Bx By Bz\n0 0 0 0 0 0.9999\n', /beam.txt:1: .*write G as well/],
    ['x y z G Bx By Bz\n0 0 0 2000 0 0 2000\n', /beam.txt:2: G does not fit/],
    [Buffer.from('754c9f050000', 'hex'), /GPT's binary format.*gdf2a/],
    [gzipSync(gpt(BEAM)), /is compressed/],
  ])('is refused by name %#', async (text, message) => expect(await refusal(saved(text))).toMatch(message));
});

describe('SDDS', () => {
  test.each([
    ['text', sddsText],
    ['text without counts', (pages) => sddsText(pages, { rowCounts: false })],
    ['binary', sddsBinary],
    ['binary by columns', (pages) => sddsBinary(pages, { columnMajor: true })],
  ])('chooses among the pages of %s, each with its charge', async (_, write) => {
    const path = saved(write([OTHER, BEAM.slice(5), OTHER]));
    expectBeam(await load(path, { iteration: 2 }), BEAM.slice(5), true);
    expect((await load(path)).warnings[0]).toMatch(/has pages 1 to 3; the first is used/);
    expect(await refusal(path, { iteration: 0 })).toMatch(/no page 0/);
  });

  test('reads a binary page of many batches, and rows that span lines', async () => {
    const many = Array.from({ length: 2500 }, (_, row) => BEAM[row % 30]);
    expectBeam(await load(saved(sddsBinary([many]))), many, true);
    const wrapped = sddsText([BEAM]).replace(/^(\S+e\S+ \S+ \S+) (?=\S+e)/gm, '$1\n');
    for (const lines of [0, 2])
      expectBeam(await load(saved(wrapped.replace('mode=ascii', `lines_per_row=${lines} mode=ascii`))), BEAM, true);
  });

  test('has no weights without a charge, and may be positrons', async () => {
    const path = saved(sddsText([BEAM.map((one) => ({ ...one, weight: 0 }))]));
    expect((await load(path, { species: 'positron' })).loaded).toMatchObject({
      species: 'positron',
      real_particles: null,
    });
    expect(await refusal(path, { species: 'photon' })).toMatch(/holds 30 electrons or positrons/);
  });

  const text = sddsText([BEAM]);
  test.each([
    [text.replace('$be$', '$$bp$$'), /holds only 30 protons/],
    [text.replace('\n30\n', '\n31\n'), /beam.txt:\d+: the file ends after 30 of the 31 rows of page 1/],
    [text.replace('\n30\n', '\n29\n'), /beam.txt:54: the parameter "Step" of page 2.*count of rows/],
    [text.replace('type=ulong64', 'type=quad'), /beam.txt:15: "particleID" has the type "quad"/],
    [text.slice(0, 300), /beam.txt:\d+: the SDDS header ends without &data/],
    [sddsBinary([BEAM]).subarray(0, -60), /page 1: the file ends within row 29 of 30, at byte \d+/],
    [sddsBinary([BEAM.with(2, { ...BEAM[2], x: Number.NaN })]), /page 1, row 3: x is NaN/],
  ])('is refused by name %#', async (content, message) => expect(await refusal(saved(content))).toMatch(message));
});
