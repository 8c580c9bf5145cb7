// The twins of src/fields/shaped/wave.ts and bounds.ts.

import type { PlannedPulse } from '../../../src/fields/pulse.ts';
import { RADIAL_NODES } from '../../../src/fields/shaped/modes.ts';
import { timeLimit } from '../../../src/fields/shaped/time-table.ts';
import { FARTHEST, rayleighOf } from '../../../src/fields/shaped/wave.ts';
import type { BeamAxis, Shape } from '../../../src/shape.ts';
import { float, int, lines, wgsl } from '../../wgsl.ts';
import { type FirstCells, firstCells } from './cells.ts';
import { tablesCode, tablesCommonCode } from './tables.ts';

const commonCode = wgsl`
// The gradients of ξ, η and S are the columns of slopes. The beam widens over 1/widening.
struct BeamPlace {
  place: vec3f, u: vec2f, perWidth: vec2f, lag: f32, spreading: f32, slopes: mat3x3f, thetaSlope: f32, fading: f32, widening: f32,
}

fn beamPlace(r: vec3f, foci: vec2f, perWaist: vec2f, perRayleigh: vec2f) -> BeamPlace {
  let u = (r.z - foci) * perRayleigh;
  let narrowness = 1.0 / (1.0 + u * u);
  let root = sqrt(narrowness);
  let perWidth = root * perWaist;
  let across = clamp(r.xy * perWidth, vec2f(-${FARTHEST}.0), vec2f(${FARTHEST}.0));
  let rates = narrowness * perRayleigh;
  let stretch = -across * u * rates;
  let slopes = mat3x3f(
    vec3f(perWidth.x, 0.0, stretch.x),
    vec3f(0.0, perWidth.y, stretch.y),
    vec3f(2.0 * u * across * perWidth, dot(across * across * rates, 1.0 - u * u)));
  // The angle of (1 + iu)(1 + iu) is the sum of both axes' angles.
  let theta = 0.5 * angleOf(u.x + u.y, 1.0 - u.x * u.y);
  return BeamPlace(
    vec3f(across, theta), u, perWidth, dot(u * across, across), sqrt(root.x * root.y), slopes, 0.5 * (rates.x + rates.y),
    -0.5 * dot(u, rates), max(root.x * perRayleigh.x, root.y * perRayleigh.y));
}

struct ShapedWave { value: mat4x2f, gradient: mat3x2f, xx: vec2f, xy: vec2f, yy: vec2f, at: BeamPlace, time: f32 }

fn quarterTurned(a: vec2f) -> vec2f { return vec2f(-a.y, a.x); }

fn toShape(r: vec3f, turn: vec2f) -> vec3f { return vec3f(times(r.xy, turn), r.z); }

// The factor holds the amplitude and the carrier. The front is 1 where it is curved.
fn shapedWave(terms: Terms, at: BeamPlace, time: f32, factor: vec2f, front: f32, turn: vec2f) -> ShapedWave {
  let t = mat2x2f(factor, quarterTurned(factor)) * terms.inTime;
  let c = t[0];
  let ic = quarterTurned(c);
  let value = mat4x2f(c, t[1] + ic, t[2] + 2.0 * quarterTurned(t[1]) - c, t[3] + 3.0 * (quarterTurned(t[2]) - t[1]) - ic);
  let byXi = times(factor, terms.xi);
  let byEta = times(factor, terms.eta);
  let lagged = ic + front * t[1];
  let p = at.perWidth;
  let s = at.slopes[2];
  let x = byXi * p.x - lagged * s.x;
  let y = byEta * p.y - lagged * s.y;
  let z = (times(factor, terms.theta) + ic) * at.thetaSlope + c * at.fading
    + byXi * at.slopes[0].z + byEta * at.slopes[1].z - lagged * s.z;
  let xx = (times(factor, terms.xx) - lagged * (2.0 * at.u.x)) * (p.x * p.x) - (quarterTurned(byXi) * (2.0 * p.x) + c * s.x) * s.x;
  let yy = (times(factor, terms.yy) - lagged * (2.0 * at.u.y)) * (p.y * p.y) - (quarterTurned(byEta) * (2.0 * p.y) + c * s.y) * s.y;
  let xy = times(factor, terms.xy) * (p.x * p.y) - quarterTurned(byEta * (s.x * p.y) + byXi * (s.y * p.x)) - c * (s.x * s.y);
  let a = turn.x;
  let b = turn.y;
  return ShapedWave(
    value, mat3x2f(x * a + y * b, y * a - x * b, z),
    xx * (a * a) + xy * (2.0 * a * b) + yy * (b * b),
    (yy - xx) * (a * b) + xy * (a * a - b * b),
    xx * (b * b) - xy * (2.0 * a * b) + yy * (a * a), at, time);
}

fn slipAcross(wave: ShapedWave, helicity: f32) -> vec4f {
  let half = 0.5 * (wave.xx - wave.yy);
  return vec4f(wave.xy * helicity - quarterTurned(half), -quarterTurned(wave.xy) - half * helicity);
}
`;

