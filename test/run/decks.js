// Decks that run in moments, and folders to run them in.

import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';

export const smallDeck = (more = {}) => ({
  laser: { a0: 10, duration: '5 fs' },
  beam: { particles: 300, energy: '5 GeV', energy_spread: '100 MeV rms' },
  numerics: { steps_per_period: 20 },
  ...more,
});

export const showerDeck = (more = {}) =>
  smallDeck({
    laser: { a0: 40, duration: '5 fs' },
    beam: { particles: 300, energy: '20 GeV' },
    physics: { pairs: 'lcfa' },
    ...more,
  });

export const ON_CPU = { engine: 'cpu', threads: 1 };

export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'ritus-run-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** The contents of a folder's files, by name. */
export const snapshot = (folder) =>
  Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'base64')]));

/** Options that cancel a run once it has counted some primaries. */
export function stopEarly(after = 0) {
  const controller = new AbortController();
  return {
    signal: controller.signal,
    onProgress: ({ done }) => done > after && controller.abort(new Error('stopped')),
  };
}
