import { mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadDeck } from '../../host/load/deck.ts';
import { ritus } from './spawn.js';

const folder = () => mkdtempSync(join(tmpdir(), 'ritus-init-'));

test('the starting deck runs with no warning, and holds with all its optional lines too', async () => {
  const cwd = folder();
  expect((await ritus(['init'], { cwd })).stdout).toMatch(/ritus run deck.yaml/);
  const { species, warnings } = JSON.parse((await ritus(['run', 'deck.yaml', '--json'], { cwd })).stdout);
  expect(warnings).toEqual([]);
  expect(species.photon.per_primary.error).toBeLessThan(0.01 * species.photon.per_primary.value);
  const text = readFileSync(join(cwd, 'deck.yaml'), 'utf8');
  writeFileSync(join(cwd, 'all.yaml'), text.replace(/^( *)# (?= *[a-z_]+:)/gm, '$1'));
  const { deck } = await loadDeck(join(cwd, 'all.yaml'));
  expect(deck).toMatchObject({ laser: { gdd: '300 fs^2' }, output: { particles: {} } });
});

test('an example is copied to a new file only, and a wrong name lists them', async () => {
  const cwd = folder();
  await ritus(['init', 'Shower.yaml', '--out', 'my decks/a.yaml'], { cwd });
  const [again, wrong, inFolder] = await Promise.all([
    ritus(['init', '--out', 'my decks/a.yaml'], { cwd }),
    ritus(['init', '../package'], { cwd }),
    ritus(['init', '--out', 'my decks'], { cwd }),
    ritus(['init', 'paper/fig2b'], { cwd }),
  ]);
  expect(inFolder).toMatchObject({ status: 2, stderr: expect.stringMatching(/not of a folder/) });
  expect(readFileSync(join(cwd, 'fig2b.yaml'), 'utf8')).toBe(readFileSync('examples/paper/fig2b.yaml', 'utf8'));
  expect(again).toMatchObject({ status: 2, stderr: expect.stringMatching(/exists already.*--out/) });
  expect(readFileSync(join(cwd, 'my decks/a.yaml'), 'utf8')).toBe(readFileSync('examples/shower.yaml', 'utf8'));
  expect(wrong).toMatchObject({ status: 2, stderr: expect.stringMatching(/\n +magnet +Synchrotron/) });
});
