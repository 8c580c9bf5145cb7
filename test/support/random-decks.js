// Seeded random collisions, and how far the automatic pushers are from a converged leapfrog on them.

import { randomWords, uniform } from '../../dist/src/physics/random.js';

const ANGLE_BINS = 400;

/** The same deck for the same index: a0 from 1 to 500, 20 MeV to 50 GeV, any envelope, polarization and angle. */
export function randomDeck(index) {
  let draws = 0;
  const random = () => uniform(randomWords(2019, [index, 0], 0, draws++)[0]);
  const between = (low, high) => Number((low + (high - low) * random()).toPrecision(3));
  const logBetween = (low, high) => Number((low * (high / low) ** random()).toPrecision(3));
  const pick = (...options) => options[Math.floor(random() * options.length)];

  const a0 = logBetween(1, 500);
  const energy = logBetween(20, 5e4);
  const cycles = logBetween(2, 12);
  const waist = random() < 0.8 ? logBetween(1.6, 6) : null;
  const angle = pick(0, 0, between(0, 45), between(45, 120));
  const chi = 6e-6 * a0 * energy * (1 + Math.cos((angle * Math.PI) / 180));
  const pairs = chi > 1 && random() < 0.7;
  const rayleigh = waist && (Math.PI * waist ** 2) / 0.8;
  return {
    laser: {
      a0,
      duration: `${(cycles * 2.6685).toPrecision(3)} fs`,
      envelope: pick('gaussian', 'gaussian', 'cos2', 'flattop'),
      polarization: pick('linear', 'linear', 'circular'),
      polarization_angle: `${pick(0, 90, between(0, 180))} deg`,
      carrier_phase: `${between(0, 360)} deg`,
      chirp: pick(0, 0, between(-0.012, 0.012) / cycles),
      ...(waist && { waist: `${waist} um` }),
      ...(waist && angle < 20 && { focus: ['0 um', '0 um', `${pick(0, between(-1.5, 1.5)) * rayleigh} um`] }),
    },
    beam: {
      species: pick('electron', 'electron', 'positron', pairs ? 'photon' : 'electron'),
      energy: `${energy} MeV`,
      collision_angle: `${angle} deg`,
      ...(waist && { width: `${between(0.1, 0.6) * waist} um rms`, offset: { y: `${pick(0, 0.5) * waist} um` } }),
    },
    physics: {
      emission: pick('improved-lcfa', 'improved-lcfa', 'improved-lcfa', 'lcfa', 'plane-wave-lcfa'),
      recoil: pairs ? 'quantum' : pick('quantum', 'quantum', 'quantum', 'none', 'gaunt'),
      angles: pick('collinear', 'resolved'),
      pairs: pairs ? 'lcfa' : 'none',
    },
  };
}

/** Angles on a log scale, from which the rms follows without a list of particles; and the photons' spectrum. */
export function withHistograms(deck) {
  const theta = { of: 'theta', scale: 'log', min: '1e-7 rad', max: '3.2 rad', bins: ANGLE_BINS };
  const energy = Number.parseFloat(deck.beam.energy);
  const spectrum = { of: 'energy', scale: 'log', min: `${1e-7 * energy} MeV`, max: `${energy} MeV`, bins: 28 };
  const lepton = deck.beam.species === 'photon' ? 'positron' : deck.beam.species;
  return {
    ...deck,
    histograms: {
      photon: { species: 'photon', x: theta },
      lepton: { species: lepton, x: theta },
      spectrum: { species: 'photon', x: spectrum },
    },
  };
}

/** In mrad. The error allows for one primary's particles lying in many bins at once. */
function rmsAngle({ axes: [{ edges }], values, errors, underflow }) {
  const total = values.reduce((sum, value) => sum + value, underflow);
  const squares = values.map((_, i) => edges[i] * edges[i + 1]);
  const mean = values.reduce((sum, value, i) => sum + value * squares[i], 0) / total;
  const scatter = Math.hypot(...errors.map((error, i) => error * (squares[i] - mean))) / total;
  return { value: Math.sqrt(mean), error: scatter / Math.sqrt(mean) };
}

/** Each quantity's relative difference and error, and how much of its tolerance, 3σ and an allowance, that uses. */
export function differences(auto, leapfrog) {
  const rows = [];
  const compare = (name, a, b, allowance, sigmas = 3) => {
    if (!(a.value > 0 && b.value > 0)) return;
    const [miss, error] = [a.value / b.value - 1, Math.hypot(a.error, b.error) / b.value];
    rows.push({ name, miss, error, used: Math.abs(miss) / (sigmas * error + allowance) });
  };
  for (const [name, species] of Object.entries(leapfrog.species)) {
    for (const key of ['per_primary', 'mean_energy_mev']) {
      compare(`${name}.${key}`, auto.species[name][key], species[key], 0.003);
    }
  }
  for (const name of ['photon', 'lepton']) {
    const [a, b] = [auto, leapfrog].map(({ histograms }) => rmsAngle(histograms[name]));
    // Below this nothing turns the particles, and the leapfrog shows its own error.
    if (b.value > 2e-3) compare(`${name} rms angle`, a, b, 0.01);
  }
  const [a, b] = [auto, leapfrog].map(({ histograms }) => histograms.spectrum);
  for (const [i, value] of b.values.entries()) {
    // Four sigma, as there are a thousand bins in all.
    const bins = [a, b].map(({ values, errors }) => ({ value: values[i], error: errors[i] }));
    if (b.errors[i] < 0.15 * value) compare(`spectrum bin ${i}`, ...bins, 0.003, 4);
  }
  return rows;
}
