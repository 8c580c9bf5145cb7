# Circularly polarized photons make pairs, and pass their helicity to the lepton that takes most of the energy.
# Expect 0.26 positrons per photon, with a mean helicity of 0.45 that passes 0.9 above 7.5 GeV.
name: Polarized positrons
laser:
  wavelength: 0.8 um
  a0: 40
  duration: 8 fs
beam:
  species: photon
  particles: 5e4
  energy: 10 GeV
  stokes: [0, 0, 1]
physics:
  pairs: lcfa
  polarization: true
  spin: true
histograms:
  positron_spectrum:
    species: positron
    x: { of: energy, min: 0 GeV, max: 10 GeV, bins: 25 }
  positron_helicity:
    species: positron
    x: { of: energy, min: 0 GeV, max: 10 GeV, bins: 25 }
    mean_of: helicity
