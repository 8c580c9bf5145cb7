import * as z from 'zod';
import { LIMITS } from '../../input/limits.ts';
import { quantity, raw, section, text } from '../values.ts';

export const positive = { sign: 'positive' } as const;
export const notNegative = { sign: 'not negative' } as const;
export const particleEnergy = () => quantity('energy', { ...positive, within: ['1e-6 eV', `${LIMITS.energy} MeV`] });
export const path = () => text(4096, 'a path');
export const perPlane = <Value extends z.ZodType>(value: Value) => z.union([value, section({ x: value, y: value })]);
export const named = <Value extends z.ZodType>(value: Value, example: string) =>
  z.record(z.string(), value, { error: `must be a mapping, such as { ${example} }.` });

export const constants = named(raw('a number, quantity or formula'), 'w: 4 um')
  .optional()
  .describe('Named values for the formulas. They may use the variables and each other, in any order.');
