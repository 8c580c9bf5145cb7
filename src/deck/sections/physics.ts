import { choice, flag, number, section } from '../values.ts';

export const physics = section({
  emission: choice(['improved-lcfa', 'lma', 'lcfa', 'plane-wave-lcfa', 'none'])
    .prefault('improved-lcfa')
    .describe('Model of photon emission. `lma` has the harmonics, and holds at any a0 in one pulse.'),
  rho: number({ above: 0, max: 1 })
    .prefault(0.7)
    .describe("The factor ρ on the photon energy below which the improved LCFA's spectrum is flat."),
  recoil: choice(['quantum', 'none', 'landau-lifshitz', 'gaunt'])
    .prefault('quantum')
    .describe('How emission slows a lepton: photon by photon, not at all, or as a continuous force.'),
  angles: choice(['collinear', 'resolved'])
    .prefault('collinear')
    .describe("Whether new particles follow their parent's direction, or have their own. `lma` always resolves them."),
  pairs: choice(['none', 'lma', 'lcfa', 'nlo']).prefault('none').describe('Model of pair creation.'),
  polarization: flag()
    .prefault(false)
    .describe('Photons carry a Stokes vector, which enters pair creation and feels vacuum birefringence.'),
  spin: flag().prefault(false).describe('Leptons carry a spin, which precesses and enters emission. Not with `lma`.'),
});
