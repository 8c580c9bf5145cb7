# A deck to start from: 1 GeV electrons meet a focused laser pulse head-on.
# Every key is listed in docs/deck-reference.md. Remove a leading # to try a line.
laser:
  wavelength: 0.8 um
  a0: 10                    # or intensity: 2e20 W/cm^2, or energy: 1.7 J
  duration: 30 fs           # FWHM of the intensity
  waist: 4 um               # 1/e² intensity radius; without it, a plane wave
  polarization: linear      # or circular
  # gdd: 300 fs^2           # stretches and chirps the pulse
beam:
  species: electron         # or positron, or photon
  particles: 1e5            # simulated; error bars fall as the square root
  charge: 100 pC            # of the real bunch, for the totals
  energy: 1 GeV
  energy_spread: 2% rms     # a spread says rms or fwhm
  width: 1.5 um rms
  divergence: 0.5 mrad rms
  # collision_angle: 15 deg # 0 is head-on
physics:
  emission: improved-lcfa   # for a0 below about 3, lma
  pairs: none               # lcfa adds pairs and showers
histograms:
  photon_spectrum:
    species: photon
    x: { of: energy, scale: log, min: 1 keV, max: 1 GeV, bins: 60 }
  electron_spectrum:
    species: electron
    x: { of: energy, min: 0 GeV, max: 1.1 GeV, bins: 55 }
# output:
#   particles: {}           # every final particle, in particles.h5
#   tracks: { count: 5 }    # a few particles against time, in the report
