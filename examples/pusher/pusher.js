// Ritus's emission model inside a pusher of your own: 10 GeV electrons cross a 5 fs plane wave with a0 = 8.
// Time is in 1/ω₀ and momentum in mc. The electrons are so stiff that the push can be a plain kick.

import { emissionShader, emissionStep } from 'ritus/emission';

const options = { lengthUnit: 0.8e-6 / (2 * Math.PI) };
const [A0, DECAY, GAMMA, DT, STEPS] = [8, 0.010002, 19569.5, 0.15, 180];

const potential = (phase) => A0 * Math.exp(-DECAY * phase ** 2) * Math.sin(phase);

/** Follows one electron, and returns how many photons it emitted. */
export function countPhotons(random = Math.random) {
  const emitter = {};
  let momentum = [0, 0, -GAMMA];
  let phase = -DT * (STEPS + 2 * random());
  let count = 0;
  for (let step = 0; step < STEPS; step++, phase += 2 * DT) {
    const after = [momentum[0] + potential(phase + DT) - potential(phase - DT), momentum[1], momentum[2]];
    const result = emissionStep(emitter, { before: momentum, after, dt: DT }, options, random);
    momentum = result.momentum;
    count += result.photons.length;
  }
  return count;
}

const model = emissionShader({ ...options, group: 0, binding: 0 });

/** The same in WGSL. Bind `tables` as a uniform buffer at 0, and one u32 per electron at 1. */
export const tables = model.tables;
export const shader = `${model.code}
@group(0) @binding(1) var<storage, read_write> counts: array<u32>;

fn potential(phase: f32) -> f32 {
  return ${A0} * exp(-${DECAY} * phase * phase) * sin(phase - 6.2831853 * round(phase / 6.2831853));
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  var emitter = RitusEmitter();
  var momentum = vec3f(0, 0, -${GAMMA});
  var phase = -${DT} * (${STEPS} + 2 * fract(f32(id.x) * 0.618034));
  for (var step = 0; step < ${STEPS}; step++) {
    let before = momentum;
    momentum.x += potential(phase + ${DT}) - potential(phase - ${DT});
    ritusStep(&emitter, before, momentum, ${DT});
    var photon: vec3f;
    // The key holds a seed and the particle's number.
    while (ritusEmit(&emitter, &momentum, &photon, vec4u(0, 0, id.x, 0))) { counts[id.x]++; }
    phase += 2 * ${DT};
  }
}
`;
