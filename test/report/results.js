// Made-up results, for reports that need no run.

const estimate = (value, error = value / 100) => ({ value, error });

const species = (count, energy) => ({
  per_primary: estimate(count, count === 1 ? 0 : count / 100),
  total: estimate(count * 1e9),
  energy_per_primary_mev: estimate(count * energy),
  mean_energy_mev: estimate(energy),
  std_energy_mev: estimate(energy / 8),
});

export function axis(of, unit, scale, min, max, bins) {
  const edge = (_, at) => (scale === 'log' ? min * (max / min) ** (at / bins) : min + ((max - min) * at) / bins);
  return { of, unit, scale, edges: Array.from({ length: bins + 1 }, edge) };
}

/** `content` gives a bin's value from its centres. */
export function histogram(axes, content, kind = 'photon') {
  const [xs, ys = [0]] = axes.map(({ edges }) => edges.slice(1).map((edge, at) => (edge + edges[at]) / 2));
  const values = xs.flatMap((x) => ys.map((y) => content(x, y)));
  const errors = values.map((value) => Math.sqrt(value / 1e4));
  return { species: kind, weight: 'count', axes, values, errors, underflow: 0, overflow: 0 };
}

export function result({ a0 = 10, histograms = {}, warnings = [], deck = {}, adapter = 'llvmpipe' } = {}) {
  const spectrum = (energy) => (energy < 900 ? 0.01 * a0 * Math.cbrt(energy) * Math.exp(-energy / (8 * a0)) : 0);
  return {
    format: 'ritus-result',
    version: 1,
    deck: { laser: { wavelength: '0.8 um', a0 }, beam: { energy: '1 GeV' }, ...deck },
    engine: { kind: 'gpu', adapter, software: true },
    primaries: 10000,
    derived: {
      a0: [a0],
      chi: a0 / 84,
      steps_per_period: 50,
      steps_per_particle: 2000,
      lcfa_threshold_mev: 300 / a0 ** 2,
      pair_weight: 1,
    },
    species: { photon: species(0.62 * a0, 2.4 * a0), electron: species(1, 1000 - a0 ** 2), positron: species(0, 0) },
    histograms: { photon_spectrum: histogram([axis('energy', 'MeV', 'log', 1e-3, 1e3, 60)], spectrum), ...histograms },
    counts: {},
    timing: { wall_s: 1.234, particle_steps: 1e7 },
    warnings,
  };
}
