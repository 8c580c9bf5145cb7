import type { Polarization } from '../../../src/physics/lma/wave.ts';
import { wgsl } from '../../wgsl.ts';

/** The twin of src/physics/lma/pairs.ts. It builds on `pairsCode`. */
export const lmaPairsCode = (polarization: Polarization): string => wgsl`
// The shares are the positron's and the electron's.
struct PairCandidate { event: HarmonicEvent, shares: vec2f, rate: f32 }

fn pairCandidate(intensity: f32, eta: f32, shareWord: u32, cycleWord: u32) -> PairCandidate {
  let wave = harmonicWave(intensity);
  let drawn = trialShares(2.0 * wave.decay * wave.mass2 / eta, shareWord);
  let nu = min(drawn.u * wave.mass2 / (2.0 * eta), 1e25);
  let event = harmonicEvent(-1.0, wave, nu, uniform01(cycleWord), drawn.u - 2.0);
  return PairCandidate(event, drawn.shares, event.weight * (2.0 / drawn.u / drawn.density));
}

fn pairCandidateBound(intensity: f32, eta: f32) -> f32 {
  let wave = harmonicWave(intensity);
#if ${polarization === 'linear'}
  let edge = sqrt(1.1 + 2.6 * wave.decay);
#else
  let edge = 2.2 + 0.85 * wave.decay * sqrt(wave.decay);
#endif
  return max(edge, 1.5) * pairTrialBound(4.0 * eta / (3.0 * wave.decay * wave.mass2));
}
`;
