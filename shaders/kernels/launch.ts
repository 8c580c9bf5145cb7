import { chargeOf } from '../../src/beam/sample.ts';
import { longestFlight, type Problem } from '../../src/plan/problem.ts';
import { tracksPolarization } from '../../src/setup.ts';
import { primaryPolarization } from '../beam/sample.ts';
import { noBirth } from '../tally/measure.ts';
import { traced } from '../tally/tracks.ts';
import { float, vec3, wgsl } from '../wgsl.ts';

/** The kernel that makes a batch of primaries, and moves each to where it begins to be followed. */
export function launchCode(problem: Problem): string {
  const { beam, frame, pushing } = problem;
  return wgsl`
@compute @workgroup_size(WORKGROUP)
fn launch(@builtin(global_invocation_id) invocation: vec3u) {
  let slot = invocation.x;
  if (slot >= job.count) { return; }
  let id = vec2u(job.firstLow + slot, job.firstHigh + u32(job.firstLow + slot < slot));
  let sampled = sampleBeam(id, slot);
  let p = sampled.p;
  let energy = energyOf(p, BEAM_MASS);
  let minus = max(lightFront(p, energy, BEAM_MASS, AXIS), 1e-30);
  var track = trackAtTimeZero(sampled.position + ${vec3(beam.offset)} - p * (${float(beam.delay)} / energy));
  var flags = FLAG_NEW | select(0u, FLAG_FORWARD, p.z < 0.0) | ${beam.species === 'positron' ? 'FLAG_POSITRON' : '0u'};
  // Leptons start a random part of a fixed step apart, or their steps would alias with the carrier.
  const step = ${pushing === 'fixed-step' ? 'BEAM_MASS * DT' : '0.0'};
  let jitter = step * uniform01(draw(id, STREAM_BEAM, 2u, 0u).x);
  var skipsWing = false;
#if ${frame.window}
  track = settled(moved(track, p, BEAM_MASS, ${float(frame.window?.start ?? 0)}));
  track = settled(moved(track, p, BEAM_MASS, 0.5 * step - jitter));
  if (isInPulse(track, p, BEAM_MASS)) { flags |= FLAG_STARTED_IN_PULSE; }
#else
  let span = encounter(track, p, BEAM_MASS);
  if (span.x >= span.y) {
    flags |= FLAG_MISSED;
  } else {
    const longest = ${float(longestFlight(problem))};
    let start = max(span.x, min(-0.5 * longest, span.y - longest));
    track = settled(moved(track, p, BEAM_MASS, start));
    // From far away, rounding leaves that move off the pulse's edge; a second, short one lands on it.
    let rest = select(0.0, encounter(track, p, BEAM_MASS).x, start == span.x);
    track = settled(moved(track, p, BEAM_MASS, select(0.0, rest, rest < NEVER) - jitter));
    if (start > span.x) {
      flags |= FLAG_STARTED_IN_PULSE;
    } else if (step > 0.0) {
      skipsWing = true;
    }
  }
#endif
  let polarization = ${primaryPolarization(beam)}${beam.species === 'photon' ? '' : ' * BEAM_AXES'};
  var primary = Particle(track, p, sampled.weight, id, id, slot, flags, 0.0, minus, ${noBirth(problem)}${tracksPolarization(problem.physics) ? 'polarization' : ''});
  if (skipsWing) {
    const charge = ${float(chargeOf(beam.species))};
    precessAcrossWing(&primary, charge);
    primary.p = acrossWing(track, p, charge);
  }
  particles[slot] = primary;
  ${traced(problem, 'traceStart(primary);')}
}
`;
}