const ofBoth = ({ axes }: Shape, value: (axis: BeamAxis) => number): string =>
  `vec2f(${axes.map(value).map(float).join(', ')})`;

function waveCode(pulse: PlannedPulse, shape: Shape, first: FirstCells, i: number): string {
  const { space, time } = shape;
  const [foci, perWaist, perRayleigh] = [
    ofBoth(shape, ({ focus }) => focus),
    ofBoth(shape, ({ waist }) => 1 / waist),
    ofBoth(shape, (axis) => 1 / rayleighOf(axis)),
  ];
  const front = float(shape.curvedFront ? 1 : 0);
  return wgsl`
const SHAPE_TURN${i} = vec2f(${shape.turn.map(float).join(', ')});
${tablesCode(shape, first, i)}

// In the pulse's own units. The turns are those of the phase, less any whole number.
fn waveAt${i}(r: vec3f, phase: f32, turns: f32) -> ShapedWave {
  let at = beamPlace(toShape(r, SHAPE_TURN${i}), ${foci}, ${perWaist}, ${perRayleigh});
  let time = phase - ${front} * at.lag;
  let carrier = phasor(turns + ${float((pulse.carrierPhase / (2 * Math.PI)) % 1)} + (at.place.z - at.lag) * (0.5 / PI));
  return shapedWave(termsAt${i}(at.place, time), at, time, carrier * (${float(pulse.a0)} * at.spreading), ${front}, SHAPE_TURN${i});
}

fn waveOn${i}(track: Track) -> ShapedWave {
  return waveAt${i}(pulsePosition${i}(track) * ${float(pulse.frequency)}, radiansOf(track.phase${i}), track.phase${i}.y + track.phase${i}.z);
}

fn pulseField${i}(track: Track) -> PulseField {
  const h = ${float(pulse.helicity)};
  let wave = waveOn${i}(track);
  let across = slipAcross(wave, h).yw;
  let x = wave.gradient[0];
  let y = wave.gradient[1];
  let slip = vec3f(across, -x.y - h * y.x) * ${float(pulse.frequency)};
  let magnetic = vec3f(across.y + h * wave.value[1].x, -across.x - wave.value[1].y, h * x.x - y.y) * ${float(pulse.frequency)};
  let potential = vec3f(wave.value[0].y, h * wave.value[0].x, 0.0);
  return PulseField(PULSE_AXES${i} * slip, PULSE_AXES${i} * magnetic, PULSE_AXES${i} * potential, length(wave.value[0]));
}

fn shareOnStretch${i}(r: vec3f, v: vec3f, time: f32, phases: vec2f, axial: f32) -> f32 {
  let start = toShape(r, SHAPE_TURN${i});
  let way = toShape(v, SHAPE_TURN${i});
  let end = start + way * time;
  let near = (start.z - ${foci}) * ${perRayleigh};
  let far = (end.z - ${foci}) * ${perRayleigh};
  let most2 = max(near * near, far * far);
  let narrowness = 1.0 / (1.0 + select(vec2f(0.0), min(near * near, far * far), near * far > vec2f(0.0)));
  let farthest = max(abs(start.xy), abs(end.xy)) * ${perWaist};
  let margin = ${front} * dot(farthest * farthest * narrowness, sqrt(most2));
  let perWidth = ${perWaist} * inverseSqrt(1.0 + most2);
  let place = start.xy * perWidth;
  let pace = way.xy * perWidth;
  let closest = place + pace * clamp(-dot(place, pace) / (dot(pace, pace) + 1e-30), 0.0, time);
  let ring = i32(min(length(closest) * ${float(1 / space.radialStep)}, ${RADIAL_NODES - 1}.0));
  let rings = shapeCell(${int(first.radial)} + (ring >> 1u));
  let across = select(rings.xy, rings.zw, (ring & 1) == 1);
  let inTime = min(timeLimits${i}(phases.y + margin, 1).x, timeLimits${i}(phases.x - margin, 1).y);
  return mix(across.x, across.y, axial) * sqrt(sqrt(narrowness.x * narrowness.y)) * inTime * ${float(1 / timeLimit(time, -Infinity, 'after'))};
}
`;
}

/** `pulseField0`, `waveOn0` and so on, for each pulse that is shaped. `binding` is the texture's attributes. */
export function shapedPulsesCode(pulses: PlannedPulse[], binding: string): string {
  if (pulses.every(({ shape }) => !shape)) return '';
  return `${tablesCommonCode(binding)}
${commonCode}
${lines(pulses, (pulse, i) => (pulse.shape ? waveCode(pulse, pulse.shape, firstCells(pulses, pulse.shape), i) : ''))}`;
}
