// The twin of src/beam/importance.ts and src/beam/scores.ts.

import { IMPORTANCE_DRAW, MAX_ENERGY_ATTEMPTS, TURN_STEP, weightTerms } from '../../src/beam/importance.ts';
import { TAIL_FIT } from '../../src/beam/normal.ts';
import { MAX_ENERGY_SCORE } from '../../src/beam/scores.ts';
import type { Focus, GeneratedBeam, Importance } from '../../src/setup.ts';
import { constants, float, lines, wgsl } from '../wgsl.ts';
import { aimCode, planes } from './aim.ts';

const vec4 = (entries: readonly number[]): string =>
  `vec4f(${[0, 1, 2, 3].map((i) => float(entries[i] ?? 0)).join(', ')})`;

/** Supplies `toFocusN` and `excessN`. */
function focusCode({ centre, shape }: Focus, n: number): string {
  const logVolume = shape.reduce((sum, row, i) => sum + Math.log(row[i]), 0);
  return wgsl`
fn toFocus${n}(normals: vec4f) -> vec4f { return ${vec4(centre)} + normals * mat4x4f(${shape.map(vec4).join(', ')}); }

fn excess${n}(z: vec4f) -> f32 {
  let away = z - ${vec4(centre)};
  var normals = vec4f();
${lines(shape, (row, i) => `  normals[${i}] = (away[${i}] - dot(${vec4(row)}, normals)) / ${float(row[i])};`)}
  return exp(clamp(0.5 * (dot(z, z) - dot(normals, normals)) - ${float(logVolume)}, -80.0, 80.0));
}`;
}

/** `input` holds the spectrum and then its mirror image. */
const spectrumScoreCode = (nodes: number): string => wgsl`
fn energyAtScores(z: vec4f) -> f32 {
  let score = min(abs(z.w), ${float(MAX_ENERGY_SCORE)});
  let t = 1.0 / (1.0 + score * ${float(1 / Math.sqrt(8))});
  let fit = ${TAIL_FIT.map(float).reduceRight((rest, term) => `${term} + t * (${rest})`)};
  return abs(spectrumQuantile(select(0u, ${nodes}u, z.w > 0.0), 0.5 * t * exp(fit - 0.5 * score * score)));
}`;

export function importanceCode(source: GeneratedBeam, importance: Importance, mass: number): string {
  const { energy, length, discRadius } = source;
  const { foci } = importance;
  const { floor, factors } = weightTerms(source, mass, importance);
  const turnsUpTo = (n: number): number => foci.slice(0, n + 1).reduce((sum, { share }) => sum + share, 0);
  const energyCode =
    energy.kind === 'table'
      ? spectrumScoreCode(energy.energies.length)
      : `fn energyAtScores(z: vec4f) -> f32 {
  return ${float(energy.mean)} + (${float(energy.spread)} * z.w + ${float(energy.chirp * length)} * z.z);
}`;
  return wgsl`
${constants('IMPORTANCE_DRAW', IMPORTANCE_DRAW)}
${energyCode}
${lines(foci, focusCode)}

fn toOwnFocus(id: vec2u, normals: vec4f) -> vec4f {
  let turn = id.x * ${TURN_STEP}u + draw(vec2u(), STREAM_BEAM, IMPORTANCE_DRAW_TURN, 0u).x;
${lines(foci, (_, n) => `  if (turn < ${Math.round(turnsUpTo(n) * 2 ** 32)}u) { return toFocus${n}(normals); }`)}
  return normals;
}

fn sampleBeam(id: vec2u, slot: u32) -> BeamParticle {
  var z: vec4f;
  var energy: f32;
  var attempt = 0u;
  loop {
    let words = draw(id, STREAM_BEAM, IMPORTANCE_DRAW_SCORES, attempt);
    let normals = vec4f(normalPair(words.xy), normalPair(words.zw));
    z = select(normals, toOwnFocus(id, normals), attempt == 0u);
    energy = energyAtScores(z);
    continuing {
      attempt++;
      break if energy > BEAM_MASS || attempt == ${MAX_ENERGY_ATTEMPTS}u;
    }
  }

  let weight = 1.0 / (${float(floor)}${factors.map((factor, n) => ` + ${float(factor)} * excess${n}(z)`).join('')});
  let words = draw(id, STREAM_BEAM, 0u, 0u);
  let head = ${float(length)} * z.z;
  let place = z.xy;
#if ${discRadius === null}
  let across = ${planes(source, (plane) => plane.size)} * place;
#else
  let depth = max(0.5 * dot(place, place), 1e-30);
  let filled = select((1.0 - exp(-depth)) / depth, 1.0 - depth * (0.5 - depth / 6.0), depth < 0.03);
  let across = ${float(discRadius ?? 0)} * sqrt(0.5 * filled) * place;
#endif
${aimCode(source, 'weight')}
}`;
}
