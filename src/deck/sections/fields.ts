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
      'A pulse from lasy, in place of the wavelength, shape and polarization. `focus` and `delay` place its origin.',
    ),
  wavelength: quantity('length', { ...positive, within: ['1 pm', '1 m'] })
    .prefault('0.8 um')
    .describe('The central wavelength.'),
  a0: number({ above: 0, max: LIMITS.a0 })
    .optional()
    .describe('Peak normalised amplitude, of each component if circular. Give one of `a0`, `intensity` and `energy`.'),
  intensity: quantity('intensity', positive).optional().describe('Peak of the cycle-averaged intensity.'),
  energy: quantity('energy', positive).optional().describe('The energy of the whole pulse. Needs `waist`.'),
  duration: quantity('time', { ...positive, implied: 'fwhm' })
    .optional()
    .describe('FWHM of the intensity, before dispersion. Required, unless a table or a file gives it.'),
  waist: perPlane(quantity('length', { ...positive, optional: { word: 'fwhm', otherwise: 'the 1/e² radius' } }))
    .optional()
    .describe(
      '1/e² intensity radius at the focus, at least 0.7 wavelengths, or the FWHM if `fwhm` follows. Without it, a plane wave.',
    ),
  polarization: choice(['linear', 'circular'])
    .prefault('linear')
    .describe('At the same a0, a circular pulse has twice the intensity.'),
  polarization_angle: quantity('angle').prefault('0 deg').describe('Turns the polarization from x towards y.'),
  helicity: number({ min: -1, max: 1, whole: true })
    .meta({ title: '`1` or `-1`' })
    .optional()
    .describe('The sense of a circular potential, a0 g (sin φ, helicity cos φ); 1 by default.'),
  envelope: z
    .union([choice(['gaussian', 'cos2', 'flattop']), measuredEnvelope])
    .prefault('gaussian')
    .describe('The shape g of the potential in time, or a measured pulse.'),
  ramp: quantity('time', positive)
    .optional()
    .describe('The length of each cos² edge of a flattop; one period by default.'),
  carrier_phase: quantity('angle').prefault('0 deg').describe('Added to the phase φ of the carrier.'),
  chirp: number().prefault(0).describe('b in the carrier phase φ + bφ². Positive raises the frequency with time.'),
  gdd: quantity('gdd')
    .optional()
    .describe('Group-delay dispersion, at fixed spectrum and energy. Positive puts red first.'),
  tod: quantity('tod').optional().describe('Third-order dispersion. Positive puts satellites after the peak.'),
  direction: triple(number())
    .prefault([0, 0, 1])
    .describe("The direction of travel, of any length. The pulse's x and y turn with it."),
  focus: triple(quantity('length')).prefault(['0 um', '0 um', '0 um']).describe('Position of the focus.'),
  delay: quantity('time').prefault('0 fs').describe('When the peak passes the focus.'),
});

export const fields = section({
  electric: triple(raw('a quantity or formula'))
    .optional()
    .describe("An electric field, added to the lasers'. Formulas may use x, y, z and t."),
  magnetic: triple(raw('a quantity or formula'))
    .optional()
    .describe("A magnetic field, added to the lasers'. Formulas may use x, y, z and t."),
  constants,
  duration: quantity('time', positive).describe('How long every particle is followed.'),
  start: quantity('time').optional().describe('When the run begins. By default, minus half its duration.'),
  period: quantity(['time', 'length'], positive)
    .optional()
    .describe(
      'The shortest time or length over which the formulas change. Required if they vary and there is no laser.',
    ),
});
