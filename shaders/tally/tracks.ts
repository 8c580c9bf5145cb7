import type { Problem } from '../../src/plan/problem.ts';
import { firstTrackWord, MARK, TRACK_ROW, trackCount, trackLayout } from '../../src/tally/tracks.ts';
import { constants, uint, wgsl } from '../wgsl.ts';

/** What writing a row adds to the iterations that llvmpipe counts. */
export const TRACE_LOOPS = TRACK_ROW.length + 1;

/** A statement that only a program for tracked primaries has. */
export const traced = ({ tracks }: Problem, statement: string): string => (tracks ? statement : '');

/**
 * The twin of src/reference/tracer.ts, for batches in which every primary is tracked. A row's place follows from
 * stored state, so a parent that waits and repeats its event writes the same row again.
 */
export function tracksCode(problem: Problem): string {
  if (!problem.tracks) return '';
  const layout = trackLayout(trackCount(problem));
  return wgsl`
${constants('MARK', MARK)}

fn writeRow(particle: Particle, row: u32, mark: u32, number: u32, made: u32, detail: f32) {
  if (job.generation > 0u) { return; }
  let first = ${uint(firstTrackWord(problem.sections))} + ((job.firstLow + particle.slot) * ${uint(layout.rows)} + row) * ${TRACK_ROW.length}u;
  let coarse = bitcast<vec4u>(particle.track.coarse);
  let fine = bitcast<vec4u>(particle.track.fine);
  let rest = bitcast<vec4u>(vec4f(particle.p.yz, particle.weight, detail));
  var words = array(vec4u(mark, number, made, coarse.x), vec4u(coarse.yzw, fine.x), vec4u(fine.yzw, bitcast<u32>(particle.p.x)), rest);
  // The job's count is never 0; it keeps the compiler from unrolling.
  for (var i = 0u; i < ${TRACK_ROW.length}u * min(job.count, 1u); i++) { atomicStore(&tally[first + i], words[i / 4u][i % 4u]); }
}

fn traceStart(primary: Particle) { writeRow(primary, ${layout.start}u, MARK_START, 0u, 0u, 0.0); }

fn traceEnd(particle: Particle, made: u32) { writeRow(particle, ${layout.end}u, MARK_END, 0u, made, 0.0); }

fn traceStep(lepton: Particle, flight: Flight, mark: u32, p: vec3f, detail: f32) {
  var there = lepton;
  there.p = p;
  let spacing = 1u << (32u - countLeadingZeros(flight.steps / ${uint(layout.steps)}));
  if ((flight.steps & (spacing - 1u)) == 0u) {
    writeRow(there, ${uint(layout.firstStep)} + flight.steps % ${uint(layout.steps)}, mark, flight.steps, flight.photons, detail);
  }
}

fn traceBirth(child: Particle, mark: u32, made: u32) {
  if (made < ${uint(layout.births)}) { writeRow(child, ${layout.firstBirth}u + made, mark, 0u, made, child.birthChi); }
}

fn tracePhoton(lepton: Particle, track: Track, p: vec3f, chi: f32, made: u32) {
  var photon = lepton;
  photon.track = track;
  photon.p = p;
  photon.birthChi = chi;
  traceBirth(photon, MARK_PHOTON, made);
}

fn tracePair(place: u32, made: u32) {
  traceBirth(children[place], MARK_POSITRON, made);
  traceBirth(children[place + 1u], MARK_ELECTRON, made + 1u);
}
`;
}
