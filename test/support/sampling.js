// What the quick and the long tests of sampling share.

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { check } from '../../host/index.ts';
import { beamSampler } from '../../src/beam/sample.ts';
import truths from '../fixtures/rare-yields.json';
import { scratch } from '../particles/files.js';
import { RARE_DECKS } from './rare-decks.js';
import { expectWithin, MEV, plan, simulate } from './simulate.js';

export const PLAIN = { sampling: 'plain' };
export const FOCUS = { a0: 10, duration: '30 fs', waist: '3 um' };

/** The deck with its beam as a table, which runs along +z. `keep` may drop rows, given x and y in µm. */
export function fromTable(deck, rows, keep = () => true) {
  const { species = 'electron', collision_angle, offset, delay } = deck.beam;
  const { beam, lengthUnit } = plan({ ...deck, numerics: PLAIN });
  const sample = beamSampler({ ...beam, offset: [0, 0, 0], delay: 0 }, 7);
  const lines = Array.from({ length: rows }, (_, i) => {
    const { position, p } = sample([i, 0]);
    const turned = ([x, y, z], unit) => [-x * unit, y * unit, -z * unit];
    return [...turned(position, lengthUnit * 1e6), ...turned(p, MEV)];
  }).filter(([x, y]) => keep(x, y));
  const file = join(scratch(), 'beam.csv');
  writeFileSync(file, `x [um],y [um],z [um],px [MeV/c],py [MeV/c],pz [MeV/c]\n${lines.join('\n')}\n`);
  return JSON.parse(JSON.stringify({ ...deck, beam: { file, species, collision_angle, offset, delay } }));
}

const kinds = (warnings) => warnings.map((warning) => warning.replace(/\d[\d.e+-]*/g, '#'));

export async function expectSameFromTable(deck, chi) {
  const [generated, listed] = [plan(deck), await check(fromTable(deck, 5000))];
  expect(Math.abs(listed.derived.chi / generated.derived.chi - 1)).toBeLessThan(0.1);
  if (chi) expect(listed.derived.chi).toBeCloseTo(chi, 1);
  expect(kinds(listed.warnings)).toEqual(kinds(generated.warnings));
}

export async function expectTrueYields(name) {
  const deck = RARE_DECKS[name];
  const { species, warnings } = await simulate(deck, deck.beam.particles);
  for (const [kind, estimates] of Object.entries(truths[name])) {
    for (const [key, { value, error }] of Object.entries(estimates)) {
      expectWithin(species[kind][key], [value, error], 0, `${kind}.${key}`);
      expect(species[kind][key].error).toBeLessThan(0.07 * value);
    }
  }
  expect(JSON.stringify(species)).not.toContain('unreliable');
  expect(warnings).toEqual([]);
}
