# A QED shower at χ near 6: photons make pairs, which radiate in turn.
# Expect about 24 photons and 0.36 positrons per electron.
name: Shower
laser:
  wavelength: 0.8 um
  a0: 50
  duration: 20 fs
beam:
  particles: 5000
  energy: 10 GeV
physics:
  emission: lcfa
  angles: resolved
  pairs: lcfa
