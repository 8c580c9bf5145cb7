# A LUXE-like photon-laser run: bremsstrahlung of 16.5 GeV electrons makes Breit-Wheeler pairs.
# Shows a beam whose spectrum is a formula, and the next-to-leading-order pair rate.
name: LUXE-like photon-laser
laser:
  wavelength: 0.8 um
  a0: 10
  duration: 30 fs
  waist: 5 um
beam:
  species: photon
  particles: 5e4
  real_particles: 1e4       # in the range and radius below
  spectrum:                 # thin-target bremsstrahlung, with complete screening
    constants:
      y: E / (16.5 GeV)
    formula: (4/3 - 4/3*y + y^2) / E
    min: 2 GeV              # softer photons make next to no pairs
    max: 16.5 GeV
  radius: 10 um
  length: 24 um rms
  collision_angle: 17.2 deg
physics:
  pairs: nlo
histograms:
  positron_spectrum:
    species: positron
    x: { of: energy, min: 0 GeV, max: 16 GeV, bins: 32 }
  chi_at_creation:
    species: positron
    x: { of: chi, min: 0, max: 2, bins: 40 }
