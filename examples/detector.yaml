# What the detectors behind a collision see. Ranges that are left out are chosen from the deck.
name: Gamma profiler and spectrometer
laser:
  a0: 10
  duration: 30 fs
  waist: 5 um
beam:
  particles: 1e5
  charge: 100 pC
  energy: 2 GeV
  energy_spread: 1% rms
  width: 2 um rms
  divergence: 0.3 mrad rms
physics:
  angles: resolved
histograms:
  profiler:                 # the rms of x and y is the size of the spot
    species: photon
    weight: energy
    where: { energy: { min: 1 MeV } }
    screen: 3 m
    x: { of: x }
    y: { of: y }
  divergence: { species: photon, weight: energy, x: { of: theta_x } }
  spectrometer:             # behind an aperture of 2 mm radius
    species: photon
    screen: 3 m
    where: { r: { max: 2 mm } }
    x: { of: energy, scale: log, min: 1 MeV }
  field_at_emission:        # with the photons' mean energy in each bin
    species: photon
    x: { of: birth_a0, bins: 25 }
    mean_of: energy
  emissions: { species: electron, x: { of: photons_per_primary } }
