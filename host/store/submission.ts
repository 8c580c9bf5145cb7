// What `ritus submit` keeps in an output folder. Both jobs start there, and these paths are relative to it.

import { existsSync } from 'node:fs';
import { join } from 'node:path';

export const SLURM_FOLDER = 'slurm';
export const SHARDS_FOLDER = 'shards';
export const DECK_FILE = 'deck.json';
export const ARRAY_SCRIPT = 'array.sh';
export const MERGE_SCRIPT = 'merge.sh';

/** A merge job may yet write to such a folder. */
export const isSubmitted = (out: string): boolean => existsSync(join(out, SLURM_FOLDER, MERGE_SCRIPT));
