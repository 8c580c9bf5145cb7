import { PAIR_THRESHOLD, PAIR_WEIGHT_GROWTH } from '../../src/physics/pairs.ts';
import { END_OF_RIDE } from '../../src/plan/polarization.ts';
import { boundDetailOf, maxCandidates, type Problem, renewsBounds, skipsGaps } from '../../src/plan/problem.ts';
import { birefringenceModel } from '../models/birefringence.ts';
import { traced } from '../tally/tracks.ts';
import { float, uint, wgsl } from '../wgsl.ts';

/**
 * The twin of src/reference/photon.ts: a photon jumps from one candidate point to the next.
 * `pairModel` supplies `pairRatesOf`, `tryPair` with its `PairChance`, and `pairMomenta`. With polarization it also
 * supplies `pairDichroism`, and with spin `pairSpins`.
 */
export function photonCode(problem: Problem, pairModel: string): string {
  const { frame, physics, pairWeight, weightedPace, probeDepth } = problem;
  return wgsl`
// F⊥ on a unit charge that moves with the photon.
fn forceOn(track: Track, direction: vec3f) -> vec3f {
  let force = lorentzForce(fieldAt(track), direction, 1.0, lightFront(direction, 1.0, 0.0, AXIS));
  return transverseForce(force, direction, 1.0);
}

${pairModel}
${physics.polarization ? birefringenceModel(problem) : ''}

fn makePair(photon: Particle, chance: PairChance, share: f32, number: u32, place: u32) {
  let momenta = pairMomenta(photon, chance, number);
#if ${physics.spin}
  let spins = pairSpins(photon, chance);
#else
  const spins = mat2x3f();
#endif
  let ids = draw(photon.id, STREAM_CHILD_ID, number, 0u);
  var parent = photon;
  parent.weight *= share;
  var positron = childOf(parent, ids.xy, momenta[0], chance.chi, spins[0]);
  positron.flags |= FLAG_POSITRON;
  children[place] = positron;
  children[place + 1u] = childOf(parent, ids.zw, momenta[1], chance.chi, spins[1]);
}

// The bound is a rate that no trial can exceed.
struct PairRates { perRate: f32, bound: f32 }

fn firstLeastShare(photon: Particle, generation: u32) -> f32 {
  let share = select(1.0, ${float(pairWeight)}, generation < 2u);
  return share * select(1.0, ${float(Math.exp(probeDepth))}, has(photon, FLAG_PROBE));
}

fn candidatePace(bound: f32, leastShare: f32) -> f32 {
  return max(min(bound / leastShare, ${float(weightedPace)}), bound);
}

fn timeInFields(track: Track, p: vec3f) -> f32 {
  return ${frame.window ? 'timeLeft(track)' : 'encounter(track, p, 0.0).y'};
}

fn isAboveThreshold(photon: Particle) -> bool { return length(photon.p) >= ${float(PAIR_THRESHOLD)}; }

// Whether a photon that is being emitted has any candidate point ahead of it.
fn meetsCandidate(photon: Particle) -> bool {
  var rate = candidatePace(pairRatesOf(photon).bound, firstLeastShare(photon, job.generation + 1u));
#if ${physics.polarization}
  rate = max(select(0.0, rate, isAboveThreshold(photon)), birefringencePace(photon, job.generation + 1u));
#endif
  let depth = exponential(draw(photon.id, STREAM_EVENT, 0u, 0u).x);
  return (${physics.polarization} | isAboveThreshold(photon)) & (depth < rate * timeInFields(photon.track, photon.p));
}

// Tries the next candidate point.
fn jump(photon: ptr<function, Particle>, flight: ptr<function, Flight>, rates: PairRates) -> u32 {
  let energy = length(photon.p);
  let direction = photon.p / energy;
  var rate = candidatePace(rates.bound, flight.leastShare);
#if ${physics.polarization}
  rate = max(select(0.0, rate, isAboveThreshold(*photon)), flight.leastPace);
#endif
  let words = draw(photon.id, STREAM_EVENT, flight.draw, 0u);
  let depth = exponential(words.x);
  var there = *photon;
#if ${skipsGaps(problem)}
  let gap = timeToPulse(photon.track, photon.p, 0.0);
  if (gap == NEVER) { return DONE; }
  there.track = settled(moved(photon.track, direction, 0.0, gap));
#endif
  if (!(depth < rate * timeInFields(there.track, photon.p))) { return DONE; }
#if ${physics.polarization && !frame.window}
  if (timeInFields(there.track, photon.p) >= NEVER && eventOf(there.track).w + depth / rate > ${float(END_OF_RIDE)}) { return DONE; }
#endif
#if ${!frame.window}
  if (flight.draw == ${uint(maxCandidates(problem))}) {
    photon.flags |= FLAG_UNFINISHED;
    return DONE;
  }
#endif
  there.track = settled(moved(there.track, direction, 0.0, depth / rate));

  var chance = tryPair(there, rates, rate, words);
#if ${physics.polarization}
  chance.possible &= isAboveThreshold(there);
  let unpolarized = select(0.0, chance.probability, chance.possible);
  let dichroism = select(vec3f(0.0), pairDichroism(there, chance), chance.possible);
  let probability = unpolarized - dot(dichroism, there.polarization);
#else
  let probability = chance.probability;
#endif
  if (chance.waits) { return WAITING; }
  if (!isFinite(chance.chi)) { faults |= FAULT_NOT_FINITE; }
  if (probability > 1.0) { faults |= FAULT_PAIR_STEP; }
  if (chance.possible && uniform01(words.z) * flight.leastShare < probability) {
    let share = min(max(probability, flight.leastShare), 1.0);
    if (!has(there, FLAG_PROBED)) {
      let place = reserveChildren(photon.slot, 2u);
      if (place == QUEUE_FULL) { return WAITING; }
      makePair(there, chance, share, flight.draw, place);
      ${traced(problem, 'tracePair(place, 2u * flight.pairs);')}
      flight.pairs++;
      flight.fallbacks += u32(chance.fallback);
    }
    there.weight *= 1.0 - share;
    flight.leastShare = min(${float(PAIR_WEIGHT_GROWTH)} * share, 1.0);
  }
#if ${physics.polarization}
  there.polarization = afterNoEvent(there.polarization, unpolarized, dichroism, birefringentTurn(there, rate));
  if (!isFinite(there.polarization.z)) { faults |= FAULT_NOT_FINITE; }
#endif
  *photon = there;
  flight.draw++;
  return select(DONE, RUNNING, there.weight > 0.0 && faults == 0u);
}

@compute @workgroup_size(WORKGROUP)
fn movePhotons(@builtin(global_invocation_id) invocation: vec3u) {
  if (invocation.x >= job.count) { return; }
  let index = particleIndex(invocation.x);
  var photon = particles[index];
  var flight = flights[index];
  if (!(${physics.polarization} || isAboveThreshold(photon)) || has(photon, FLAG_MISSED)) { return; }
  var rates = pairRatesOf(photon);
  if (has(photon, FLAG_NEW)) {
    flight = Flight();
    flight.pairBound = rates.bound;
    flight.leastShare = firstLeastShare(photon, job.generation);
#if ${physics.polarization}
    flight.leastPace = birefringencePace(photon, job.generation);
#endif
    photon.flags &= ~FLAG_NEW;
  }
#if ${boundDetailOf(problem) !== 'none'}
  // The bound falls along the path. With a new one, a pair that had to wait for room would not be made again.
  rates.bound = flight.pairBound;
#endif

  var state = RUNNING;
  var rounds = 0u;
  loop {
#if ${renewsBounds(problem)}
    rates = pairRatesOf(photon);
#endif
#if ${renewsBounds(problem) && physics.polarization}
    flight.leastPace = birefringencePace(photon, job.generation);
#endif
    state = jump(&photon, &flight, rates);
    continuing {
      rounds++;
      break if state != RUNNING || rounds == job.rounds;
    }
  }
  putBack(index, photon, flight, state, rounds);
}
`;
}
