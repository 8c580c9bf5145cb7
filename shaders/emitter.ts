// The emission model alone, for other authors' WGSL pushers.

import type { EmissionModel } from '../src/physics/emission.ts';
import type { TableName } from '../src/physics/tables.ts';
import { mathCode } from './math.ts';
import { emissionCode } from './physics/emission.ts';
import { formationCode } from './physics/formation.ts';
import { generatorCode, variatesCode } from './physics/random.ts';
import { tablesCode } from './physics/tables.ts';
import { float, wgsl } from './wgsl.ts';

export const EMITTER_TABLES: TableName[] = ['k23', 'k13Tail', 'classicalDraw'];

/** Every declaration but the public ones gets a prefix, so that none can clash with the host shader's. */
function prefixed(code: string): string {
  const bare = code.replace(/^\s*\/\/.*\n/gm, '');
  const declarations = bare.matchAll(/^(?:fn|const|struct|@group.*var<uniform>) (?![rR]itus)(\w+)/gm);
  const names = [...declarations].map((match) => match[1]);
  return bare.replace(new RegExp(`\\b(${names.join('|')})\\b`, 'g'), 'ritus_$1');
}

export const emitterCode = (model: EmissionModel, comptonTime: number, group: number, binding: number): string =>
  prefixed(wgsl`
${mathCode}
${generatorCode}
${variatesCode}
${tablesCode(EMITTER_TABLES, `@group(${group}) @binding(${binding})`)}
${formationCode}
${emissionCode(model)}

struct RitusEmitter { forces: ForceHistory, kick: vec3f, dt: f32, depth: f32, draws: u32, isOld: u32 }

fn ritusStep(emitter: ptr<function, RitusEmitter>, before: vec3f, after: vec3f, dt: f32) {
  let p = 0.5 * (before + after);
  let force = transverseForce((after - before) / dt, p, sqrt(1.0 + dot(p, p)));
  if ((*emitter).isOld == 0u) { (*emitter).forces = ForceHistory(force, force, force); }
  (*emitter).forces = ForceHistory(force, (*emitter).forces.now, (*emitter).forces.last);
  (*emitter).kick = after - before;
  (*emitter).dt = dt;
  (*emitter).depth -= CANDIDATE_RATE * length(force) * dt;
  (*emitter).isOld = 1u;
}

fn ritusEmit(
  emitter: ptr<function, RitusEmitter>, momentum: ptr<function, vec3f>, photon: ptr<function, vec3f>, key: vec4u,
) -> bool {
  var emitted = false;
  while ((*emitter).depth < 0.0 && !emitted) {
    let state = *emitter;
    let words = threefry(key, vec4u(STREAM_EVENT, state.draws, 0u, 0u));
    let p = *momentum - 0.5 * state.kick;
    let force = length(state.forces.now);
    let chi = max(${float(comptonTime)} * sqrt(1.0 + dot(p, p)) * force, 1e-30);
    let emission = sampleEmission(chi, force * variationTime(state.forces, state.dt, 0.0), words, 0.0, 1.0);
    // The first draw only sets the optical depth.
    emitted = state.draws > 0u && emission.u > 0.0 && length(p) >= MIN_EMITTING_MOMENTUM;
    if (emitted) {
      *photon = photonEnergy(p, emission) * emissionAxis(p, state.forces, state.dt);
      *momentum = p / (1.0 + emission.u) + 0.5 * state.kick;
    }
    (*emitter).depth += exponential(words.w);
    (*emitter).draws++;
  }
  return emitted;
}
`);
