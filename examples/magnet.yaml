# Synchrotron radiation: 10 GeV electrons cross 1 m of a 1 T dipole.
# Expect 6.18 photons per electron, with a critical energy of 66.5 keV and a mean of 20.5 keV.
name: Dipole magnet
fields:
  magnetic: [0 T, 1 T, 0 T]
  duration: 3.3356 ns
beam:
  particles: 5e4
  energy: 10 GeV
histograms:
  photon_spectrum:
    species: photon
    x: { of: energy, scale: log, min: 1 eV, max: 1 MeV, bins: 60 }
