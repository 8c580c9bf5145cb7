// The double-precision engine: one primary at a time, with all its descendants.

import { type BeamParticle, beamSampler, chargeOf, massOf } from '../beam/sample.ts';
import type { Work } from '../engine.ts';
import { RunError } from '../errors.ts';
import { encounter, isInPulse, moveRay } from '../fields/encounter.ts';
import { compileFields } from '../fields/field.ts';
import { energyOf, lightFront } from '../physics/push.ts';
import { type Id, randomWords, STREAM, splitId, uniform } from '../physics/random.ts';
import { longestFlight, MAX_GENERATIONS, type Problem, runawayMessage } from '../plan/problem.ts';
import { extraPlacesOf } from '../tally/extras.ts';
import { counterCell, PRIMARY_WEIGHT_CELL, SECTION } from '../tally/layout.ts';
import { deposit } from '../tally/sums.ts';
import { toAxes } from '../vector.ts';
import { extraValues } from './extras.ts';
import { noteBirth } from './histograms.ts';
import { followLepton } from './lepton.ts';
import { crossWing } from './models/spin.ts';
import { type Particle, UNPOLARIZED, type World } from './particle.ts';
import { followPhoton } from './photon.ts';
import { outputRecord, tallyParticle } from './record.ts';
import { traceWorld } from './tracer.ts';

export function makePrimary({ beam, frame }: Problem, id: Id, sampled: BeamParticle): Particle {
  const mass = massOf(beam.species);
  const primaryMinus = Math.max(lightFront(sampled.p, energyOf(sampled.p, mass), mass, frame.axis), 1e-30);
  const polarization = sampled.polarization ?? beam.polarization ?? UNPOLARIZED;
  return {
    ...sampled,
    species: beam.species,
    time: 0,
    id,
    parent: id,
    generation: 0,
    birthChi: 0,
    primaryMinus,
    photons: 0,
    polarization: mass ? toAxes(frame.beamAxes, polarization) : polarization,
  };
}

/** Moves a primary to where it begins to be followed. False if it never meets a field. */
export function launch(world: World, primary: Particle): boolean {
  const { frame, dt, numerics, pushing } = world.problem;
  const mass = massOf(primary.species);
  const step = pushing === 'fixed-step' ? mass * dt : 0;
  // Leptons start a random part of a step apart, or their steps would alias with the carrier.
  const jitter = step * uniform(randomWords(numerics.seed, primary.id, STREAM.beam, 2)[0]);
  if (frame.window) {
    moveRay(primary, mass, frame.window.start + step / 2 - jitter);
    primary.startedInPulse = isInPulse(frame, primary, mass);
    return true;
  }

  const { enter, leave } = encounter(frame, primary, mass);
  if (enter >= leave) return false;
  // One that rides with the pulse cannot be followed all the way through, so it is followed around t = 0.
  const span = longestFlight(world.problem);
  const start = Math.max(enter, Math.min(-span / 2, leave - span));
  moveRay(primary, mass, start - jitter);
  primary.startedInPulse = start > enter;
  if (step && !primary.startedInPulse) primary.p = crossWing(world, primary, primary, chargeOf(primary.species));
  return true;
}

/** Adds the range to a tally's `words`, and returns the records of the particles that the deck asks for. */
export function runRange(problem: Problem, { first, count, rows }: Work, words: Uint32Array): Float64Array {
  const sample = beamSampler(problem.beam, problem.numerics.seed);
  const waiting: Particle[] = [];
  const records: number[] = [];
  const extras = extraPlacesOf(problem);
  const rowLength = (rows?.length ?? 0) / count;
  let [index, secondaries] = [first, 0];
  const world: World = {
    problem,
    field: compileFields(problem.frame),
    count: (counter, amount = 1) =>
      deposit(words, problem.sections[SECTION.counters], index, counterCell(counter), amount),
    spawn(particle) {
      const tooMany = problem.physics.pairs !== 'none' && ++secondaries > problem.numerics.maxSecondaries;
      if (tooMany || particle.generation > MAX_GENERATIONS) throw new RunError(runawayMessage(problem));
      waiting.push(particle);
    },
  };
  const follow = (particle: Particle, where = world): void =>
    particle.species === 'photon' ? followPhoton(where, particle) : followLepton(where, particle);
  const finish = (particle: Particle): void => {
    if (particle.weight === 0 || particle.role === 'probe') return;
    tallyParticle(problem, words, index, particle);
    const record = outputRecord(problem, index, particle);
    if (record.length > 0) records.push(...record, ...extraValues(extras, particle));
  };

  for (; index < first + count; index++) {
    const id = splitId(index);
    const row = (index - first) * rowLength;
    const primary = makePrimary(problem, id, sample(id, rows?.subarray(row, row + rowLength)));
    secondaries = 0;
    world.count('primaries');
    deposit(words, problem.sections[SECTION.moments], index, PRIMARY_WEIGHT_CELL, primary.weight);
    const forward = primary.p[2] < 0;
    const meetsField = launch(world, primary);
    const tracer = index < (problem.tracks ?? 0) ? traceWorld(world, words, index, primary) : null;
    tracer?.mark('start');
    if (meetsField) follow(primary, tracer?.world);
    else world.count('missed');
    tracer?.mark('end');
    if (primary.startedInPulse) world.count('started_in_pulse');
    if (forward && primary.p[2] > 0) world.count('reflected');
    finish(primary);
    for (let next = waiting.pop(); next; next = waiting.pop()) {
      noteBirth(problem, next);
      follow(next);
      finish(next);
    }
  }
  return Float64Array.from(records);
}
