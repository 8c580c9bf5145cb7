import * as z from 'zod';
import { LIMITS } from '../../input/limits.ts';
import { choice, number, quantity, raw, section, triple } from '../values.ts';
import { constants, path, perPlane, positive } from './shared.ts';

const envelopeRow = z.tuple([quantity('time'), number({ min: 0 }), quantity('angle').optional()], {
  error: 'must be a row: [time, intensity] or [time, intensity, phase].',
});
const measuredEnvelope = section({
  table: z
    .union([path(), z.array(envelopeRow)])
    .describe('Rows of [time, intensity, phase], or a file with those columns. The phase may be left out.'),
});

export const laser = section({
  file: path()
    .optional()
    .describe(
      'An envelope as lasy writes it, in place of the wavelength, shape and polarization. Its plane is at `focus`, and its t = 0 at `delay`.',
    ),
  wavelength: quantity('length', { ...positive, within: ['1 pm', '1 m'] })
    .prefault('0.8 um')
    .describe('Of the carrier.'),
  a0: number({ above: 0, max: LIMITS.a0 })
    .optional()
    .describe('Peak normalised amplitude, of each component if circular. Give one of `a0`, `intensity` and `energy`.'),
  intensity: quantity('intensity', positive).optional().describe('Peak of the cycle-averaged intensity.'),
  energy: quantity('energy', positive).optional().describe('Of the whole pulse. Needs `waist`.'),
  duration: quantity('time', { ...positive, implied: 'fwhm' })
    .optional()
    .describe('FWHM of the intensity, before dispersion. Required, unless a table or a file gives it.'),
  waist: perPlane(quantity('length', { ...positive, optional: { word: 'fwhm', otherwise: 'the 1/e² radius' } }))
    .optional()
    .describe(
      '1/e² intensity radius at the focus, at least 0.7 wavelengths; or, followed by `fwhm`, the FWHM. Without it, a plane wave.',
    ),
  polarization: choice(['linear', 'circular'])
    .prefault('linear')
    .describe('Circular has twice the intensity at one a0.'),
  polarization_angle: quantity('angle').prefault('0 deg').describe('Turns the polarization from x towards y.'),
  helicity: number({ min: -1, max: 1, whole: true })
    .optional()
    .describe('Circular only: 1 (the default) or -1. The potential is a0 g (sin φ, helicity cos φ).'),
  envelope: z
    .union([choice(['gaussian', 'cos2', 'flattop']), measuredEnvelope])
    .prefault('gaussian')
    .describe('Shape g of the potential in time, or a measured pulse.'),
  ramp: quantity('time', positive).optional().describe('Flattop only: each cos² edge. One period by default.'),
  carrier_phase: quantity('angle').prefault('0 deg').describe('Added to the phase φ of the carrier.'),
  chirp: number().prefault(0).describe('b in the carrier phase φ + bφ². Positive raises the frequency with time.'),
  gdd: quantity('gdd')
    .optional()
    .describe('Group-delay dispersion, at fixed spectrum and energy. Positive puts red first.'),
  tod: quantity('tod')
    .optional()
    .describe('Third-order dispersion, likewise. Positive puts satellites after the peak.'),
  direction: triple(number()).prefault([0, 0, 1]).describe('Of travel; any length. x and y turn with it.'),
  focus: triple(quantity('length')).prefault(['0 um', '0 um', '0 um']).describe('Position of the focus.'),
  delay: quantity('time').prefault('0 fs').describe('When the peak passes the focus.'),
});

export const fields = section({
  electric: triple(raw('a quantity or formula')).optional().describe('Each a quantity or a formula of x, y, z and t.'),
  magnetic: triple(raw('a quantity or formula')).optional().describe('Likewise. Both add to the lasers.'),
  constants,
  duration: quantity('time', positive).describe('Of the run.'),
  start: quantity('time').optional().describe('When the run begins. By default, minus half its duration.'),
  period: quantity(['time', 'length'], positive)
    .optional()
    .describe(
      'The shortest time or length over which the formulas change. Required if they vary and there is no laser.',
    ),
});
