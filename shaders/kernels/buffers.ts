// The layout of every buffer, for the kernels and the host alike.

import { isFriction } from '../../src/physics/friction.ts';
import { followsPhotons, type Problem } from '../../src/plan/problem.ts';
import { tracksPolarization } from '../../src/setup.ts';
import { spreadMembers } from '../tally/histograms.ts';
import { birthMembers } from '../tally/measure.ts';
import { constants, lines, wgsl } from '../wgsl.ts';

export const BINDING = {
  job: 0,
  tables: 1,
  particles: 2,
  flights: 3,
  children: 4,
  lists: 5,
  control: 6,
  tally: 7,
  input: 8,
  output: 9,
} as const;

/** The words of the `job` uniform, which describes one dispatch. */
export const JOB = [
  'seedLow',
  'seedHigh',
  // Index of the batch's first primary.
  'firstLow',
  'firstHigh',
  'count',
  // How many chunks of steps, or candidate points, a particle may take.
  'rounds',
  // Where in `lists` the particles to move are named (ALL_PARTICLES: 0 to count − 1), and those to go on next time.
  'listIn',
  'listOut',
  // Where those that leave the averaged orbit are named.
  'listHanded',
  'childCapacity',
  'generation',
] as const;
export type Job = Record<(typeof JOB)[number], number>;
export const ALL_PARTICLES = 0xffffffff;

/**
 * The words of `control`. `step` is the number of steps of one running particle, to show progress by.
 * From `families` on, it counts each primary's secondaries.
 */
export const CONTROL = { running: 0, children: 1, records: 2, step: 3, handed: 4, faults: 5, families: 6 } as const;

export const FAULT = { notFinite: 1, loopCut: 2, runaway: 4, pairStep: 8 } as const;

/** A new particle has not been moved yet, so it has no flight and no force history. */
const FLAG = {
  new: 1,
  positron: 2,
  missed: 4,
  startedInPulse: 8,
  unfinished: 16,
  forward: 32,
  probe: 64,
  probed: 128,
  // It has its quiver, and has yet to be taken up by the pusher that it is with.
  quivers: 256,
  handedOver: 512,
  outOfTime: 1024,
} as const;

const TYPES = { f32: [4, 4], u32: [4, 4], vec2u: [8, 8], vec3f: [12, 16], vec4f: [16, 16] } as const;

function struct(name: string, members: Record<string, keyof typeof TYPES | { type: string; bytes: number }>) {
  const align = (offset: number, to: number): number => Math.ceil(offset / to) * to;
  let bytes = 0;
  const body = lines(Object.entries(members), ([member, type]) => {
    const [size, alignment] = typeof type === 'string' ? TYPES[type] : [type.bytes, 16];
    bytes = align(bytes, alignment) + size;
    return `  ${member}: ${typeof type === 'string' ? type : type.type},`;
  });
  return { type: name, bytes: align(bytes, 16), code: `struct ${name} {\n${body}\n}` };
}

const MANY_STEPS = 4000;

/**
 * Steady fields and friction change the momentum by less than its last digit, step after step in one direction,
 * so with them it is kept as its leading bits plus a rest. A laser's kicks cancel, and their rounding, about
 * 1e-9 of the energy a step, matters only over many steps.
 */
export const splitsMomentum = ({ frame, physics, courseSteps }: Problem): boolean =>
  courseSteps > MANY_STEPS || frame.window !== null || isFriction(physics.recoil);

/** What a lepton needs while it moves. */
function pusherMembers(problem: Problem): Record<string, keyof typeof TYPES> {
  if (problem.pushing === 'fixed-step') {
    // Step n's force and kick are kept because its emission may have to wait.
    const history = { force: 'vec3f', lastForce: 'vec3f', forceBeforeLast: 'vec3f' } as const;
    return {
      ...history,
      ...(splitsMomentum(problem) ? { momentumRest: 'vec3f' } : {}),
      kick: 'vec3f',
      stepLimit: 'u32',
    };
  }
  // The time beyond now whose candidates are drawn already, and that of the last step; the part of a whole step to
  // take next; the pulses that are on.
  const ownStep = { momentumRest: 'vec3f', ahead: 'f32', lastSpan: 'f32', share: 'f32', pulses: 'u32' } as const;
  // The phase of the last drift, and the rate of candidates at its end; 0 where it has not ended at one.
  return problem.pushing === 'averaged' ? { ...ownStep, step: 'f32', ceiling: 'f32' } : ownStep;
}

