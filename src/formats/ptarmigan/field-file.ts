// Ptarmigan's `laser.from_plain_text`, the real electric field at the focus, as a table of its envelope and phase.

import { ELEMENTARY_CHARGE, SPEED_OF_LIGHT } from '../../constants.ts';
import type { Mapping } from '../../deck/keys.ts';
import { KeyError } from '../../errors.ts';
import {
  detuningAt,
  filtered,
  powerOfTwoAbove,
  type Samples,
  samplesOf,
  sizeAt,
  spectrumOf,
} from '../../fields/fourier-series.ts';
import { REST_ENERGY } from '../../input/dimensions.ts';
import { roundTo } from '../../input/numbers.ts';
import { quote } from '../../input/words.ts';
import { type PtarmiganInput, withUnit } from './input.ts';

export const FIELD_FILE = 'laser.from_plain_text.file';

/** Of the peak field: the wings that are dropped, and the most by which a chord between two rows may miss. */
const [FAINT, CHORD] = [1e-4, 2e-3];
const LEAST_SAMPLES = 16;

/** In V/m, in order of time, and `step` s apart. Like Ptarmigan, it takes out the mean. */
function fieldOf(input: PtarmiganInput, text: string): { field: number[]; step: number } {
  const perUnit = input.choice('laser.from_plain_text.axis', { z: -1 / SPEED_OF_LIGHT, t: 1 });
  if (perUnit === undefined) throw new KeyError('laser.from_plain_text.axis', 'is missing. Use z or t.');
  const step = input.required('laser.from_plain_text.step');
  if (!(step > 0)) throw new KeyError('laser.from_plain_text.step', 'must be positive.');
  const lines = text.trim().split(/\s*[\r\n]\s*/);
  const stray = lines.find((line) => !Number.isFinite(Number(line)));
  if (stray !== undefined) throw new KeyError(FIELD_FILE, `must hold one number a line, not ${quote(stray)}.`);
  if (lines.length < LEAST_SAMPLES) throw new KeyError(FIELD_FILE, 'has too few lines to hold a pulse.');
  const factor = input.either('laser.from_plain_text.scale_field_by', 'laser.from_plain_text.scale') ?? 1;
  const mean = lines.reduce((sum, line) => sum + Number(line), 0) / lines.length;
  const field = lines.map((line) => factor * (Number(line) - mean));
  if (field.every((value) => value === field[0])) throw new KeyError(FIELD_FILE, 'holds no wave.');
  return { field: perUnit < 0 ? field.reverse() : field, step: step * Math.abs(perUnit) };
}

/** The complex signal whose real part is the field, and its mean frequency in radians a sample. */
function analyticSignal(field: number[]): { signal: Samples; carrier: number } {
  const samples = new Float64Array(4 * powerOfTwoAbove(field.length));
  for (const [index, value] of field.entries()) samples[2 * index] = value;
  const spectrum = filtered(spectrumOf(samples), 1, (frequency) => [frequency > 0 ? 2 : 0, 0]);
  let [power, moment] = [0, 0];
  for (let index = 0; index < spectrum.length / 4; index++) {
    power += sizeAt(spectrum, index) ** 2;
    moment += sizeAt(spectrum, index) ** 2 * detuningAt(spectrum, 1, index);
  }
  return { signal: samplesOf(spectrum), carrier: moment / power };
}

/** The keys of `laser`. `text` is the file's. */
export function pulseFromField(input: PtarmiganInput, text: string): Mapping {
  const { field, step } = fieldOf(input, text);
  const { signal, carrier } = analyticSignal(field);
  if (carrier > Math.PI / 2)
    throw new KeyError(FIELD_FILE, 'has fewer than four values in a period. Sample it more finely.');
  const sizes = field.map((_, index) => sizeAt(signal, index));
  const peak = sizes.reduce((best, size, index) => (size > sizes[best] ? index : best), 0);
  // Ritus's field is −cos(ω₀t + phase), with t = 0 at the brightest row.
  const phaseAt = (index: number): number =>
    Math.atan2(-signal[2 * index + 1], -signal[2 * index]) - carrier * (index - peak);
  const missed = (index: number, half: number): number => {
    const part = (at: number, of: (angle: number) => number) => sizes[at] * of(phaseAt(at));
    return Math.hypot(
      ...[Math.cos, Math.sin].map((of) => (part(index - half, of) + part(index + half, of)) / 2 - part(index, of)),
    );
  };
  const isLit = (size: number): boolean => size > FAINT * sizes[peak];
  const [first, last] = [sizes.findIndex(isLit), sizes.findLastIndex(isLit)];
  const isFine = (half: number): boolean =>
    sizes.every((_, index) => index < first + half || index > last - half || missed(index, half) < CHORD * sizes[peak]);
  let stride = 1;
  while (16 * stride < last - first && isFine(stride)) stride *= 2;

  const table = [];
  for (let index = first + ((peak - first) % stride), phase = 0; index <= last; index += stride) {
    phase = phaseAt(index) - 2 * Math.PI * Math.round((phaseAt(index) - phase) / (2 * Math.PI));
    // On a flat top, no other row may tie with the brightest.
    const intensity = index === peak ? 1 : Math.min(roundTo((sizes[index] / sizes[peak]) ** 2, 7), 0.9999999);
    table.push([
      withUnit((index - peak) * step * 1e15, 'fs'),
      intensity,
      withUnit(Math.round(phase * 1e6) / 1e6, 'rad'),
    ]);
  }
  const omega = carrier / step;
  const waist = input.either('laser.waist', 'laser.from_plain_text.waist');
  input.note(
    FIELD_FILE,
    `the field is copied in as ${table.length} rows of its envelope and phase, about its mean frequency.`,
  );
  return {
    wavelength: withUnit((2e6 * Math.PI * SPEED_OF_LIGHT) / omega, 'um'),
    a0: roundTo((ELEMENTARY_CHARGE * sizes[peak] * SPEED_OF_LIGHT) / (REST_ENERGY * omega), 8),
    delay: withUnit((peak - field.length / 2) * step * 1e15, 'fs'),
    ...(waist !== undefined && { waist: withUnit(waist * 1e6, 'um') }),
    envelope: { table },
  };
}
