import type { PlannedFields } from '../../src/fields/field.ts';
import { subtract } from '../../src/vector.ts';
import { lines, matrix, vec3, wgsl } from '../wgsl.ts';
import { formulaCode } from './formula.ts';
import { pulseCode, pulseCommonCode } from './pulse.ts';

export const fieldsCode = ({ pulses, uniform, formulas, beamAxes, axis, period }: PlannedFields): string => wgsl`
const AXIS = ${vec3(axis)};
const BEAM_AXES = ${matrix(beamAxes)};

${pulseCommonCode}
${lines(pulses, pulseCode)}
${formulas ? formulaCode(formulas, period) : ''}

fn withField(sum: Field, electric: vec3f, magnetic: vec3f) -> Field {
  return Field(sum.slip + electric + cross(AXIS, magnetic), sum.magnetic + magnetic);
}

// The turn is AXIS less the pulse's own direction, along which its slip is taken.
fn withPulse(sum: Field, pulse: PulseField, turn: vec3f) -> Field {
  return Field(sum.slip + pulse.slip + cross(turn, pulse.magnetic), sum.magnetic + pulse.magnetic);
}

fn localAmplitude(track: Track) -> f32 { return 0.0${pulses.map((_, i) => ` + pulseField${i}(track).amplitude`).join('')}; }

fn fieldAt(track: Track) -> Field { return fieldOfSome(track, 0xffffffffu); }

// Each bit says whether a pulse is on.
fn fieldOfSome(track: Track, on: u32) -> Field {
  var sum = Field();
${lines(pulses, (pulse, i) => `  if ((on & ${1 << i}u) != 0u) { sum = withPulse(sum, pulseField${i}(track), ${vec3(subtract(axis, pulse.axes[2]))}); }`)}
${uniform ? `  sum = withField(sum, ${vec3(uniform.electric)}, ${vec3(uniform.magnetic)});` : ''}
#if ${formulas}
  let event = eventOf(track);
  let lab = formulaFields(vec4f(BEAM_AXES * event.xyz, event.w));
  sum = withField(sum, lab[0] * BEAM_AXES, lab[1] * BEAM_AXES);
#endif
  return sum;
}
`;
