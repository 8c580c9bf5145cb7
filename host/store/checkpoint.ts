// A tally on disk, with all that is needed to continue it or to add it to others.
//
// The file is one gzip stream, whose checksum and length cover everything: a line of JSON, then the tally's words,
// little-endian. It is checkpoint.bin while the run goes on, and is renamed tally.bin once the results are written.

import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { promisify } from 'node:util';
import { createGzip, gunzip } from 'node:zlib';
import * as z from 'zod';
import { InputError } from '../../src/errors.ts';
import { parseStored } from '../../src/formats/versioned-json.ts';
import type { Derived } from '../../src/plan/derived.ts';
import { sectionWords, type Tally } from '../../src/tally/sums.ts';
import { type Content, reasonFor } from './atomic.ts';
import { FIRST_METHOD, METHOD, migrateDeck, migrateDerived, requireKnownMethod, widenCounters } from './migrations.ts';
import { engineSchema } from './results.ts';

export const CHECKPOINT_FILE = 'checkpoint.bin';
export const TALLY_FILE = 'tally.bin';
const FORMAT = 'ritus-tally';

const whole = z.int().min(0);
const spans = z.array(z.object({ first: whole, count: whole }));

const recordSchema = z.object({
  /** The release that began it. */
  ritus: z.string(),
  /** The revision of that release's method. Ritus 0.1 did not store it. */
  method: z.int().min(FIRST_METHOD).optional(),
  /** For a point of a scan, the deck of the whole scan. */
  deck: z.record(z.string(), z.unknown()),
  point: whole.nullable(),
  /** Of the beam's rows or energy table, which the deck only names. */
  beam_digest: z.string().nullable(),
  derived: z.custom<Derived>((value) => typeof value === 'object' && value !== null),
  /** In mc²; the tally holds the beam's energies as distances from it. */
  reference_energy: z.number(),
  /** Whether probe photons stand in for the hardest ones. Ritus 0.1 did not store it; see `hasProbes`. */
  probes: z.boolean().optional(),
  /** Of this point, with their ranges. Absent where Ritus 0.1 or 0.2 began the tally, which then keeps their bins. */
  histograms: z.record(z.string(), z.unknown()).optional(),
  warnings: z.array(z.string()),
  /** Empty for a run that was not cut. */
  shards: z.array(z.object({ index: whole, count: whole })),
  /** The primaries that this folder is to hold, and those of them that are in the tally. */
  assigned: spans,
  done: spans,
  engines: z.array(engineSchema),
  wall_s: z.number(),
  /** The particle writer's mark. */
  particles: z.record(z.string(), whole),
});

const section = z.object({
  name: z.string(),
  offset: whole,
  groups: whole,
  cells: whole,
  width: whole,
  exponent: z.int(),
});
const headerSchema = z.object({ record: recordSchema, sections: z.array(section) });

type StoredRecord = z.infer<typeof recordSchema>;
export type RunRecord = StoredRecord & { method: number };

export interface Saved {
  record: RunRecord;
  tally: Tally;
}

/** The tally must not change until the content is written. */
export function encodeSaved({ record, tally: { sections, words } }: Saved): Content {
  const header = Buffer.from(`${JSON.stringify({ format: FORMAT, version: 1, record, sections })}\n`);
  const body = Buffer.from(words.buffer, words.byteOffset, words.byteLength);
  return Readable.from([header, body]).pipe(createGzip({ level: 1, chunkSize: 2 ** 20 }));
}

/** The file that holds a folder's state. A checkpoint is newer than a tally beside it, which it is to replace. */
export function savedFileIn(folder: string): string | undefined {
  return [CHECKPOINT_FILE, TALLY_FILE].map((name) => join(folder, name)).find((path) => existsSync(path));
}

export const isFinished = (folder: string): boolean => savedFileIn(folder) === join(folder, TALLY_FILE);

function migrateRecord(stored: StoredRecord, path: string): RunRecord {
  const record = { method: FIRST_METHOD, ...stored };
  requireKnownMethod(record, path);
  if (record.method === METHOD && record.histograms) return record;
  return { ...record, deck: migrateDeck(record.deck, record.method), derived: migrateDerived(record.derived) };
}

/** Whatever release stored the file, this returns it in today's form. */
export async function readSaved(path: string): Promise<Saved> {
  const damaged = (why: string): InputError =>
    new InputError(`${path} is damaged (${why}). Restore it from a copy, or run that part anew with --overwrite.`);
  const packed = await readFile(path).catch((error) => {
    throw new InputError(`Cannot read ${path}: ${reasonFor(error)}.`);
  });
  const bytes = await promisify(gunzip)(packed, { chunkSize: 2 ** 20 }).catch((error) => {
    throw damaged(error.message);
  });
  const bodyStart = bytes.indexOf('\n') + 1;
  const { record, sections } = parseStored(bytes.toString('utf8', 0, bodyStart), path, FORMAT, headerSchema);
  const length = sections.reduce((sum, section) => sum + sectionWords(section), 0);
  if (bytes.length - bodyStart !== 4 * length) throw damaged('its tally has the wrong length');
  const words = new Uint32Array(length);
  bytes.copy(Buffer.from(words.buffer), 0, bodyStart);
  return { record: migrateRecord(record, path), tally: widenCounters({ sections, words }) };
}
