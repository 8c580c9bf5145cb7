import { existsSync } from 'node:fs';
import { readFile, stat } from 'node:fs/promises';
import { join } from 'node:path';
import * as z from 'zod';
import { InputError } from '../../src/errors.ts';
import { parseStored } from '../../src/formats/versioned-json.ts';
import { RESULT_FILE, SCAN_FILE } from '../../src/report/files.ts';
import { POLARIZATION_KEYS } from '../../src/results/polarization.ts';
import { type Result, TRACK_COLUMNS } from '../../src/results/result.ts';
import type { ScanResult } from '../../src/results/scan.ts';
import { QUANTITIES, SPECIES, WEIGHTS } from '../../src/setup.ts';
import { migrateResult } from './migrations.ts';

export const POINT_FOLDER = /^point-\d+$/;

const number = z.number();
const numbers = z.array(number);
const estimate = z.object({ value: number, error: number });

const species = z.object({
  per_primary: estimate,
  total: estimate,
  energy_per_primary_mev: estimate,
  mean_energy_mev: estimate,
  std_energy_mev: estimate,
  ...Object.fromEntries(POLARIZATION_KEYS.map((key) => [key, estimate.optional()])),
});

const axis = z.object({
  of: z.enum(QUANTITIES),
  unit: z.string(),
  scale: z.enum(['linear', 'log']),
  edges: numbers.min(2),
  mean: estimate.optional(),
  rms: estimate.optional(),
});

const histogram = z
  .object({
    species: z.enum(SPECIES),
    weight: z.enum(WEIGHTS),
    total: estimate.optional(),
    axes: z.array(axis).min(1).max(2),
    values: numbers,
    errors: numbers,
    unreliable: z.array(z.boolean()).optional(),
    underflow: number,
    overflow: number,
    mean_of: z
      .object({
        of: z.enum(QUANTITIES),
        unit: z.string(),
        mean: estimate,
        values: numbers,
        errors: numbers,
        unreliable: z.array(z.boolean()),
      })
      .optional(),
  })
  .refine(({ axes, values, errors, mean_of }) => {
    const bins = axes.reduce((product, { edges }) => product * (edges.length - 1), 1);
    return [values, errors, mean_of?.values ?? values, mean_of?.errors ?? errors].every(
      ({ length }) => length === bins,
    );
  }, 'the values and errors do not match the bins');

const trackColumns = Object.fromEntries(TRACK_COLUMNS.map((key) => [key, numbers]));
const isEven = (columns: Record<string, unknown[]>): boolean =>
  new Set(Object.values(columns).map(({ length }) => length)).size === 1;
const track = z.object({
  primary: number,
  path: z.object({ ...trackColumns, emitted: numbers.min(1) }).refine(isEven, 'the columns differ in length'),
  emissions: z.object(trackColumns),
});

export const engineSchema = z.object({ kind: z.enum(['gpu', 'cpu']), adapter: z.string(), software: z.boolean() });

const resultSchema = z.object({
  deck: z.record(z.string(), z.unknown()),
  engine: engineSchema,
  primaries: number,
  derived: z.object({ a0: numbers, chi: number, steps_per_period: number, lcfa_threshold_mev: number.nullable() }),
  species: z.record(z.enum(SPECIES), species),
  histograms: z.record(z.string(), histogram),
  counts: z.record(z.string(), number),
  tracks: z.array(track).optional(),
  timing: z.object({ wall_s: number, particle_steps: number }),
  warnings: z.array(z.string()),
});

const scanSchema = z.object({
  deck: z.record(z.string(), z.unknown()),
  keys: z.array(z.string()),
  points: z.array(
    z.object({
      values: z.record(z.string(), z.union([z.string(), number, z.boolean()])),
      folder: z.string().regex(POINT_FOLDER),
    }),
  ),
  warnings: z.array(z.string()),
});

const readText = (path: string): Promise<string> =>
  readFile(path, 'utf8').catch((error) => {
    const reason = error.code === 'ENOENT' ? 'there is no such file' : error.message;
    throw new InputError(`Cannot read ${path}: ${reason}. Give the folder of a finished run.`);
  });

/** Reads a run's result, given its folder or its result.json. */
export async function readResult(folder: string): Promise<Result> {
  const isFile = (await stat(folder).catch(() => null))?.isFile();
  const path = isFile ? folder : join(folder, RESULT_FILE);
  const result = parseStored<unknown>(await readText(path), path, 'ritus-result', resultSchema) as Result;
  return migrateResult(result);
}

/** Reads a scan's table and the results of its points; null where the folder holds no finished scan. */
export async function readScan(folder: string): Promise<ScanResult | null> {
  const path = join(folder, SCAN_FILE);
  if (!existsSync(path)) return null;
  const table = parseStored(await readText(path), path, 'ritus-scan', scanSchema);
  const points: ScanResult['points'] = [];
  for (const point of table.points) points.push({ ...point, result: await readResult(join(folder, point.folder)) });
  return { format: 'ritus-scan', version: 1, ...table, points };
}
