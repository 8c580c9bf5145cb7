# Two pulses meet head-on and form a standing wave, which electrons cross from the side.
# Shows several lasers, and a field that no plane-wave model describes.
name: Standing wave
laser:
  - &pulse
    a0: 20
    duration: 15 fs
    waist: 3 um
  - <<: *pulse
    direction: [0, 0, -1]
beam:
  particles: 1e4
  energy: 1 GeV
  width: 1 um rms
  length: 1 um rms
  collision_angle: 90 deg
histograms:
  photon_spectrum:
    species: photon
    x: { of: energy, scale: log, min: 10 keV, max: 1 GeV, bins: 50 }
  chi_at_emission:
    species: photon
    x: { of: chi, min: 0, max: 0.3, bins: 30 }
