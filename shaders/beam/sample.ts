import { MAX_ENERGY_ATTEMPTS } from '../../src/beam/importance.ts';
import { massOf } from '../../src/beam/sample.ts';
import { mirrorSpectrum, normaliseSpectrum, type Spectrum } from '../../src/beam/spectrum.ts';
import type { Problem } from '../../src/plan/problem.ts';
import { BEAM_ROW, type Beam, type GeneratedBeam, type ListedBeam, rowLengthOf } from '../../src/setup.ts';
import { constants, float, vec3, wgsl } from '../wgsl.ts';
import { aimCode, planes } from './aim.ts';
import { importanceCode } from './importance.ts';

/** What `input` holds for a beam with an energy spectrum: energy, density and share at each node. */
export function packSpectrum({ source }: Beam): Float32Array | null {
  if (source.kind === 'listed' || source.energy.kind !== 'table') return null;
  const spectrum = normaliseSpectrum(source.energy.energies, source.energy.densities);
  const nodes = ({ energies, densities, shares }: Spectrum) =>
    energies.flatMap((energy, i) => [energy, densities[i], shares[i]]);
  return Float32Array.from((source.importance ? [spectrum, mirrorSpectrum(spectrum)] : [spectrum]).flatMap(nodes));
}

const spectrumCode = (nodes: number): string => wgsl`
fn spectrumQuantile(firstNode: u32, share: f32) -> f32 {
  var low = firstNode;
  var high = firstNode + ${nodes - 1}u;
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
function generatedCode(source: GeneratedBeam): string {
  const { energy, discRadius, length } = source;
  const energyCode =
    energy.kind === 'table'
      ? 'fn beamEnergy(head: f32, deviation: f32, word: u32) -> f32 { return spectrumQuantile(0u, uniform01(word)); }'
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
  let across = ${planes(source, (plane) => plane.size)} * place;
#else
  let across = ${float(discRadius ?? 0)} * sqrt(uniform01(words.x)) * phasor(uniform01(words.y));
#endif
${aimCode(source, '1.0')}
}`;
}

const listedCode = (source: ListedBeam): string => wgsl`
${constants('ROW', { ...BEAM_ROW, polarization: BEAM_ROW.length, length: rowLengthOf(source) })}

fn inputVector(start: u32) -> vec3f { return vec3f(input[start], input[start + 1u], input[start + 2u]); }

fn sampleBeam(id: vec2u, slot: u32) -> BeamParticle {
  let row = slot * ROW_LENGTH;
  return BeamParticle(inputVector(row + ROW_X), inputVector(row + ROW_PX), input[row + ROW_WEIGHT]);
}`;

function sourceCode({ source, species }: Beam): string {
  if (source.kind === 'listed') return listedCode(source);
  const spectrum = source.energy.kind === 'table' ? spectrumCode(source.energy.energies.length) : '';
  return (
    spectrum + (source.importance ? importanceCode(source, source.importance, massOf(species)) : generatedCode(source))
  );
}

/** The expression for the Stokes vector of the primary in `slot`, or for its spin in lab axes. */
export const primaryPolarization = ({ source, polarization }: Beam): string =>
  source.kind === 'listed' && source.polarized
    ? 'inputVector(slot * ROW_LENGTH + ROW_POLARIZATION)'
    : vec3(polarization ?? [0, 0, 0]);

/** Supplies `sampleBeam(id, slot)`. */
export const beamCode = ({ beam }: Problem): string => wgsl`
const BEAM_MASS = ${float(massOf(beam.species))};

struct BeamParticle { position: vec3f, p: vec3f, weight: f32 }

${sourceCode(beam)}
`;
