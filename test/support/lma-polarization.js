// Whole runs with the LMA and polarization, against test/fixtures/lma-pulses.json.

import { expectWithin, planeWave } from './simulate.js';

const deckOf = ({ a0, fwhm_fs, energy_gev, polarization }, { laser, ...rest }) =>
  planeWave(a0, `${fwhm_fs} fs`, `${energy_gev} GeV`, {
    ...rest,
    laser: { polarization, ...laser },
    numerics: { sampling: 'plain' },
  });

/** The laser's own polarization as a beam along −z has it: b₂ is −y, and `helicity: 1` is a negative helicity. */
function laserStokes({ polarization }, { polarization_angle: angle = '0 deg', helicity = 1 } = {}) {
  const twice = (Number.parseFloat(angle) * Math.PI) / 90;
  return polarization === 'linear' ? [Math.cos(twice), -Math.sin(twice), 0] : [0, 0, -helicity];
}

/** At a crossing angle, the energy that gives the head-on η. */
function crossing({ energy_gev }, { beam }) {
  const lag = (1 + Math.cos((Number.parseFloat(beam?.collision_angle ?? 0) * Math.PI) / 180)) / 2;
  return { ...beam, energy: `${energy_gev / lag} GeV` };
}

export const emissionDeck = (reference, changes = {}) =>
  deckOf(reference, {
    ...changes,
    beam: crossing(reference, changes),
    physics: { emission: 'lma', recoil: 'none', polarization: true },
  });

/** The reference's mean is over the harmonics' photons. Those of the envelope have no mean polarization. */
export function expectedStokes(reference, { laser } = {}) {
  const { lma, hybrid, hybrid_envelope: all } = reference.total;
  const mean = (reference.mean_stokes.lma * lma) / (lma + all - hybrid);
  return laserStokes(reference, laser).map((part) => part * mean);
}

export function expectStokes({ species }, expected, allowance) {
  for (const [i, value] of expected.entries()) {
    expectWithin(species.photon[`mean_stokes_${i + 1}`], [value], allowance, `S${i + 1}`);
  }
}

/** `state` is 1 for the laser's own polarization, and −1 for the opposite. */
export const pairDeck = (reference, state, changes = {}) =>
  deckOf(reference, {
    ...changes,
    beam: {
      ...crossing(reference, changes),
      species: 'photon',
      stokes: laserStokes(reference, changes.laser).map((part) => state * part),
    },
    physics: { emission: 'none', pairs: 'lma', polarization: true },
  });

export const expectedPairs = ({ lma_polarized: totals }, state) =>
  -Math.expm1(-(state > 0 ? (totals.parallel ?? totals.same) : (totals.perpendicular ?? totals.opposite)));
