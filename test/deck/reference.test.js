import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { z } from 'zod';
import { loadDeck } from '../../host/load/deck.ts';
import { prepare } from '../../host/load/prepare.ts';
import { jsonSchema, referencePage } from './reference.js';

const schema = jsonSchema();
const editor = z.fromJSONSchema(schema);
const editorAccepts = (deck) => editor.safeParse(deck).success;

test('deck.schema.json and the deck reference are current (npm run schema)', async () => {
  await expect(`${JSON.stringify(schema, null, 1)}\n`).toMatchFileSnapshot('../../deck.schema.json');
  await expect(referencePage(schema)).toMatchFileSnapshot('../../docs/deck-reference.md');
  expect(referencePage(schema)).not.toMatch(/undefined|a mapping|\d\.\d{6}/);
});

test('the JSON Schema catches the common slips', () => {
  const deck = (beam) => ({ laser: { a0: 5, duration: '5 fs' }, beam: { energy: '1 GeV', ...beam } });
  expect(editorAccepts(deck({ width: '3 um rms' }))).toBe(true);
  for (const slip of [{ widht: '3 um rms' }, { width: '3 um' }, { energy: 1000 }, { species: 'muon' }]) {
    expect(editorAccepts(deck(slip)), JSON.stringify(slip)).toBe(false);
  }
});

describe.each(readdirSync('examples').filter((name) => name.endsWith('.yaml')))('examples/%s', (name) => {
  const path = `examples/${name}`;

  test('fits the JSON Schema, as written and as resolved', async () => {
    expect(editorAccepts(parse(readFileSync(path, 'utf8'), { merge: true }))).toBe(true);
    expect(editorAccepts((await loadDeck(path)).deck)).toBe(true);
  });

  test('plans, and its resolved deck repeats it', async () => {
    const loaded = await loadDeck(path);
    const again = await loadDeck(JSON.parse(JSON.stringify(loaded.deck)));
    const decksOf = (one) => [one.deck, ...one.points.map((point) => point.loaded.deck)];
    expect(decksOf(again)).toEqual(decksOf(loaded));
    expect((await prepare(loaded)).problem.derived.chi).toBeGreaterThan(0);
  });
});
