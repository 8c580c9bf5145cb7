import fc from 'fast-check';
import { expect, test } from 'vitest';
import { KINDS } from '../../src/input/dimensions.ts';
import { parseNumber } from '../../src/input/numbers.ts';
import { formatQuantity, parseQuantity, parseUnit, readQuantity } from '../../src/input/units.ts';
import { expectNear } from './helpers.js';

const EV = 1.602176634e-19;

test.each([
  [
    'length',
    8e-7,
    ['0.8 um', '0.8µm', '0,8 μm', '800nm', '.8 UM', '0.8 ΜM', '8e-5 cm', '0.8 microns', '800 nanometres'],
  ],
  ['time', 45e-15, ['45 fs', '45FS', '45\u00a0fs', '0.045 ps', '4.5D-14 s', '45 femtoseconds', '+45. fs', '４５ fs']],
  [
    'energy',
    1e9 * EV,
    ['1GeV', '1 gev', '1000 MEV', '1e3 mev', '1 000 000 keV', '1,000,000 keV', '10^9 eV', '1_000 MeV'],
  ],
  ['energy', 0.5, ['500 mJ', '500 mj', '0.5 joules']],
  ['energy', 2 * 0.51099895e6 * EV, ['2 mc^2', '2 m_e c²']],
  ['intensity', 4.4e24, ['4.4e20 W/cm^2', '4.4×10²⁰ W/cm²', '4.4x10^20 w/cm2', '4,4E+20 W cm⁻²', '4.4e24 W/m^2']],
  ['momentum', (-5e6 * EV) / 299792458, ['-5 MeV/c', '−5 MEV/C', '–0.005 GeV / c']],
  ['angle', Math.PI / 10, ['18 deg', '18°', '18 Degrees']],
  ['charge', 77e-12, ['77 pC', '77 pc', '0.077nC']],
  ['emittance', 1.4e-6, ['1.4 mm mrad', '1.4 mm-mrad', '1.4 mm·mrad', '1.4 um', '1400 nm rad']],
  ['magnetic', 1000, ['1 kT', '10 MG', '1000 tesla', '1e6 mT', '0.001 MT']],
  ['gradient', 5e12 * EV, ['5 MeV/um', '5 GeV/mm']],
  ['length', 1e-6, ['1 um rms', '1 µm (RMS)', '2.3548200450309493 um FWHM']],
])('%s of %f in SI, however it is spelt', (kind, value, spellings) => {
  for (const spelling of spellings) expectNear(parseQuantity(spelling, kind), value);
});

test.each([
  ['1', 'energy', /needs a unit, such as MeV/],
  ['1 um', 'energy', /needs an energy, but "um" is the unit of a length/],
  ['1 furlong', 'length', /unknown unit "furlong"/],
  ['1,000 MeV', 'energy', /could be 1000 or 1.000/],
  ['100 meV', 'energy', /milli or mega/],
  ['500 MJ', 'energy', /milli or mega/],
  ['1 mt', 'magnetic', /could be mT or MT/],
  ['5 MeV', 'momentum', /MeV\/c/],
  ['1 pi mm mrad', 'emittance', /unknown unit/],
  ['1 2 um', 'length', /unknown unit/],
  ['1.2.3 um', 'length', /must be a length/],
  ['1e999 um', 'length', /too large/],
  ['2^3 um', 'length', /unknown unit/],
])('%s is refused as %s', (text, kind, message) => {
  expect(() => parseQuantity(text, kind)).toThrow(message);
});

test('numbers and bare units', () => {
  expect(['1e8', '1E+08', '100 000 000', '100.000.000', '10⁸', "100'000'000"].map(parseNumber)).toEqual(
    Array(6).fill(1e8),
  );
  expect(['10,14', '0,125', '1.234,5', '1,234.5', '5%'].map(parseNumber)).toEqual([10.14, 0.125, 1234.5, 1234.5, 0.05]);
  for (const bad of ['', '0x10', '1 um', 'NaN', Number.NaN, Infinity, true])
    expect(() => parseNumber(bad)).toThrow(/number/);
  expect(parseUnit('kg m/s', 'momentum')).toBe(1);
  expectNear(parseUnit('mc', 'momentum'), 2.73092453e-22, 1e-8);
});

test('standard spelling reads back as the same quantity', () => {
  const units = Object.entries(KINDS).flatMap(([kind, { units }]) => units.map((unit) => [kind, unit]));
  const value = fc.double({ noNaN: true, noDefaultInfinity: true });
  fc.assert(
    fc.property(
      value,
      fc.constantFrom(...units),
      fc.constantFrom('', ' rms', ' fwhm'),
      (number, [kind, unit], measure) => {
        const reading = readQuantity(`${number}${unit}${measure}`, kind);
        expect(reading.value).toBe(number + 0);
        expect(readQuantity(formatQuantity(reading), kind)).toEqual(reading);
      },
    ),
    { seed: 1, numRuns: 500 },
  );
});
