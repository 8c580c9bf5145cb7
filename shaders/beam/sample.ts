import { MAX_ENERGY_ATTEMPTS, massOf } from '../../src/beam/sample.ts';
import { normaliseSpectrum } from '../../src/beam/spectrum.ts';
import type { Problem } from '../../src/plan/problem.ts';
import { BEAM_ROW, type Beam, type GeneratedBeam } from '../../src/setup.ts';
import { constants, float, wgsl } from '../wgsl.ts';

/** What `input` holds for a beam with an energy spectrum: energy, density and share at each node. */
export function packSpectrum({ source }: Beam): Float32Array | null {
  if (source.kind === 'listed' || source.energy.kind !== 'table') return null;
  const { energies, densities, shares } = normaliseSpectrum(source.energy.energies, source.energy.densities);
  return Float32Array.from(energies.flatMap((energy, i) => [energy, densities[i], shares[i]]));
}

const spectrumCode = (nodes: number): string => wgsl`
fn beamEnergy(head: f32, deviation: f32, word: u32) -> f32 {
  let share = uniform01(word);
  var low = 0u;
  var high = ${nodes - 1}u;
  while (high - low > 1u) {
    let middle = (low + high) / 2u;
    if (input[3u * middle + 2u] < share) { low = middle; } else { high = middle; }
  }
  let a = vec3f(input[3u * low], input[3u * low + 1u], input[3u * low + 2u]);
  let b = vec3f(input[3u * high], input[3u * high + 1u], input[3u * high + 2u]);
  let part = (share - a.z) / (b.z - a.z);
  let first = a.y / (a.y + b.y);
  return mix(a.x, b.x, part / (first + sqrt(max(first * first + (1.0 - 2.0 * first) * part, 0.0))));
}`;

/** The twin of src/beam/sample.ts. */
function generatedCode({ energy, x, y, discRadius, length }: GeneratedBeam): string {
  const planes = (value: (plane: typeof x) => number): string => `vec2f(${float(value(x))}, ${float(value(y))})`;
  const energyCode =
    energy.kind === 'table'
      ? spectrumCode(energy.energies.length)
      : `fn beamEnergy(head: f32, deviation: f32, word: u32) -> f32 {
  return ${float(energy.mean)} + (${float(energy.spread)} * deviation + ${float(energy.chirp)} * head);
}`;
  return wgsl`
${energyCode}

fn sampleBeam(id: vec2u, slot: u32) -> BeamParticle {
  var head: f32;
  var energy: f32;
  var attempt = 0u;
  loop {
    let words = draw(id, STREAM_BEAM, 1u, attempt);
    let normals = normalPair(words.xy);
    head = ${float(length)} * normals.x;
    energy = beamEnergy(head, normals.y, words.z);
    continuing {
      attempt++;
      break if energy > BEAM_MASS || attempt == ${MAX_ENERGY_ATTEMPTS}u;
    }
  }

  let words = draw(id, STREAM_BEAM, 0u, 0u);
  let place = normalPair(words.xy);
#if ${discRadius === null}
  let across = ${planes((plane) => plane.size)} * place;
#else
  let across = ${float(discRadius ?? 0)} * sqrt(uniform01(words.x)) * phasor(uniform01(words.y));
#endif
  let angles = ${planes((plane) => plane.divergence * plane.correlation)} * place
    + ${planes((plane) => plane.divergence * Math.sqrt(1 - plane.correlation ** 2))} * normalPair(words.zw);
  let angle = max(length(angles), 1e-18);
  let turn = phasor(angle * (0.5 / PI));
  let direction = vec3f(angles * (turn.y / angle), -turn.x);
  let size = sqrt(max((energy - BEAM_MASS) * (energy + BEAM_MASS), 0.0));
  return BeamParticle(vec3f(across + direction.xy * head, -head), direction * size, 1.0);
}`;
}

const listedCode = wgsl`
${constants('ROW', BEAM_ROW)}

fn inputVector(start: u32) -> vec3f { return vec3f(input[start], input[start + 1u], input[start + 2u]); }

fn sampleBeam(id: vec2u, slot: u32) -> BeamParticle {
  let row = slot * ROW_LENGTH;
  return BeamParticle(inputVector(row + ROW_X), inputVector(row + ROW_PX), input[row + ROW_WEIGHT]);
}`;

/** Supplies `sampleBeam(id, slot)`. */
export const beamCode = ({ beam }: Problem): string => wgsl`
const BEAM_MASS = ${float(massOf(beam.species))};

struct BeamParticle { position: vec3f, p: vec3f, weight: f32 }

${beam.source.kind === 'listed' ? listedCode : generatedCode(beam.source)}
`;
