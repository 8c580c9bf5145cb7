# Fig. 2b of Di Piazza et al., Phys. Rev. A 99, 022125 (2019): a 10 GeV electron in a 10 fs plane wave.
# `ritus run` gives 0.290 photons per electron; `ritus theory` gives the exact 0.285.
laser:
  wavelength: 0.8 um
  a0: 3 # the paper's 4e19 W/cm², rounded as it does
  duration: 10 fs
beam:
  particles: 1e6
  energy: 10 GeV
physics:
  recoil: none # the exact result is of first order: no photon changes the next
histograms:
  photon_spectrum:
    species: photon
    x: { of: light_front_fraction, scale: log, min: 1e-5, max: 1, bins: 35 }
