// Results as text for a person to read.

import type { EngineInfo } from '../engine.ts';
import type { Derived } from '../plan/derived.ts';
import { polarizationKeysOf } from '../results/polarization.ts';
import { FEWEST_EFFECTIVE } from '../results/reliability.ts';
import type { Estimate, Result } from '../results/result.ts';
import type { ScanResult } from '../results/scan.ts';
import { SPECIES } from '../setup.ts';
import { loadedBeamRows } from './loaded-beam.ts';
import { loadedLaserRows } from './loaded-laser.ts';
import { momentRows } from './moments.ts';

const isPlain = (value: number): boolean => value === 0 || (Math.abs(value) >= 1e-3 && Math.abs(value) < 1e6);

export function formatNumber(value: number, digits = 4): string {
  const rounded = Number(value.toPrecision(digits));
  return isPlain(rounded) ? String(rounded) : rounded.toExponential().replace('e+', 'e');
}

export const formatCount = (count: number): string => String(Math.round(count)).replace(/\B(?=(\d{3})+$)/g, ',');

/** The error to two digits and the value to the same place, but to no more than seven digits. */
export function formatEstimate({ value, error, unreliable }: Estimate): string {
  if (unreliable) return `${value === 0 ? '' : '~'}${formatNumber(value, error > Math.abs(value) / 3 ? 1 : 2)} *`;
  if (error === 0 || value === 0) return formatNumber(value, 7) + (error ? ` ± ${formatNumber(error, 2)}` : '');
  // A signed mean may lie far within its error of 0.
  const size = Math.max(Math.abs(value), error);
  const magnitude = Math.floor(Math.log10(size));
  const exponent = isPlain(size) ? 0 : magnitude;
  const lastPlace = Math.max(Math.floor(Math.log10(Number(error.toPrecision(2)))) - 1, magnitude - 6);
  if (error < 10 ** lastPlace / 2) return formatNumber(value, 7);
  const fixed = (number: number): string =>
    (Math.round(number / 10 ** lastPlace) * 10 ** (lastPlace - exponent)).toFixed(Math.max(0, exponent - lastPlace));
  const text = `${fixed(value)} ± ${fixed(error)}`;
  return exponent === 0 ? text : `(${text})e${exponent}`;
}

/** Explains the star, if any of the cells has one. */
export function unreliableNote(cells: string[]): string | null {
  if (!cells.some((cell) => cell.endsWith(' *'))) return null;
  return `* Too few to tell: this rests on fewer than ${FEWEST_EFFECTIVE} effective primaries, and may be far off. Run more particles.`;
}

function joinTables(facts: string[][], estimates: string[][][]): string {
  const tables = [facts, ...estimates].filter(({ length }) => length > 0);
  return [...tables.map(formatTable), unreliableNote(estimates.flat(2)) ?? []].flat().join('\n\n');
}

function formatEnergy(mev: number): string {
  const [scale, unit] = mev >= 1e3 ? [1e3, 'GeV'] : mev >= 1 ? [1, 'MeV'] : mev >= 1e-3 ? [1e-3, 'keV'] : [1e-6, 'eV'];
  return `${formatNumber(mev / scale, 3)} ${unit}`;
}

/** Aligns columns. Control characters in a deck's text must not reach the terminal. */
export function formatTable(cells: string[][]): string {
  const rows = cells.map((row) => row.map((cell) => cell.replace(/\p{Cc}/gu, '?')));
  const widths = rows[0].map((_, column) => rows.reduce((width, row) => Math.max(width, row[column].length), 0));
  const line = (row: string[]): string => row.map((cell, column) => cell.padEnd(widths[column])).join('   ');
  return rows.map((row) => line(row).trimEnd()).join('\n');
}

export function describeEngine({ kind, adapter, software }: EngineInfo): string {
  if (kind === 'cpu') return `${adapter}: software, the reference engine on the processor`;
  return `${adapter}: ${software ? 'software WebGPU, on the processor and not a GPU' : 'hardware WebGPU'}`;
}

const SAMPLING = {
  importance: 'by importance, with weighted primaries',
  repeats: 'the rows that matter are repeated, and share their weight',
};

function describePusher({ pusher, own_steps, steps_per_period }: Derived): string {
  if (pusher === 'averaged') return 'averaged orbit';
  return `leapfrog, ${own_steps ? 'with a step for each lepton' : `${formatNumber(steps_per_period)} steps per period`}`;
}