export function particleStructs(problem: Problem) {
  const { frame } = problem;
  // Position and time are coarse + fine. Each pulse's phase, in cycles, is the sum of whole, middle and fine parts.
  const track = struct('Track', {
    coarse: 'vec4f',
    fine: 'vec4f',
    ...Object.fromEntries(frame.pulses.map((_, i) => [`phase${i}`, 'vec3f' as const])),
  });
  const particle = struct('Particle', {
    track,
    p: 'vec3f',
    weight: 'f32',
    id: 'vec2u',
    parent: 'vec2u',
    // Its primary's place in the batch.
    slot: 'u32',
    flags: 'u32',
    birthChi: 'f32',
    primaryMinus: 'f32',
    ...birthMembers(problem),
    // A photon's stored Stokes vector, or a lepton's spin in the beam frame; 0 where it carries none.
    ...(tracksPolarization(problem.physics) ? { polarization: 'vec3f' } : {}),
  });
  const flight = struct('Flight', {
    ...pusherMembers(problem),
    depth: 'f32',
    draw: 'u32',
    steps: 'u32',
    photons: 'u32',
    slowEmissions: 'u32',
    weakEmissions: 'u32',
    // Of the photons that were tallied as they were emitted.
    photonEnergy: 'f32',
    photonSquare: 'f32',
    ...spreadMembers(problem),
    ...(problem.physics.polarization ? { photonStokes: 'vec3f', leastPace: 'f32' } : {}),
    // Of the spin's quiver on the averaged orbit.
    ...(problem.physics.spin ? { anomaly: 'f32' } : {}),
    ...(!followsPhotons(problem)
      ? {}
      : { queuedPhotons: 'u32', leastShare: 'f32', pairBound: 'f32', pairs: 'u32', fallbacks: 'u32' }),
  });
  return { track, particle, flight };
}

export const buffersCode = (problem: Problem): string => wgsl`
${lines(Object.values(particleStructs(problem)), ({ code }) => code)}
${struct('Job', Object.fromEntries(JOB.map((name) => [name, 'u32' as const]))).code}
${constants('CONTROL', CONTROL)}
${constants('FAULT', FAULT)}
${constants('FLAG', FLAG)}

@group(0) @binding(${BINDING.job}) var<uniform> job: Job;
@group(0) @binding(${BINDING.particles}) var<storage, read_write> particles: array<Particle>;
@group(0) @binding(${BINDING.flights}) var<storage, read_write> flights: array<Flight>;
@group(0) @binding(${BINDING.children}) var<storage, read_write> children: array<Particle>;
@group(0) @binding(${BINDING.lists}) var<storage, read_write> lists: array<u32>;
@group(0) @binding(${BINDING.control}) var<storage, read_write> control: array<atomic<u32>>;
@group(0) @binding(${BINDING.tally}) var<storage, read_write> tally: array<atomic<u32>>;
@group(0) @binding(${BINDING.input}) var<storage, read> input: array<f32>;
@group(0) @binding(${BINDING.output}) var<storage, read_write> output: array<u32>;

var<private> faults = 0u;

fn reportFaults() {
  if (faults != 0u) { atomicOr(&control[CONTROL_FAULTS], faults); }
}

fn has(particle: Particle, flag: u32) -> bool { return (particle.flags & flag) != 0u; }

fn draw(id: vec2u, stream: u32, number: u32, attempt: u32) -> vec4u {
  return threefry(vec4u(job.seedLow, job.seedHigh, id), vec4u(stream, number, attempt, 0u));
}

fn particleIndex(invocation: u32) -> u32 {
  if (job.listIn == ${ALL_PARTICLES}u) { return invocation; }
  return lists[job.listIn + invocation];
}
`;
