// Decks and tables as people and spreadsheets save them.

import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { loadDeck } from '../../host/load/deck.ts';
import { prepareSetup } from '../../host/load/prepare.ts';
import { openTable } from '../../host/load/table-stream.ts';
import { readText } from '../../host/load/text.ts';
import { BASE_TEXT, refusal, scratch } from './helpers.js';

const { write } = scratch();

const ENCODINGS = {
  'UTF-8 with a mark': (text) => `\ufeff${text}`,
  'UTF-16 LE': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'UTF-16 BE': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  'UTF-16 without a mark': (text) => Buffer.from(text, 'utf16le'),
  'Windows-1252': (text) => Buffer.from(text.replaceAll('–', '\x96'), 'latin1'),
  'Windows line ends': (text) => text.replaceAll('\n', '\r\n'),
  'old Mac line ends': (text) => text.replaceAll('\n', '\r'),
};

test.each(Object.entries(ENCODINGS))('%s, across the ends of chunks', async (_, encode) => {
  for (const padding of ['', 'a', 'aa', 'aaa', 'aaaa', 'aaaaa', 'aaaaaa', 'aaaaaaa']) {
    const text = padding + '–µ1\n'.repeat(20_000);
    expect((await readText(write('text', encode(text)), 1e6)) === text).toBe(true);
  }
});

test.each(
  Object.entries({
    ...ENCODINGS,
    'upper case': (text) => text.toUpperCase().replace('PHOTON_SPECTRUM', 'photon_spectrum'),
    'no space before units': (text) => text.replace(/(\d) (?=[a-zA-Z])/g, '$1'),
    'micro signs and decimal commas': (text) => text.replaceAll(' um', ' µm').replace(/(\d)\.(\d)/g, '$1,$2'),
    'no-break spaces': (text) => text.replaceAll(' ', '\u00a0'),
    'other spellings': (text) =>
      text
        .replace('polarization', 'Polarisation')
        .replace('energy_spread', 'energy spread')
        .replace('improved-', 'improved_'),
  }),
)('Fig. 3 with %s is the same deck', async (_, change) => {
  const changed = write('fig3.yaml', change(readFileSync('examples/fig3.yaml', 'utf8')));
  expect((await loadDeck(changed)).deck).toEqual((await loadDeck('examples/fig3.yaml')).deck);
});

async function readTable(text) {
  const table = await openTable(write('table.csv', text));
  const numbers = [];
  for await (const rows of table.rows()) {
    for (const row of rows) numbers.push(row.cells.map((_, column) => table.number(row, column)));
  }
  return { columns: table.columns.map(({ name, unit }) => `${name}|${unit}`), numbers };
}

describe('tables', () => {
  test.each([
    ['commas', 'x [mm],px [MeV/c],w\n1.5,-2,3\n4,5e-3,6\n'],
    ['semicolons and decimal commas', 'x [mm];px [MeV/c];w\n1,500;-2;3\n4;0,005;6'],
    ['tabs', 'x (mm)\tpx (MeV/c)\tw\n1,5\t-2\t3\n4\t5,0E-03\t6\n'],
    ['spaces under a comment', '# x [mm]  px [MeV/c]  w\n# ------\n  1.5  -2  3\n  4  5.0D-3  6\n'],
    ['quotes', '"x [mm]","px [MeV/c]","w"\n"1,5","−2","3"\n"4","0,005","6"\n'],
    ['titles', 'sep=;\nRun 5 (test); 2024;\nMade on; 01/02/2024\n\nx [mm];px [MeV/c];w\n1.5;-2;3\n4;.005;6\n'],
    ['blank rows and empty last cells', ',,,\nx/mm, px/MeV/c, w,\n\n1.5,-2,3,\n,,,\n# note\n4,0.005,6,\n\n'],
    ['a line of units', 'x px w\nmm MeV/c 1\n1.5 -2 3\n4 0.005 6\n'],
    ['a commented line of units', '# x px w\n# [mm] [MeV/c] [-]\n1.5 -2 3\n4 0.005 6\n'],
    ['units as suffixes', 'x_mm,px_MeV_c,w\n1.5,-2,3\n4,0.005,6\n'],
  ])('%s', async (_, text) => {
    expect(await readTable(text)).toEqual({
      columns: ['x|mm', 'px|MeV/c', 'w|null'],
      numbers: [
        [1.5, -2, 3],
        [4, 0.005, 6],
      ],
    });
  });

  test.each([
    ['x,y\n1,2\n', /no header with units/],
    ['x [m],y [m]\n', /no header with units followed by rows/],
    ['x [m],y [m]\n1,oops\n3,4\n', /table.csv:2: y: must be a number, not "oops"/],
    ['x [m],y [m]\nn/a,n/a\n3,4\n', /table.csv:2: x: must be a number/],
    ['x [m],y [m]\n1,2\n\n3,\n', /table.csv:4: y: is empty/],
    ['x [m],y [m]\n1,2\n#N/A,4\n', /table.csv:3: x: must be a number/],
    ['x [m],y [m]\n1,2\n0x10,NaN\n', /table.csv:3: x/],
    ['x [m],y [m]\n1,5,2,5\n', /table.csv:2: .*4 cells.*decimals with a point/],
    ['x [m] y [m]\n1 2\n3', /table.csv:3: .*1 cells, but the header has 2/],
    ['x [m]\ty [m]\n1,500\t2\n', /table.csv:2: x: "1,500" could be 1500 or 1.500/],
    ['x [m];y [m]\n0,5;1.500\n', /table.csv:2: y: "1.500" is ambiguous/],
  ])('%j is refused', async (text, message) => {
    expect(await refusal(() => readTable(text))).toMatch(message);
  });

  test('a bad row far down keeps its line number', async () => {
    const text = `x [m],y [m]\r\n${'1.25,2.5\r\n\r\n'.repeat(20_000)}1,?\r\n`;
    expect(await refusal(() => readTable(text))).toMatch(/table.csv:40002: y/);
  });
});

describe('a spectrum in a file', () => {
  const prepareWith = async (table) => {
    write('spectrum.csv', table);
    return prepareSetup(
      await loadDeck(write('deck.yaml', BASE_TEXT.replace('energy: 1 GeV', 'spectrum: { table: spectrum.csv }'))),
    );
  };

  test('goes into the resolved deck, which then needs no file', async () => {
    const { deck, setup } = await prepareWith('dN/dE [1/GeV];note;Energy [GEV]\n0,1;a;2\n0,5;;1\n');
    expect(deck.beam.spectrum.table.flat()).toEqual(['1 GeV', 0.5, '2 GeV', 0.1]);
    expect(deck.histograms.electron_spectrum.x.max).toBe('2100 MeV');
    expect((await prepareSetup(await loadDeck(deck))).setup).toEqual(setup);
  });

  test.each([
    ['E [GeV],n\n1,1\n2,-1\n', /deck.yaml:5: beam.spectrum.table: .*spectrum.csv:3: the density cannot be negative/],
    ['E [GeV],n\n1,1\n1,2\n', /spectrum.csv:3: repeats the energy of line 2/],
    ['E [um],n\n1,1\n2,1\n', /spectrum.csv:1: one column must be an energy/],
    ['E [GeV],n,error\n1,1,0\n2,1,0\n', /one named dN\/dE, but this has E, n and error/],
    ['E [GeV],n\n1,1\n', /has 1 rows/],
  ])('%j is refused', async (table, message) => {
    expect(await refusal(() => prepareWith(table))).toMatch(message);
  });
});
