# A plane-wave pulse written as formulas. It gives the result of
#   laser: { wavelength: 0.8 um, a0: 8, duration: 5 fs }
# which is 0.51 photons per electron.
name: Laser from formulas
fields:
  constants:
    a0: 8
    omega: 2*pi*c / (0.8 um)
    phi: omega * (t - z/c)
    decay: 2*log(2) / (omega * 5 fs)^2
    # E = -dA/dt, where A = a0 (m c / e) exp(-decay phi^2) sin(phi)
    Ex: -a0 * m_e*c*omega/q_e * exp(-decay*phi^2) * (cos(phi) - 2*decay*phi*sin(phi))
  electric: [Ex, 0, 0]
  magnetic: [0, Ex/c, 0]
  period: 0.8 um
  duration: 20 fs
beam:
  particles: 5e4
  energy: 10 GeV
