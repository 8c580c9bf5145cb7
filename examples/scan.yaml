# The photon yield against a0, with and without the improved treatment of soft photons.
# Shows a scan: eight runs, and one table of their results.
name: Yield against a0
laser:
  wavelength: 0.8 um
  duration: 10 fs
beam:
  particles: 1e4
  energy: 2 GeV
scan:
  physics.emission: [improved-lcfa, lcfa]
  laser.a0: { from: 4, to: 32, points: 4, scale: log }
