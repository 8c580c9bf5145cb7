# Vacuum birefringence: photons polarized at 45 degrees to a laser leave it elliptically polarized.
# Expect the third Stokes parameter to grow with the energy, to 0.128 at 500 MeV.
name: Vacuum birefringence
laser:
  wavelength: 0.8 um
  a0: 60
  duration: 60 fs
beam:
  species: photon
  particles: 2e4
  spectrum: { formula: 1, min: 10 MeV, max: 500 MeV }
  stokes: [0, 1, 0]
physics:
  emission: none
  pairs: lcfa
  polarization: true
histograms:
  ellipticity:
    species: photon
    x: { of: energy, min: 0 MeV, max: 500 MeV, bins: 20 }
    mean_of: stokes_3
