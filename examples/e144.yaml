# An E-144-like run: 46.6 GeV bunches cross a weak green picosecond pulse at 17°.
# Shows electrons beyond the first Compton edge, and positrons that take five or more laser photons.
name: E-144-like
laser:
  wavelength: 527 nm
  a0: 0.5                   # the peak; its rms is 0.35
  duration: 1.6 ps
  waist: 4.4 um
  polarization: linear
beam:
  species: electron
  particles: 1e5
  real_particles: 7e9
  energy: 46.6 GeV
  width: { x: 25 um rms, y: 40 um rms }
  length: 2.1 mm fwhm
  collision_angle: 17 deg
physics:
  emission: lma
  pairs: lma
histograms:
  electron_spectrum:
    species: electron
    x: { of: energy, min: 5 GeV, max: 45 GeV, bins: 80 }
  positron_spectrum:
    species: positron
    x: { of: energy, min: 5 GeV, max: 25 GeV, bins: 20 }
