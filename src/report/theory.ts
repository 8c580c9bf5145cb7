// The plane-wave theory as text for a person, and as files.

import { type Cell, formatCsv } from '../formats/csv.ts';
import type { TheoryResult } from '../theory/result.ts';
import { formatEstimate, formatNumber, formatTable } from './summary.ts';

export const THEORY_FILES = { result: 'theory.json', spectra: 'theory.csv', angular: 'theory-angular.csv' };

/** A long spectrum is thinned to about this many rows on the screen. */
const SHOWN_ROWS = 25;

const label = (model: string): string => model.replaceAll('_', '-');
const shown = (value: number | null): string => (value === null ? '?' : formatNumber(value));

function angularRows({ s, angular }: TheoryResult): [number, number, number, number | null, number | null, number][] {
  if (!angular) return [];
  const { qx, qy, exact, errors, lcfa } = angular;
  return s.flatMap((share, i) =>
    qx.flatMap((x, j) =>
      qy.map((y, k): ReturnType<typeof angularRows>[number] => [
        share,
        x,
        y,
        exact[i][j][k],
        errors[i][j][k],
        lcfa[i][j][k],
      ]),
    ),
  );
}

function thinnedTable(header: string[], rows: string[][]): string {
  const stride = Math.max(1, Math.round(rows.length / SHOWN_ROWS));
  const kept = rows.filter((_, index) => index % stride === 0 || index === rows.length - 1);
  const note = stride > 1 ? `\n${kept.length} of ${rows.length} rows; --json and --out give all.` : '';
  return formatTable([header, ...kept]) + note;
}

function formatFacts({ process, plane_wave, infrared_limit, validity }: TheoryResult): string {
  const { a0, eta, chi, energy_mev } = plane_wave;
  const rows = [
    ['Process', process === 'compton' ? 'nonlinear Compton scattering' : 'nonlinear Breit-Wheeler pair production'],
    ['Plane wave', `a0 = ${shown(a0)}, η = ${shown(eta)}, peak χ = ${shown(chi)}, energy ${shown(energy_mev)} MeV`],
  ];
  if (infrared_limit !== undefined) rows.push(['Infrared limit', `dP/ds = ${shown(infrared_limit)}`]);
  if (validity) {
    const { omega_lcfa_mev, s_lcfa, phase } = validity;
    const where = `at the phase ${Number(phase.toFixed(3))}`;
    rows.push(['LCFA', `fails below ω_LCFA = ${shown(omega_lcfa_mev)} MeV ${where}; k₋,LCFA/p₋ = ${shown(s_lcfa)}`]);
  }
  return formatTable(rows);
}

function formatTotals({ process, totals: { exact, ...models }, errors }: TheoryResult): string {
  const distance = (value: number): string =>
    exact ? `${value < exact ? '' : '+'}${formatNumber(100 * (value / exact - 1), 3)}%` : '';
  return formatTable([
    ['', process === 'compton' ? 'photons, without recoil' : 'pairs, without depletion', 'against exact'],
    ['exact', exact === null ? '?' : formatEstimate({ value: exact, error: errors.total ?? 0 }), ''],
    ...Object.entries(models).map(([model, value]) => [label(model), formatNumber(value, 6), distance(value)]),
  ]);
}

function formatSpectra({ s, spectra, nlo_valid, validity }: TheoryResult): string {
  const columns = Object.entries(spectra);
  const rows = s.map((share, index) => [
    shown(share),
    ...columns.map(([model, values]) => (model === 'nlo' && !nlo_valid[index] ? 'breaks down' : shown(values[index]))),
    ...(validity ? [shown(validity.formation_phase[index])] : []),
  ]);
  return thinnedTable(['s', ...columns.map(([model]) => label(model)), ...(validity ? ['formation phase'] : [])], rows);
}

/** Leaves out the warnings, which go to another stream. */
export function formatTheory(result: TheoryResult): string {
  const parts = [formatFacts(result), formatTotals(result), `dP/ds\n${formatSpectra(result)}`];
  if (result.angular) {
    const rows = angularRows(result).map(([s, qx, qy, exact, , lcfa]) => [s, qx, qy, exact, lcfa].map(shown));
    parts.push(`dP/(ds d²q)\n${thinnedTable(['s', 'qx', 'qy', 'exact', 'lcfa'], rows)}`);
  }
  return parts.join('\n\n');
}

/** The files' contents by name; the JSON comes last, as the mark of a finished folder. */
export function theoryFiles(result: TheoryResult): Map<string, string> {
  const { s, spectra, errors, nlo_valid, validity } = result;
  const { exact, lma, ...models } = spectra;
  const measures = Object.entries(validity ?? {}).filter(([, values]) => Array.isArray(values));
  const first = Object.entries({ s, exact, exact_error: errors.spectrum, ...models, nlo_valid });
  // A new column goes last, so that none of the others moves.
  const columns = [...first, ...measures, ...Object.entries({ lma })];
  const rows = s.map((_, index) => columns.map(([, values]): Cell => values[index]));
  const files = new Map([[THEORY_FILES.spectra, formatCsv([columns.map(([name]) => name), ...rows])]]);
  if (result.angular) {
    files.set(
      THEORY_FILES.angular,
      formatCsv([['s', 'qx', 'qy', 'exact', 'exact_error', 'lcfa'], ...angularRows(result)]),
    );
  }
  return files.set(THEORY_FILES.result, `${JSON.stringify(result, null, 2)}\n`);
}
