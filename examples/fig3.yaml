# Fig. 3 of Di Piazza et al., Phys. Rev. A 99, 022125 (2019): 1 GeV electrons meet a focused 45 fs pulse head-on.
# Expect 6.20 photons per electron, or 8.64 with --set physics.emission=lcfa.
# For a first look, add --set beam.particles=1e5.
laser:
  wavelength: 0.8 um
  a0: 10.14               # the paper's 4.4e20 W/cm², which is an instantaneous peak
  duration: 45 fs         # FWHM of the intensity
  waist: 4 um             # 1/e² intensity radius
  polarization: linear
  envelope: gaussian
beam:
  species: electron
  particles: 1e8
  energy: 1 GeV
  energy_spread: 100 MeV fwhm
  width: 3 um fwhm
  length: 13 um fwhm
  divergence: 1 mrad fwhm
  collision_angle: 0 deg
physics:
  emission: improved-lcfa
  rho: 0.7
  recoil: quantum
  angles: collinear
  pairs: none
numerics:
  pusher: auto            # or leapfrog, the paper's own
  steps_per_period: auto
  seed: 0
histograms:
  photon_spectrum:
    species: photon
    x: { of: energy, scale: log, min: 1 keV, max: 1 GeV, bins: 60 }
