import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect } from 'vitest';
import { InputError } from '../../src/errors.ts';

export const BASE = { laser: { a0: 10, duration: '30 fs' }, beam: { energy: '1 GeV' } };
export const BASE_TEXT = 'laser:\n  a0: 10\n  duration: 30 fs\nbeam:\n  energy: 1 GeV\n';

/** A scratch folder for this test file, and a function that writes a file there and gives its path. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), 'ritus-deck-'));
  afterAll(() => rmSync(folder, { recursive: true }));
  const write = (name, content) => {
    writeFileSync(join(folder, name), content);
    return join(folder, name);
  };
  return { folder, write };
}

/** The message of the InputError that `work` must end in. */
export async function refusal(work) {
  const error = await Promise.resolve()
    .then(work)
    .then(
      () => null,
      (thrown) => thrown,
    );
  expect(error).toBeInstanceOf(InputError);
  return error.message;
}

export function expectNear(actual, expected, tolerance = 1e-12) {
  expect(Math.abs(actual - expected), `${actual} against ${expected}`).toBeLessThanOrEqual(
    tolerance * Math.abs(expected),
  );
}
