// Where a particle is. Single precision would round small steps away, and compensated sums are optimised out,
// so each coordinate is split, and whole quanta move from the fine part to the coarse one, exactly.

import type { Problem } from '../../src/plan/problem.ts';
import { endOf, type Pulse } from '../../src/setup.ts';
import { dot } from '../../src/vector.ts';
import { float, lines, vec3, wgsl } from '../wgsl.ts';

/** A file's focus may be metres away, and single precision would lose the phase on the way there. */
const frontOf = ({ file, delay, focus, axes }: Pulse) =>
  file ? { delay: delay - dot(axes[2], focus), focus: [0, 0, 0] } : { delay, focus };

export function trackCode({ frame: { pulses, window }, dt }: Problem): string {
  const quantum = 2 ** Math.ceil(Math.log2(16 * dt));
  const perTime = pulses.map((pulse) => float(pulse.frequency / (2 * Math.PI)));
  const direction = pulses.map((pulse) => vec3(pulse.axes[2]));
  return wgsl`
fn eventOf(track: Track) -> vec4f { return track.coarse + track.fine; }

// Until the end of the run's time window.
fn timeLeft(track: Track) -> f32 {
  return ${float(window ? endOf(window) : 0)} - track.coarse.w - track.fine.w;
}

fn trackAtTimeZero(position: vec3f) -> Track {
  var track: Track;
  track.fine = vec4f(position, 0.0);
${lines(pulses.map(frontOf), ({ delay, focus }, i) => `  track.phase${i}.z = -${perTime[i]} * (${float(delay)} + dot(${direction[i]}, position - ${vec3(focus)}));`)}
  return settled(track);
}

// Along a straight line. A phase moves with p₋, so it stays exact for a particle that rides the wave.
fn moved(start: Track, p: vec3f, mass: f32, time: f32) -> Track {
  let energy = energyOf(p, mass);
  let pace = time / energy;
  var track = start;
  track.fine += vec4f(p * pace, time);
${lines(pulses, (_, i) => `  track.phase${i}.z += ${perTime[i]} * pace * lightFront(p, energy, mass, ${direction[i]});`)}
  return track;
}

fn settledPhase(phase: vec3f) -> vec3f {
  let whole = round(phase.z);
  let part = round((phase.z - whole) * 4096.0) / 4096.0;
  let carry = round(phase.y + part);
  return vec3f(phase.x + whole + carry, phase.y + part - carry, phase.z - round(phase.z * 4096.0) / 4096.0);
}

fn settled(start: Track) -> Track {
  var track = start;
  let quanta = round(track.fine * ${float(1 / quantum)}) * ${float(quantum)};
  track.coarse += quanta;
  track.fine -= quanta;
${lines(pulses, (_, i) => `  track.phase${i} = settledPhase(track.phase${i});`)}
  return track;
}

fn radiansOf(phase: vec3f) -> f32 { return 2.0 * PI * (phase.x + phase.y + phase.z); }
`;
}
