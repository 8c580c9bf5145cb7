import type { Problem } from '../../src/plan/problem.ts';
import { tracksPolarization } from '../../src/setup.ts';
import { wgsl } from '../wgsl.ts';

export const queueCode = ({ physics, numerics }: Problem): string => wgsl`
const QUEUE_FULL = 0xffffffffu;

fn countSecondaries(slot: u32, more: u32) {
#if ${physics.pairs !== 'none'}
  if (atomicAdd(&control[CONTROL_FAMILIES + slot], more) + more > ${Math.min(numerics.maxSecondaries, 2 ** 31)}u) {
    faults |= FAULT_RUNAWAY;
  }
#endif
}

// The first of some places in the next generation's queue. When it is full, the parent must leave
// itself as it was and wait: the host empties the queue, and the same random numbers make the same event again.
fn reserveChildren(slot: u32, places: u32) -> u32 {
  let first = atomicAdd(&control[CONTROL_CHILDREN], places);
  if (first + places > job.childCapacity) { return QUEUE_FULL; }
  countSecondaries(slot, places);
  return first;
}

fn childOf(parent: Particle, id: vec2u, p: vec3f, chi: f32, polarization: vec3f) -> Particle {
  var child = bornHere(parent);
  child.id = secondaryId(id);
  child.parent = parent.id;
  child.p = p;
  child.birthChi = chi;
  child.flags = FLAG_NEW;
#if ${tracksPolarization(physics)}
  child.polarization = polarization;
#endif
  return child;
}

const RUNNING = 0u;
const WAITING = 1u;
const DONE = 2u;
const HANDED_OVER = 3u;

// Stores a particle after its turn. Those that go on are listed, so the next dispatch has no idle invocations.
fn putBack(index: u32, particle: Particle, flight: Flight, state: u32, rounds: u32) {
  particles[index].track = particle.track;
  particles[index].p = particle.p;
  particles[index].weight = particle.weight;
  particles[index].flags = particle.flags;
#if ${tracksPolarization(physics)}
  particles[index].polarization = particle.polarization;
#endif
  flights[index] = flight;
  if (state != DONE) {
    let place = atomicAdd(&control[CONTROL_RUNNING], 1u);
    lists[job.listOut + place] = index;
    if (place == 0u) { atomicStore(&control[CONTROL_STEP], flight.steps); }
  }
  // llvmpipe ends loops without a word after 65,535 iterations.
  if (state == RUNNING && rounds != job.rounds) { faults |= FAULT_LOOP_CUT; }
  reportFaults();
}
`;