export function derivedRows(derived: Derived): string[][] {
  const { a0, chi, steps_per_particle, lcfa_threshold_mev, pair_weight } = derived;
  const { local_a0 = Infinity, sampling = 'plain', compressed_a0, duration_fs } = derived;
  const rows = [
    ...loadedBeamRows(derived.beam_file),
    ...loadedLaserRows(derived.laser_files),
    a0.length > 0 && ['a0', a0.map((value) => formatNumber(value)).join(', ')],
    compressed_a0 !== undefined && ['a0 compressed', compressed_a0.map((value) => formatNumber(value)).join(', ')],
    duration_fs !== undefined && ['Duration', `${duration_fs.map((value) => formatNumber(value)).join(', ')} fs FWHM`],
    local_a0 < 0.9 * Math.max(...a0) && ['a0 met', `at most ${formatNumber(local_a0, 2)}`],
    ['Peak χ (chi)', formatNumber(chi, 3)],
    ['Pusher', describePusher(derived)],
    ['Steps', `about ${formatCount(Number(steps_per_particle.toPrecision(2)))} per primary`],
    lcfa_threshold_mev !== null && [
      'LCFA',
      lcfa_threshold_mev > 0 ? `fails for photons below ${formatEnergy(lcfa_threshold_mev)}` : 'holds at all energies',
    ],
    sampling !== 'plain' && ['Sampling', SAMPLING[sampling]],
    pair_weight < 1 && ['Pair weight', `${formatNumber(pair_weight, 3)} or more`],
  ];
  return rows.filter((row) => row !== false);
}

const handOverRows = ({ handed_over }: Result['counts']): string[][] =>
  handed_over > 0
    ? [['Handed over', `${formatCount(handed_over)} leptons, from the averaged orbit to the leapfrog`]]
    : [];

const timeRow = (seconds: number, steps: number): string[] => [
  'Time',
  `${formatNumber(seconds, 3)} s for ${formatNumber(steps, 3)} particle steps`,
];

const nameRows = ({ name }: Result['deck']): string[][] => (name === undefined ? [] : [['Name', String(name)]]);

/** Empty where no species that occurs carries a polarization. */
function polarizationRows({ species }: Result): string[][] {
  return SPECIES.filter((name) => species[name].per_primary.value > 0).flatMap((name) => {
    const means = polarizationKeysOf(name).flatMap((key) => species[name][key] ?? []);
    const label = name === 'photon' ? 'mean Stokes 1, 2, 3' : 'mean spin x, y, z';
    return means.length > 0 ? [[name, label, ...means.map(formatEstimate)]] : [];
  });
}

function summariseRun(result: Result): string {
  const facts = [
    ...nameRows(result.deck),
    ['Primaries', formatCount(result.primaries)],
    ['Engine', describeEngine(result.engine)],
    timeRow(result.timing.wall_s, result.timing.particle_steps),
    ...derivedRows(result.derived),
    ...handOverRows(result.counts),
  ];
  const rows = SPECIES.filter((name) => result.species[name].per_primary.value > 0).map((name) => {
    const { per_primary, total, mean_energy_mev, std_energy_mev } = result.species[name];
    return [name, ...[per_primary, total, mean_energy_mev, std_energy_mev].map(formatEstimate)];
  });
  const header = ['', 'per primary', 'total', 'mean energy (MeV)', 'rms spread (MeV)'];
  const moments = momentRows(result.histograms, formatEstimate);
  return joinTables(facts, [[header, ...rows], polarizationRows(result), moments]);
}

/** A row for each point and each species that carries a polarization, after the point's values. */
const scanPolarizationRows = ({ keys, points }: Pick<ScanResult, 'keys' | 'points'>): string[][] =>
  SPECIES.flatMap((name) =>
    points.flatMap(({ values, result }) =>
      polarizationRows(result)
        .filter(([species]) => species === name)
        .map((row) => [...keys.map((key) => String(values[key])), ...row]),
    ),
  );

function summariseScan({ deck, keys, points }: ScanResult): string {
  const results = points.map(({ result }) => result);
  const sum = (key: keyof Result['timing']): number => results.reduce((total, { timing }) => total + timing[key], 0);
  const engines = [...new Set(results.map(({ engine }) => describeEngine(engine)))];
  const facts = [
    ...nameRows(deck),
    ...engines.map((engine) => ['Engine', engine]),
    [
      'Pusher',
      [...new Set(results.map(({ derived }) => (derived.pusher === 'averaged' ? 'averaged orbit' : 'leapfrog')))].join(
        ', ',
      ),
    ],
    timeRow(sum('wall_s'), sum('particle_steps')),
  ];
  const present = SPECIES.filter((name) => results.some(({ species }) => species[name].per_primary.value > 0));
  const header = [...keys, 'χ', 'LCFA fails below', ...present.map((name) => `${name}s per primary`)];
  const rows = points.map(({ values, result: { derived, species } }) => [
    ...keys.map((key) => String(values[key])),
    formatNumber(derived.chi, 3),
    derived.lcfa_threshold_mev === null ? '' : formatEnergy(derived.lcfa_threshold_mev),
    ...present.map((name) => formatEstimate(species[name].per_primary)),
  ]);
  const polarized = scanPolarizationRows({ keys, points });
  const below = polarized.length > 0 ? [[[...keys, '', '', '', '', ''], ...polarized]] : [];
  return joinTables(facts, [[header, ...rows], ...below]);
}

/** Leaves out the warnings, which go to another stream. */
export const formatSummary = (result: Result | ScanResult): string =>
  result.format === 'ritus-scan' ? summariseScan(result) : summariseRun(result);
