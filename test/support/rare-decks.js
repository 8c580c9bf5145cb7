// Decks whose pairs come from a tiny part of the beam.

const spectrum = { formula: 'exp(-E / 300 MeV)', min: '10 MeV', max: '10 GeV' };
const steep = (species) => ({
  laser: { a0: 10, duration: '25 fs', waist: '3 um' },
  beam: { species, particles: 1e4, spectrum },
  physics: { pairs: 'lcfa' },
});

export const RARE_DECKS = {
  'steep-photons': steep('photon'),
  'steep-electrons': steep('electron'),
  'wide-beam': {
    laser: { a0: 10, duration: '60 fs', waist: '2.5 um' },
    beam: {
      particles: 5e4,
      charge: '1 nC',
      energy: '10 GeV',
      width: '35 um rms',
      length: '50 um rms',
      collision_angle: '30 deg',
    },
    physics: { pairs: 'lcfa' },
  },
};

/** How an estimate stands to the truth. */
export const verdict = ({ value, error, unreliable }, truth) =>
  unreliable ? 'marked' : Math.abs(value - truth.value) <= 2 * error ? 'within' : 'outside';
