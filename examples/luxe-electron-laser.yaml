# A LUXE-like electron-laser run: 16.5 GeV bunches cross a 30 fs pulse at 17.2°.
# Shows the rare positrons per bunch (pairs are weighted automatically) and the gamma-ray profile,
# which is wider along the polarization.
name: LUXE-like electron-laser
laser:
  wavelength: 0.8 um
  energy: 1.2 J
  duration: 30 fs
  waist: 5 um
  polarization: linear
beam:
  species: electron
  particles: 2e4
  real_particles: 1.5e9
  energy: 16.5 GeV
  energy_spread: 0.1% rms
  width: 5 um rms
  length: 24 um rms
  normalized_emittance: 1.4 mm mrad
  collision_angle: 17.2 deg
physics:
  angles: resolved
  pairs: lcfa
histograms:
  photon_spectrum:
    species: photon
    x: { of: energy, scale: log, min: 1 MeV, max: 17 GeV, bins: 50 }
  positron_spectrum:
    species: positron
    x: { of: energy, min: 0 GeV, max: 16 GeV, bins: 32 }
  gamma_profile:
    species: photon
    weight: energy
    x: { of: theta_x, min: -0.3 mrad, max: 0.3 mrad, bins: 40 }
    y: { of: theta_y, min: -0.3 mrad, max: 0.3 mrad, bins: 40 }
