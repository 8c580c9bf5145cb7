# The collision of Fig. 3 at a0 = 10, in Ptarmigan's input format.
control:
  lcfa: true
  pair_creation: false

laser:
  a0: 10.0
  wavelength: 0.8 * micro
  fwhm_duration: 45.0 * femto
  waist: 4.0 * micro
  polarization: linear

beam:
  n: 10000
  gamma: 1.0 * GeV / rest_energy
  sigma: 100.0 * MeV / (rest_energy * fwhm)
  radius: 3.0 * micro / fwhm
  length: 13.0 * micro / fwhm
  rms_divergence: 1.0 * milli / fwhm

output:
  file_format: plain_text
  photon:
    - energy:(log; auto)

constants:
  rest_energy: me * c^2
  fwhm: sqrt(8.0 * ln(2.0))
