import { ALPHA } from '../../../src/constants.ts';
import { CANDIDATES, LEAST_NU } from '../../../src/physics/lma/emission.ts';
import type { Polarization } from '../../../src/physics/lma/wave.ts';
import { CLASSICAL_RATE, SPECTRUM_NORM } from '../../../src/physics/rates.ts';
import { float, wgsl } from '../../wgsl.ts';

/** The twin of src/physics/lma/emission.ts. */
export function lmaEmissionCode(polarization: Polarization): string {
  const { weak, strong, offset } = CANDIDATES[polarization];
  return wgsl`
// Per radian of the carrier. It rises with the intensity, a_rms².
fn lmaCandidateRate(intensity: f32) -> f32 {
  return min(${float(ALPHA * weak)} * intensity, ${float(ALPHA * strong)} * intensity + ${float(ALPHA * offset)})
    * inverseSqrt(1.0 + intensity);
}

// It is kept with its rate over the rate at which it was drawn.
struct PhotonCandidate { event: HarmonicEvent, u: f32, rate: f32 }

fn photonCandidate(intensity: f32, eta: f32, random: vec4u, depth: f32) -> PhotonCandidate {
  let wave = harmonicWave(intensity);
  let slope = min(wave.decay, 1.0);
  let variate = depth + longExponential(random.x, random.y);
  let w = variate * classicalDrawTable(sqrt(variate));
  let z = w * w * w;
  let nu = max(z / slope, ${float(LEAST_NU)});
  let u = max(2.0 * eta * (nu / wave.mass2), 1e-30);
  let event = harmonicEvent(1.0, wave, nu, uniform01(random.y), 1.0 + u + 1.0 / (1.0 + u));
  let classical = (2.0 * k23Table(w) / (w * w) - k13TailTable(w)) * exp(-z);
  let weight = event.weight / square(1.0 + u);
  let rate = ${float((2 * ALPHA * CLASSICAL_RATE) / (1.5 * SPECTRUM_NORM))} * (weight / classical) / (slope * wave.mass2);
  return PhotonCandidate(event, u, rate);
}
`;
}
