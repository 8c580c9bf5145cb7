// Steps (5) to (7), which every pusher shares. The twin of src/reference/emit.ts.

import { chargeOf } from '../../src/beam/sample.ts';
import { type Problem, SLOW_GAMMA, WEAK_AMPLITUDE } from '../../src/plan/problem.ts';
import { tracksPolarization } from '../../src/setup.ts';
import { polarizedEmissionModel } from '../models/polarized-emission.ts';
import { queuesPhotons, talliesAtBirth } from '../tally/photons.ts';
import { traced } from '../tally/tracks.ts';
import { float, wgsl } from '../wgsl.ts';

/** Hands a photon to the tally or the queue, whatever law it was drawn from. */
const releaseCode = (problem: Problem): string => wgsl`
fn isProbe(words: vec4u) -> bool { return ${problem.probes} && words.y % 2u == 1u; }

// As it leaves its lepton. The amplitude is the lasers' local a0, and the Stokes vector is in the stored basis.
struct Photon { track: Track, p: vec3f, energy: f32, chi: f32, gamma: f32, amplitude: f32, stokes: vec3f }

// False if it must wait for room in the queue; nothing has changed then.
fn release(lepton: Particle, flight: ptr<function, Flight>, photon: Photon, number: u32, words: vec4u) -> bool {
  let probe = isProbe(words);
#if ${queuesPhotons(problem)}
  var child = childOf(lepton, draw(lepton.id, STREAM_CHILD_ID, number, 0u).xy, photon.p, photon.chi, photon.stokes);
  child.track = photon.track;
  if (probe) {
    child.flags |= FLAG_PROBE;
    child.weight *= ${float(Math.exp(-problem.probeDepth))};
  } else if (${problem.probes} && job.generation == 0u && exponential(words.x) > ${float(problem.probeDepth)}) {
    child.flags |= FLAG_PROBED;
  }
  let queued = ${talliesAtBirth(problem) ? 'meetsCandidate(child)' : 'true'};
  if (queued) {
    let place = reserveChildren(lepton.slot, 1u);
    if (place == QUEUE_FULL) { return false; }
    children[place] = child;
  }
#else
  const queued = false;
#endif
  if (!probe) {
#if ${talliesAtBirth(problem)}
    if (!queued) {
      emittedHistograms(flight, placeOfBirth(photon.track), Final(photon.p, 0.0, photon.energy, lepton.weight, photon.chi, lepton.primaryMinus, 0u, lepton.slot, false,
        ${tracksPolarization(problem.physics) ? 'photon.stokes' : ''}));
#if ${problem.physics.polarization}
      flight.photonStokes += photon.stokes;
#endif
      flight.photonEnergy += photon.energy;
      flight.photonSquare += square(photon.energy - PHOTON_REFERENCE);
    }
#endif
#if ${talliesAtBirth(problem) && queuesPhotons(problem)}
    flight.queuedPhotons += u32(queued);
#endif
    ${traced(problem, 'tracePhoton(lepton, photon.track, photon.p, photon.chi, flight.photons);')}
    flight.photons++;
    flight.slowEmissions += u32(photon.gamma < ${float(SLOW_GAMMA)});
    flight.weakEmissions += u32(${!problem.frame.window} && photon.amplitude < ${float(WEAK_AMPLITUDE)});
  }
  return true;
}`;

const localEmissionCode = ({ physics, probes, probeDepth }: Problem): string => wgsl`
// Per unit of |F⊥|dt, probes included.
const CANDIDATES_PER_IMPULSE = CANDIDATE_RATE * ${probes ? 2 : 1};

// F⊥, its charge included; the directions of the motion and of F⊥ in the frame that the spin is held in; and the
// precession that is left to this candidate.
struct Bearings { force: vec3f, ahead: vec3f, across: vec3f, turn: vec3f }

fn bearingsOf(p: vec3f, force: vec3f) -> Bearings { return Bearings(force, p, force, vec3f(0.0)); }

// The lepton at a candidate. The photon's cone is around the axis, and the impulse is |F⊥|τ.
struct Site { track: Track, p: vec3f, axis: vec3f, gamma: f32, chi: f32, impulse: f32, dilution: f32, amplitude: f32, bearings: Bearings }

// p is the momentum after the recoil, if there is one.
struct Emitted { p: vec3f, recoils: bool, waits: bool }

// Changes the lepton's spin, unless it must wait.
fn emit(lepton: ptr<function, Particle>, flight: ptr<function, Flight>, site: Site, number: u32, words: vec4u) -> Emitted {
  let probe = isProbe(words);
  let p = site.p;
  let depth = select(0.0, ${float(probeDepth)}, probe);
  let candidate = drawCandidate(site.chi, site.impulse, words, depth);
  var emission = thinCandidate(candidate, site.chi, words, site.dilution, favourOf(*lepton, site, candidate));
  if (length(p) < MIN_EMITTING_MOMENTUM) { emission.u = 0.0; }
  var emitted = Emitted(p, false, false);
  if (emission.u > 0.0 && (job.generation == 0u || !probe)) {
    let energy = photonEnergy(p, emission);
#if ${physics.angles === 'resolved'}
    let kick = sampleKick(1.0, emission.G, emission.w, lepton.id, number);
    let turn = deflection(site.axis, kick.x / (site.gamma + length(p)), kick.y);
#else
    let turn = vec3f(0.0);
#endif
    let stokes = stokesOf(*lepton, site, candidate, emission, site.axis + turn);
    let photon = Photon(site.track, energy * (site.axis + turn), energy, site.chi, site.gamma, site.amplitude, stokes);
    let waits = !release(*lepton, flight, photon, number, words);
    emitted = Emitted(p / (1.0 + emission.u) - energy * turn, ${physics.recoil === 'quantum'} && !probe && !waits, waits);
  }
  if (!probe && !emitted.waits) { setSpin(lepton, spinAfter(*lepton, site, candidate, emission)); }
  return emitted;
}`;

export const emitCode = (problem: Problem): string => wgsl`
fn chargeOf(lepton: Particle) -> f32 {
#if ${problem.physics.pairs === 'none'}
  return ${float(chargeOf(problem.beam.species))};
#else
  return select(-1.0, 1.0, has(lepton, FLAG_POSITRON));
#endif
}

fn leadingBits(p: vec3f) -> vec3f { return bitcast<vec3f>(bitcast<vec3u>(p) & vec3u(0xffffff00u)); }

#if ${problem.physics.emission !== 'none'}
${releaseCode(problem)}
${localEmissionCode(problem)}
${polarizedEmissionModel(problem)}
#else
const CANDIDATES_PER_IMPULSE = 0.0;
#endif
`;
