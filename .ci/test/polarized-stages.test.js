// Polarized beams from files, in whole runs: `npx vitest run --root .ci`.

import { join } from 'node:path';
import { expect, test } from 'vitest';
import { check, run } from '../../host/index.ts';
import { saved, scratch } from '../../test/particles/files.js';
import { expectWithin } from '../../test/support/simulate.js';

test.each(['gpu', 'cpu'])("a row's repeats keep its Stokes vector (%s)", async (engine) => {
  // Only the few hard photons make pairs, and only they are polarized across the field.
  const rows = Array.from({ length: 1024 }, (_, row) => (row % 67 ? `${500 + row},1` : '5000,-1'));
  const deck = {
    laser: { a0: 12, duration: '5 fs' },
    beam: { file: saved(['energy [MeV],stokes_1', ...rows].join('\n')), species: 'photon' },
    physics: { emission: 'none', pairs: 'lcfa', polarization: true },
  };
  expect((await check(deck)).derived.sampling).not.toBe('plain');
  const [own, across, along] = await Promise.all(
    [undefined, [-1, 0, 0], [1, 0, 0]].map((stokes) => run({ ...deck, beam: { ...deck.beam, stokes } }, { engine })),
  );
  const pairs = ({ species }) => species.positron.per_primary.value;
  expect(pairs(own) / pairs(across)).toBeCloseTo(1, 1);
  expect(pairs(own) / pairs(along)).toBeGreaterThan(1.5);
  expectWithin(own.species.photon.mean_stokes_1, [1 - 32 / 1024]);
});

test('two stages through a file make the pairs and leave the photons that one run does', async () => {
  const first = { a0: 150, duration: '20 fs', polarization_angle: '10 deg' };
  const second = { ...first, polarization_angle: '80 deg', delay: '1 ps' };
  const aim = { species: 'photon', collision_angle: '25 deg' };
  const beam = { ...aim, energy: '1 GeV', particles: 2e4, stokes: [0.8, 0, 0.6] };
  const physics = { emission: 'none', pairs: 'lcfa', polarization: true };
  const out = scratch();
  const whole = await run({ laser: [first, second], beam, physics });
  const before = await run({ laser: first, beam, physics, output: { particles: { species: ['photon'] } } }, { out });
  const file = join(out, 'particles.h5');
  const staged = await run({
    laser: second,
    beam: { ...aim, file, placement: 'as-is' },
    physics,
    numerics: { seed: 7 },
  });
  for (const key of ['total', 'mean_stokes_1', 'mean_stokes_2', 'mean_stokes_3']) {
    const { value, error } = whole.species.photon[key];
    expectWithin(staged.species.photon[key], [value, error], 0, key);
  }
  const [all, ...parts] = [whole, before, staged].map(({ species }) => species.positron.total);
  expectWithin(all, [parts[0].value + parts[1].value, Math.hypot(parts[0].error, parts[1].error)]);
  const unpolarized = await run({
    laser: second,
    beam: { ...aim, file, placement: 'as-is', stokes: [0, 0, 0] },
    physics,
  });
  const [{ value, error }, without] = [staged, unpolarized].map(({ species }) => species.positron.total);
  expect(value - without.value).toBeGreaterThan(6 * error);
});
