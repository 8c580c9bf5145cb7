// Polarization and spin against equations that are integrated directly: `npx vitest run --root .ci`.

import { expect, test } from 'vitest';
import { ALPHA } from '../../src/constants.ts';
import { bessels } from '../../src/physics/bessel.ts';
import { retardanceAt } from '../../src/physics/birefringence.ts';
import { summarise } from '../../src/results/findings.ts';
import { kineticMeans } from '../../test/support/kinetics.js';
import { gridFor, planWithFiles, ringBeam, scratchFolder, writeLaser } from '../../test/support/laser-files.js';
import { BOTH, meansOf } from '../../test/support/polarization.js';
import { expectWithin, GPU, MEV, onBothEngines, withEngine } from '../../test/support/simulate.js';

const inScratch = scratchFolder();
const spin = [0.6, 0.64, -0.48];
const RADIATING = { ...BOTH, emission: 'lcfa', recoil: 'none' };
const SILENT = { spin: true, emission: 'none' };
const circular = (a0, duration, rest) => ({ a0, duration, polarization: 'circular', ...rest });

function expectKinetic(findings) {
  const found = meansOf(findings);
  for (const [key, expected] of Object.entries(kineticMeans(findings.problem, 6000))) {
    const { value, error } = found[key];
    expect(Math.abs(value - expected), `${key}: ${value} against ${expected}`).toBeLessThan(4 * error + 2e-4);
  }
}

const DECKS = {
  'a short linear wave': {
    laser: { a0: 100, duration: '4 fs', polarization_angle: '25 deg' },
    beam: { energy: '2 GeV', collision_angle: '35 deg' },
  },
  'a dispersed circular wave': {
    laser: circular(80, '5 fs', { gdd: '12 fs^2', tod: '60 fs^3' }),
    beam: { species: 'positron', energy: '300 MeV', collision_angle: '20 deg' },
  },
  'an elliptical focus': {
    laser: { a0: 60, duration: '15 fs', waist: { x: '3 um', y: '6 um' } },
    beam: { energy: '1 GeV', collision_angle: '15 deg', offset: { x: '1 um', y: '2 um' } },
  },
  'two lasers with a gap': {
    laser: [{ a0: 60, duration: '2 fs' }, circular(80, '5 fs', { delay: '100 fs', direction: [0.3, 0.4, 1] })],
    beam: { energy: '1 GeV' },
  },
  'a wave with friction, and no emission': {
    laser: circular(100, '15 fs'),
    beam: { energy: '1 GeV', collision_angle: '30 deg' },
    physics: { ...SILENT, recoil: 'landau-lifshitz' },
  },
  'a Wien filter': {
    fields: { electric: ['-2.6 MV/m', '0 V/m', '0 V/m'], magnetic: ['0 T', '0.01 T', '0 T'], duration: '5 ns' },
    beam: { energy: '1.022 MeV' },
    physics: SILENT,
  },
};

test.each(Object.keys(DECKS))('the means follow the kinetic equations in %s', async (name) => {
  const deck = { physics: RADIATING, histograms: {}, ...DECKS[name], beam: { spin, ...DECKS[name].beam } };
  const [gpu] = await onBothEngines(deck, ...(deck.physics.emission === 'none' ? [16, 16] : [3e4, 30]));
  expectKinetic(gpu);
});

test('the means follow the kinetic equations in an elliptically polarized ring, from a file', async () => {
  const [waist, fwhm] = [5e-6, 20e-15];
  const layout = { ...gridFor([waist], fwhm), modes: 2, polarization: [0.8, 0, 0, 0.6] };
  const file = writeLaser(inScratch('ring.h5'), ringBeam({ a0: 80, fwhm, waist, z: 0 }), layout);
  const beam = { spin, energy: '1 GeV', collision_angle: '10 deg', offset: { x: '2 um', y: '3 um' } };
  const problem = await planWithFiles({ laser: { file }, beam, physics: RADIATING, histograms: {} });
  expect(problem.pushing).toBe('averaged');
  const { tally } = await withEngine(problem, GPU, (engine) => engine.run({ first: 0, count: 1e4 }));
  expectKinetic({ ...summarise(problem, tally), problem });
});

test("emitted photons gain a second laser's retardance, though most meet no candidate point", async () => {
  const [gamma, step] = [2000 / MEV, 0.17];
  const laser = [
    { a0: 40, duration: '10 fs' },
    { a0: 60, duration: '20 fs', delay: '300 fs', polarization_angle: '45 deg' },
  ];
  const physics = { emission: 'lcfa', recoil: 'none', polarization: true };
  const [{ problem, species }] = await onBothEngines(
    { laser, beam: { energy: '2 GeV' }, physics, histograms: {} },
    4e4,
    30,
  );
  expect(problem.retardancePoints.perRadian).toBeLessThan(10);

  // Head-on, χ is 2τ_C·energy·|A′|, and a radian of phase takes half a unit of time.
  const [emitting, retarding] = problem.frame.pulses.map(({ a0, edge, envelope: { decay } }) =>
    Array.from({ length: Math.ceil((2 * edge) / step) }, (_, i) => {
      const phase = i * step - edge;
      const slope = Math.exp(-decay * phase * phase) * (Math.cos(phase) - 2 * decay * phase * Math.sin(phase));
      return 2 * problem.comptonTime * gamma * a0 * Math.abs(slope);
    }),
  );
  const perPoint = (ALPHA * step) / (2 * problem.comptonTime * gamma);
  let helicity = 0;
  for (let logU = -9; logU < 4; logU += 0.3) {
    const u = Math.exp(logU);
    const s = u / (1 + u);
    const delta = retarding.reduce((sum, chi) => sum + (perPoint * retardanceAt(s * chi)) / s, 0);
    const linear = emitting.reduce((sum, chi) => sum + (u < 50 * chi ? bessels(u / (1.5 * chi)).k23 : 0), 0);
    helicity += (0.3 * s * (1 - s) * perPoint * linear * Math.sin(delta)) / (Math.sqrt(3) * Math.PI);
  }
  expectWithin(species.photon.mean_stokes_3, [helicity / species.photon.per_primary.value]);
});
