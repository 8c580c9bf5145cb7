# Electrons of positive helicity radiate photons that are polarized along the laser, and circularly at the hard end.
# Expect mean Stokes parameters of 0.51, 0 and 0.15, with the third passing 0.9 above 8 GeV.
name: Polarized gamma rays
laser:
  wavelength: 0.8 um
  a0: 30
  duration: 10 fs
beam:
  particles: 2e4
  energy: 10 GeV
  spin: [0, 0, -1]
physics:
  polarization: true
  spin: true
  pairs: lcfa
histograms:
  linear_polarization:
    species: photon
    x: { of: energy, min: 0 GeV, max: 10 GeV, bins: 25 }
    mean_of: stokes_1
  circular_polarization:
    species: photon
    x: { of: energy, min: 0 GeV, max: 10 GeV, bins: 25 }
    mean_of: stokes_3
  electron_helicity:
    species: electron
    x: { of: energy, min: 0 GeV, max: 10 GeV, bins: 25 }
    mean_of: helicity
