import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { showProgress } from '../../host/cli/progress.ts';
import { formatCsv } from '../../src/formats/csv.ts';
import { csvFileNames, histogramCsv, scanCsv } from '../../src/report/csv-files.ts';
import { formatEstimate, formatSummary, formatTable } from '../../src/report/summary.ts';
import { result } from './results.js';

const awkward = fc.oneof(
  fc.string({ unit: 'grapheme', maxLength: 200, size: 'max' }),
  fc.string({ unit: fc.constantFrom(...'aA/\\.-_2=+@", \n\r\t\0'), maxLength: 5 }),
  fc.constantFrom('scan', 'SCAN', 'nul', 'COM1.x', '<script>', '=1+1', '../../x', '__proto__'),
);

test('any text comes back from a CSV file as text, and never as a formula', () => {
  const survives = (text) => {
    const [[cell, number]] = parse(formatCsv([[text, -1e-7]]));
    expect([text, `'${text}`]).toContain(cell);
    expect(cell).not.toMatch(/^\s*[=+\-@]/);
    expect(number).toBe('-1e-7');
  };
  fc.assert(fc.property(awkward, survives), { seed: 1, numRuns: 300 });
});

test('any names of histograms give safe and distinct file names', () => {
  const areSafe = (names) => {
    const files = [...csvFileNames(names).values()];
    expect(new Set(files.map((file) => file.toLowerCase())).size).toBe(names.length);
    for (const file of files) {
      expect(file).toMatch(/^[\p{L}\p{N}_][\p{L}\p{N}_.-]*\.csv$/u);
      expect(file).not.toMatch(/^(scan\.csv|nul\.|com1\.)/i);
      expect(Buffer.byteLength(file)).toBeLessThan(230);
    }
  };
  fc.assert(fc.property(fc.uniqueArray(awkward, { maxLength: 32 }), areSafe), { seed: 1 });
});

test('a safe name keeps its file name', () => {
  expect(Object.fromEntries(csvFileNames(['a/b', 'a_b', 'γ-1.5']))).toEqual({
    'a/b': 'a_b-2.csv',
    a_b: 'a_b.csv',
    'γ-1.5': 'γ-1.5.csv',
  });
});

test('a 2D histogram has one row for each bin, the second axis running fastest', () => {
  const axes = [
    { of: 'px', unit: 'MeV/c', edges: [-1, 0, 1] },
    { of: 'chi', unit: '', edges: [0, 2, 4, 8] },
  ];
  const lines = histogramCsv({
    axes,
    weight: 'energy',
    values: [1, 2, 3, 4, 5, 6],
    errors: [6, 5, 4, 3, 2, 1],
    unreliable: [true, true, false, false, false, true],
  });
  expect(lines.trim().split('\n')).toEqual([
    'px_low_mev_c,px_high_mev_c,chi_low,chi_high,mev_per_primary,error,unreliable',
    ...['-1,0,0,2,1,6,1', '-1,0,2,4,2,5,1', '-1,0,4,8,3,4,0', '0,1,0,2,4,3,0', '0,1,2,4,5,2,0', '0,1,4,8,6,1,1'],
  ]);
});

test.each([
  [6.20123, 0.00912, '6.2012 ± 0.0091'],
  [620123, 912, '620120 ± 910'],
  [20507, 1912, '20500 ± 1900'],
  [5.4321, 0.0996, '5.43 ± 0.10'],
  [6.20123e8, 29_000, '(6.20123 ± 0.00029)e8'],
  [1.234e-10, 5.6e-12, '(1.234 ± 0.056)e-10'],
  [1.2e-5, 0.0089, '0.0000 ± 0.0089'],
  [1, 0, '1'],
  [1000, 1e-14, '1000'],
])('%d ± %d is printed as %s', (value, error, text) => {
  expect(formatEstimate({ value, error })).toBe(text);
});

test('an unreliable estimate is printed roughly, with a star and no error', () => {
  const printed = (value, error) => formatEstimate({ value, error, unreliable: true });
  expect([printed(17.53412, 0), printed(9.13e-9, 4e-9), printed(0, 0)]).toEqual(['~18 *', '~9e-9 *', '0 *']);
});

test('control characters do not reach the terminal', () => {
  expect(formatTable([['a\x1b[2Jb', 'c\n']])).toBe('a?[2Jb   c?');
});

test('without a terminal, progress is a few plain lines with the rate and the time left', () => {
  const clock = vi.spyOn(performance, 'now');
  const lines = [];
  const progress = showProgress('primaries', { write: (line) => lines.push(line) });
  for (let second = 0; second < 3600; second++) {
    clock.mockReturnValue(1000 * second);
    progress.update(1e6 + 2500 * second, 1e7);
  }
  clock.mockRestore();
  expect(lines[0]).toBe('10% of 10,000,000 primaries, 2,500/s, 60 min left\n');
  expect(lines.length).toBeLessThan(20);
});

test.each([
  [['-40 deg', '0 deg', '1e1 deg'], { 'key [deg]': ['-40', '0', '10'] }],
  [['500 MeV', '1.5 GeV'], { 'key [MeV]': ['500', '1500'] }],
  [['1 um rms', '2 um fwhm'], {}],
  [['1 MeV', '2 %'], {}],
  [['lcfa', 'none'], {}],
  [[1, 2], {}],
])('a scan over %j adds the numeric columns %j', (values, expected) => {
  const points = values.map((key) => ({ values: { key }, folder: 'point', result: result() }));
  const [header, ...rows] = parse(scanCsv({ keys: ['key'], points }));
  const columns = header.map((name, at) => [name, rows.map((row) => row[at])]);
  expect(Object.fromEntries(columns.filter(([name]) => name.startsWith('key ')))).toEqual(expected);
  expect(header.slice(0, 2)).toEqual(['key', 'primaries']);
});

test("a scan's summary gives each point's polarization, if there is any", () => {
  const summaryOf = (means) => {
    const points = [1, 2].map((a0) => {
      const own = result({ a0 });
      Object.assign(own.species.photon, means(a0));
      return { values: { 'laser.a0': a0 }, result: own };
    });
    return formatSummary({ format: 'ritus-scan', deck: {}, keys: ['laser.a0'], points });
  };
  const stokes = (value) => ({ value, error: 0.01 });
  const polarized = summaryOf((a0) => ({
    mean_stokes_1: stokes(a0 / 4),
    mean_stokes_2: stokes(0.1),
    mean_stokes_3: stokes(-0.2),
  }));
  expect(polarized).toMatch(/\n2 +photon +mean Stokes 1, 2, 3 +0.500 ± 0.010 +0.100 ± 0.010 +-0.200 ± 0.010$/);
  expect(summaryOf(() => ({}))).not.toMatch('Stokes');
});
