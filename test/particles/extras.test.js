// What particle files hold besides places and momenta, and what becomes of it where an earlier release began the file.

import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import h5wasm from 'h5wasm/node';
import { expect, test } from 'vitest';
import { merge, run } from '../../host/index.ts';
import { particlesIn, withoutExtras } from '../run/compare.js';
import { ON_CPU } from '../run/decks.js';
import { C, near, scratch } from './files.js';

const stored = (name) => fileURLToPath(new URL(`../fixtures/particles-0.2.0/${name}`, import.meta.url));

function inFile(folder, use) {
  const file = new h5wasm.File(join(folder, 'particles.h5'), 'r');
  try {
    return use(file);
  } finally {
    file.close();
  }
}
const column = (folder, path) => inFile(folder, (file) => [...file.get(path).value]);

test.each(['gpu', 'cpu'])('chi, photon counts and spins are those that were tallied (%s)', async (engine) => {
  const out = scratch();
  const bins = { min: 0, max: 1, bins: 5 };
  const { histograms, species, primaries } = await run(
    {
      laser: { a0: 20, duration: '5 fs' },
      beam: { energy: '5 GeV', particles: 200, collision_angle: '30 deg', spin: [0.6, 0, -0.8] },
      physics: { polarization: true, spin: true },
      histograms: { chi: { species: 'photon', x: { of: 'chi', ...bins } } },
      output: { particles: {} },
    },
    { engine, out },
  );
  const of = (path) => column(out, `data/0/particles/${path}`);
  const chis = of('photon/birthChi');
  const counts = histograms.chi.values.map((_, bin) => chis.filter((chi) => Math.floor(5 * chi) === bin).length);
  expect(counts).toEqual(histograms.chi.values.map((value) => Math.round(value * primaries)));
  expect(counts[2]).toBeGreaterThan(5);
  const parents = of('photon/parentId');
  expect(of('electron/photonsEmitted')).toEqual(
    of('electron/id').map((id) => parents.filter((one) => one === id).length),
  );
  const mean = (path) => of(path).reduce((sum, value, _, all) => sum + value / all.length, 0);
  for (const [i, axis] of [...'xyz'].entries()) {
    expect(mean(`electron/spin/${axis}`)).toBeCloseTo(species.electron[`mean_spin_${axis}`].value, 5);
    expect(mean(`photon/stokes/s${i + 1}`)).toBeCloseTo(species.photon[`mean_stokes_${i + 1}`].value, 5);
  }
});

test.each(['gpu', 'cpu'])(
  'births are written where a histogram asks for them, in both layouts (%s)',
  async (engine) => {
    const [out, other] = [scratch(), scratch()];
    const deck = {
      laser: { a0: 20, duration: '5 fs', waist: '3 um' },
      beam: { energy: '5 GeV', particles: 200, collision_angle: '30 deg', width: '1 um rms', offset: { x: '1 um' } },
      histograms: {
        place: { species: 'photon', x: { of: 'birth_x' }, y: { of: 'birth_t' } },
        field: { species: 'photon', x: { of: 'birth_a0' } },
      },
    };
    const { histograms } = await run({ ...deck, output: { particles: {} } }, { engine, out });
    const of = (path) => column(out, `data/0/particles/photon/${path}`);
    const weights = of('weighting');
    const mean = (path) =>
      of(path).reduce((sum, value, i) => sum + value * weights[i], 0) / weights.reduce((a, b) => a + b);
    const [place, field] = [histograms.place.axes, histograms.field.axes];
    expect([1e6 * mean('birthPosition/x'), 1e15 * mean('birthTime'), mean('birthA0')]).toEqual(
      near([place[0].mean.value, place[1].mean.value, field[0].mean.value], 3),
    );
    expect(inFile(out, (file) => file.get('data/0/particles/electron').keys())).not.toContain('birthA0');
    if (engine === 'gpu') return;
    await run({ ...deck, output: { particles: { format: 'ptarmigan', units: 'hep' } } }, { engine, out: other });
    const events = column(other, 'final-state/photon/position_at_creation');
    expect(events.map(([ct]) => ct / C / 1e3 / 1e-15)).toEqual(near(of('birthTime').map((time) => time / 1e-15)));
    expect(events.map(([, , , z]) => 1e3 * z)).toEqual(near(of('birthPosition/z').map((z) => 1e6 * z)));
  },
);

function expectBare(folder) {
  const [version, reason] = inFile(folder, ({ attrs }) => [attrs.ritusFormatVersion.value, attrs.ritusOmitted.value]);
  expect([version, reason]).toEqual([1, expect.stringMatching(/Ritus 0.2 or earlier/)]);
}

test('a run that 0.2.0 began is finished whole, without the columns that it lacks', async () => {
  const [out, whole] = [scratch(), scratch()];
  cpSync(stored('unfinished'), out, { recursive: true });
  await run(stored('deck.yaml'), { ...ON_CPU, out, resume: true });
  await run(stored('deck.yaml'), { ...ON_CPU, out: whole });
  const now = await particlesIn(whole);
  expect(Object.keys(now)).toContain('data/0/particles/photon/birthChi');
  expect(await particlesIn(out)).toEqual(withoutExtras(now));
  expectBare(out);
});

test('so is the merge of a shard of 0.2.0 with a new one', async () => {
  const [shard, merged, whole] = [scratch(), scratch(), scratch()];
  const options = { ...ON_CPU, set: ['output.particles.format=ptarmigan'] };
  await run(stored('deck.yaml'), { ...options, out: shard, shard: '1/2' });
  await merge([shard, stored('shard-0')], { out: merged });
  await run(stored('deck.yaml'), { ...options, out: whole });
  for (const name of ['momentum', 'id']) {
    expect(column(merged, `final-state/photon/${name}`)).toEqual(column(whole, `final-state/photon/${name}`));
  }
  const names = (folder) => inFile(folder, (file) => file.get('final-state/photon').keys());
  expect(names(shard)).toEqual([...names(merged), 'parent_chi'].sort());
  expectBare(merged);
});
