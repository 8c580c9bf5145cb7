import { chargeOf, MAX_ENERGY_ATTEMPTS, massOf } from '../../src/beam/sample.ts';
import { normaliseSpectrum } from '../../src/beam/spectrum.ts';
import type { Problem } from '../../src/plan/problem.ts';
import { BEAM_ROW, type Beam, type GeneratedBeam } from '../../src/setup.ts';
import { constants, float, vec3, wgsl } from '../wgsl.ts';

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

/** The kernel that makes a batch of primaries, and moves each to where it begins to be followed. */
export const launchCode = ({ beam, frame, dt, maxSteps }: Problem): string => wgsl`
const BEAM_MASS = ${float(massOf(beam.species))};

struct BeamParticle { position: vec3f, p: vec3f, weight: f32 }

${beam.source.kind === 'listed' ? listedCode : generatedCode(beam.source)}

@compute @workgroup_size(WORKGROUP)
fn launch(@builtin(global_invocation_id) invocation: vec3u) {
  let slot = invocation.x;
  if (slot >= job.count) { return; }
  let id = vec2u(job.firstLow + slot, job.firstHigh + u32(job.firstLow + slot < slot));
  let sampled = sampleBeam(id, slot);
  var p = sampled.p;
  let energy = energyOf(p, BEAM_MASS);
  let minus = max(lightFront(p, energy, BEAM_MASS, AXIS), 1e-30);
  var track = trackAtTimeZero(sampled.position + ${vec3(beam.offset)} - p * (${float(beam.delay)} / energy));
  var flags = FLAG_NEW | select(0u, FLAG_FORWARD, p.z < 0.0) | ${beam.species === 'positron' ? 'FLAG_POSITRON' : '0u'};
  // Leptons start a random part of a step apart, or their steps would alias with the carrier.
  let jitter = BEAM_MASS * DT * uniform01(draw(id, STREAM_BEAM, 2u, 0u).x);
#if ${frame.window}
  track = settled(moved(track, p, BEAM_MASS, ${float(frame.window?.start ?? 0)}));
  track = settled(moved(track, p, BEAM_MASS, 0.5 * BEAM_MASS * DT - jitter));
  if (isInPulse(track, p, BEAM_MASS)) { flags |= FLAG_STARTED_IN_PULSE; }
#else
  let span = encounter(track, p, BEAM_MASS);
  if (span.x >= span.y) {
    flags |= FLAG_MISSED;
  } else {
    const longest = ${float(maxSteps * dt)};
    let start = max(span.x, min(-0.5 * longest, span.y - longest));
    track = settled(moved(track, p, BEAM_MASS, start));
    // From far away, rounding leaves that move off the pulse's edge; a second, short one lands on it.
    let rest = select(0.0, encounter(track, p, BEAM_MASS).x, start == span.x);
    track = settled(moved(track, p, BEAM_MASS, select(0.0, rest, rest < NEVER) - jitter));
    if (start > span.x) {
      flags |= FLAG_STARTED_IN_PULSE;
    } else if (BEAM_MASS > 0.0) {
      p = acrossWing(track, p, ${float(chargeOf(beam.species))});
    }
  }
#endif
  particles[slot] = Particle(track, p, sampled.weight, id, id, slot, flags, 0.0, minus);
}
`;
