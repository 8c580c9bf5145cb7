import { readFile, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { z } from 'zod';
import { InputError } from '../../src/errors.ts';
import type { Result } from '../../src/results/result.ts';
import { QUANTITIES, SPECIES } from '../../src/setup.ts';
import { parseStored } from './stored.ts';

const number = z.number();
const numbers = z.array(number);
const estimate = z.object({ value: number, error: number });

const species = z.object({
  per_primary: estimate,
  total: estimate,
  energy_per_primary_mev: estimate,
  mean_energy_mev: estimate,
  std_energy_mev: estimate,
});

const axis = z.object({
  of: z.enum(QUANTITIES),
  unit: z.string(),
  scale: z.enum(['linear', 'log']),
  edges: numbers.min(2),
});

const histogram = z
  .object({
    species: z.enum(SPECIES),
    weight: z.enum(['count', 'energy']),
    axes: z.array(axis).min(1).max(2),
    values: numbers,
    errors: numbers,
    underflow: number,
    overflow: number,
  })
  .refine(({ axes, values, errors }) => {
    const bins = axes.reduce((product, { edges }) => product * (edges.length - 1), 1);
    return values.length === bins && errors.length === bins;
  }, 'the values and errors do not match the bins');

export const engineSchema = z.object({ kind: z.enum(['gpu', 'cpu']), adapter: z.string(), software: z.boolean() });

const resultSchema = z.object({
  deck: z.record(z.string(), z.unknown()),
  engine: engineSchema,
  primaries: number,
  derived: z.object({ a0: numbers, chi: number, steps_per_period: number, lcfa_threshold_mev: number.nullable() }),
  species: z.record(z.enum(SPECIES), species),
  histograms: z.record(z.string(), histogram),
  counts: z.record(z.string(), number),
  timing: z.object({ wall_s: number, particle_steps: number }),
  warnings: z.array(z.string()),
});

/** Reads a run's result, given its folder or its result.json. */
export async function readResult(folder: string): Promise<Result> {
  const isFile = (await stat(folder).catch(() => null))?.isFile();
  const path = isFile ? folder : join(folder, 'result.json');
  const text = await readFile(path, 'utf8').catch((error) => {
    const reason = error.code === 'ENOENT' ? 'there is no such file' : error.message;
    throw new InputError(`Cannot read ${path}: ${reason}. Give the folder of a finished run.`);
  });
  return parseStored<unknown>(text, path, 'ritus-result', resultSchema) as Result;
}
