# A LUXE-like run at a0 = 1, where the LCFA fails: 16.5 GeV bunches cross a widely focused pulse at 17.2°.
# Shows the Compton edges in the spectra of photons and electrons, and the very rare positrons.
name: LUXE-like, a0 = 1
laser:
  wavelength: 0.8 um
  a0: 1
  duration: 30 fs
  waist: 25 um
  polarization: circular
beam:
  species: electron
  particles: 2e5
  real_particles: 1.5e9
  energy: 16.5 GeV
  energy_spread: 0.1% rms
  width: 5 um rms
  length: 24 um rms
  normalized_emittance: 1.4 mm mrad
  collision_angle: 17.2 deg
physics:
  emission: lma
  pairs: lma
histograms:
  photon_spectrum:
    species: photon
    x: { of: energy, min: 0 GeV, max: 10 GeV, bins: 100 }
  electron_spectrum:
    species: electron
    x: { of: energy, min: 6 GeV, max: 16 GeV, bins: 100 }
  harmonics:                # each is a curve of its own in angle and energy
    species: photon
    x: { of: energy, min: 0 GeV, max: 10 GeV, bins: 50 }
    y: { of: theta, min: 0 mrad, max: 0.15 mrad, bins: 50 }
