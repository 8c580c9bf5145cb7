// Ptarmigan's `laser` section. Both codes give a0 as the peak of each component, so it carries over as it is.

import { COMPTON_LENGTH, SPEED_OF_LIGHT } from '../../constants.ts';
import { isMapping, type Mapping } from '../../deck/keys.ts';
import { KeyError } from '../../errors.ts';
import { type EnvelopeShape, RAMP_HALF_INTENSITY } from '../../fields/envelope.ts';
import { REST_ENERGY } from '../../input/dimensions.ts';
import { LIMITS } from '../../input/limits.ts';
import { roundTo } from '../../input/numbers.ts';
import { quote } from '../../input/words.ts';
import { pulseFromField } from './field-file.ts';
import { type PtarmiganInput, withUnit } from './input.ts';

const ENVELOPES: Record<string, EnvelopeShape> = {
  'cos^2': 'cos2',
  cos2: 'cos2',
  cos_sqd: 'cos2',
  cos_squared: 'cos2',
  flattop: 'flattop',
  'flat-top': 'flattop',
  gaussian: 'gaussian',
  gauss: 'gaussian',
};

const turnedBy = (angle: number): Mapping =>
  angle === 0 ? {} : { polarization_angle: withUnit((angle * 180) / Math.PI, 'deg') };

/**
 * `plane` is the azimuth of the collision plane; Ritus collides in the x-z plane, so the laser is turned instead.
 * `field` is the text of the file that gives the pulse, if one does.
 */
export function convertLaser(input: PtarmiganInput, plane: number, field?: string): { laser: Mapping; a0s: number[] } {
  if (field !== undefined) return { laser: { ...turnedBy(-plane), ...pulseFromField(input, field) }, a0s: [] };
  const a0s = amplitudes(input);
  const wavelength =
    input.number('laser.wavelength') ??
    (2 * Math.PI * COMPTON_LENGTH * REST_ENERGY) / input.required('laser.omega', ', unless laser.wavelength is given');
  const waist = input.number('laser.waist');
  const { circular, angle } = polarization(input);
  const { envelope, periods } = pulseShape(input, wavelength, waist !== undefined);
  const chirp = waist === undefined ? input.number('laser.chirp_coeff') : undefined;
  const laser = {
    wavelength: withUnit(wavelength * 1e6, 'um'),
    a0: a0s[0],
    envelope,
    duration: withUnit((periods * wavelength * 1e15) / SPEED_OF_LIGHT, 'fs'),
    polarization: circular ? 'circular' : 'linear',
    ...turnedBy(angle - plane),
    // Ptarmigan's plane wave has the potential (sin φ, cos φ), as here, but its focused pulse has (cos φ, sin φ).
    // Its LMA gives both the plane wave's helicity.
    ...(waist !== undefined && { waist: withUnit(waist * 1e6, 'um'), carrier_phase: '90 deg' }),
    ...(waist !== undefined && circular && input.flag('control.lcfa') && { helicity: -1 }),
    ...(chirp && { chirp }),
  };
  return { laser, a0s };
}

function amplitudes(input: PtarmiganInput): number[] {
  if (!isMapping(input.peek('laser.a0'))) return [roundTo(input.required('laser.a0'), 12)];
  const [start, stop, step] = ['start', 'stop', 'step'].map((key) => input.required(`laser.a0.${key}`));
  if (!(step > 0 && stop >= start && (stop - start) / step < LIMITS.scanPoints)) {
    throw new KeyError('laser.a0', `must rise from start to stop in fewer than ${LIMITS.scanPoints} positive steps.`);
  }
  const count = Math.floor((stop - start) / step + 1e-9) + 1;
  return Array.from({ length: count }, (_, index) => roundTo(start + index * step, 12));
}

function polarization(input: PtarmiganInput): { circular: boolean; angle: number } {
  const key = 'laser.polarization';
  const text = input.text(key);
  if (text === 'circular' || text === 'linear' || text === 'linear || x')
    return { circular: text === 'circular', angle: 0 };
  if (text === 'linear || y') return { circular: false, angle: Math.PI / 2 };
  if (text?.startsWith('linear @'))
    return { circular: false, angle: input.evaluate(key, text.slice('linear @'.length)) };
  const fault = text === undefined ? 'is missing' : `cannot be ${quote(text)}`;
  throw new KeyError(key, `${fault}. Use circular, linear, linear || x, linear || y or linear @ ANGLE.`);
}

/** `periods` is the FWHM of the intensity. */
function pulseShape(input: PtarmiganInput, wavelength: number, focused: boolean) {
  const envelope = input.choice('laser.envelope', ENVELOPES) ?? (focused ? 'gaussian' : 'cos2');
  if (envelope === 'gaussian') {
    const fwhm = input.number('laser.fwhm_duration');
    const periods =
      fwhm === undefined
        ? input.required('laser.n_cycles', ', unless laser.fwhm_duration is given')
        : (fwhm * SPEED_OF_LIGHT) / wavelength;
    return { envelope, periods };
  }
  const cycles = input.required(
    'laser.n_cycles',
    ` for a ${envelope} envelope. For fwhm_duration, add envelope: gaussian`,
  );
  if (envelope === 'cos2') return { envelope, periods: cycles * RAMP_HALF_INTENSITY };
  if (cycles < 1) throw new KeyError('laser.n_cycles', 'must be at least 1 for a flattop.');
  // The top is n_cycles − 1 periods long, and each edge one period.
  return { envelope: cycles === 1 ? 'cos2' : envelope, periods: cycles - 1 + 2 * RAMP_HALF_INTENSITY };
}
