import type { Polarization } from '../../../src/physics/lma/wave.ts';
import { wgsl } from '../../wgsl.ts';

/** The twin of src/physics/lma/polarization.ts. `pairs` needs the table of P. */
export const lmaPolarizationCode = (polarization: Polarization, pairs: boolean): string => wgsl`
// Q/W, divided first since their squares may be too small.
fn stokesOver(Q: vec3f, weight: f32) -> vec3f {
  let ratio = Q / max(max(weight, 1e-36), max(abs(Q.x), max(abs(Q.y), abs(Q.z))));
  return ratio / max(length(ratio), 1.0);
}

// Of full linear polarization along a unit vector.
fn linearAlong(direction: vec2f) -> vec2f {
  return vec2f(square(direction.x) - square(direction.y), 2.0 * direction.x * direction.y);
}

fn harmonicStokes(G: f32, amplitudes: vec3f, azimuth: vec2f) -> vec3f {
  let D = amplitudes.yz;
#if ${polarization === 'linear'}
  return vec3f(square(D.x) - square(D.y), -2.0 * D.x * D.y, 0.0);
#else
  return vec3f((square(D.x) - square(D.y)) * linearAlong(azimuth), -G * D.x * D.y);
#endif
}

fn highStokes(sign: f32, event: HarmonicEvent) -> vec3f {
  let wave = event.wave;
  let w = min(cubeRoot(lcfaArgument(wave, event.nu, event.cycle)), BESSEL_END);
  let delta = excessOf(wave, event.nu);
  let k23 = k23Table(w) / (w * w);
  let A = wave.scalarFactor * k13TailTable(w);
  let uncorrected = 2.0 * wave.spinFactor * k23 - A;
  let weight = weightOf(sign, event.G, vec2f(A, (1.0 - delta) * uncorrected));
#if ${polarization === 'linear'}
  return stokesOver(vec3f(wave.scalarFactor * k23 - delta * uncorrected, 0.0, 0.0), weight);
#else
  // The quiver's factor is sinh y/y. What it leaves of cosh y cancels in a strong wave, and is a series there.
  let y = wave.height;
  let sinh1 = y * wave.quiverFactor;
  let series = y * y * (1.0 / 3.0 + y * y * (1.0 / 30.0 + y * y / 840.0));
  let rest = select(sqrt(1.0 + sinh1 * sinh1) - wave.quiverFactor, series, y < 0.7);
  let P = -2.0 * wave.scalarFactor * square(wave.amplitude) * rest * sinh1 * k13Table(w) / w;
  let linear = (delta - 1.0) * wave.scalarFactor * k23 * linearAlong(phasor(event.cycle));
  return stokesOver(vec3f(linear, 0.5 * event.G * P), weight);
#endif
}

#if ${pairs}
fn meanStokes(sign: f32, event: HarmonicEvent) -> vec3f {
  if (event.nu >= tableEnd(sign, event.wave)) { return highStokes(sign, event); }
  let P = scaledPolarization(event.wave, event.nu);
  return stokesOver(${polarization === 'linear' ? 'vec3f(P, 0.0, 0.0)' : 'vec3f(0.0, 0.0, 0.5 * event.G * P)'}, event.scaledWeight);
}
#endif

fn emittedStokes(event: HarmonicEvent, r: vec2f) -> vec3f {
  if (event.nu >= tableEnd(1.0, event.wave)) { return highStokes(1.0, event); }
  let n = round(event.nu * (1.0 + dot(r, r) / event.wave.mass2));
  let amplitudes = harmonicAmplitudes(event.wave, event.nu, n, normalize(r));
  return stokesOver(harmonicStokes(event.G, amplitudes, normalize(r)), weightOf(1.0, event.G, harmonicTerms(amplitudes)));
}

fn envelopeStokes(u: f32, r: vec2f) -> vec3f {
  return vec3f(2.0 / (1.0 + u + 1.0 / (1.0 + u)) * linearAlong(normalize(r)), 0.0);
}
`;
