// A deck's lasers, static fields and formulas in normalised units.

import { SPEED_OF_LIGHT } from '../constants.ts';
import { KeyError } from '../errors.ts';
import type { Expression } from '../formula/expression.ts';
import { formulaReader } from '../formula/reader.ts';
import { gather } from '../input/faults.ts';
import { readQuantity, toSI } from '../input/units.ts';
import type { Fields, Pulse, VectorFormula } from '../setup.ts';
import type { Vec3 } from '../vector.ts';
import { buildPulse, reducedWavelength } from './laser.ts';
import { buildFilePulse, type LaserFiles, standInFor } from './laser-file.ts';
import { lasersOf } from './rules.ts';
import type { Deck, FieldsDeck, LaserDeck } from './schema.ts';

/** A length, or the distance that light covers in a time, in m. */
function lightDistance(text: string): number {
  const reading = readQuantity(text, ['time', 'length']);
  return toSI(reading) * (reading.unit.kind === 'time' ? SPEED_OF_LIGHT : 1);
}

const fileOf = ({ file }: LaserDeck, files?: LaserFiles) => (file === undefined ? undefined : files?.get(file));
const analytic = (laser: LaserDeck): LaserDeck => (laser.file === undefined ? laser : standInFor(laser));

/** A file's spectrum may lie far from the frequency that it names. */
const periodOf = ({ frequency, file, shape }: Pulse): number =>
  (2 * Math.PI) / (frequency * (file && shape ? Math.max(shape.time.fastest / 1.2, 1) : 1));

/** c/ω₀ in metres. The deck has a laser or fields. */
export function lengthUnitOf(deck: Deck, files?: LaserFiles): number {
  const [first] = lasersOf(deck);
  if (first) return fileOf(first[1], files)?.reducedWavelength ?? reducedWavelength(analytic(first[1]));
  const { period, duration } = deck.fields as FieldsDeck;
  const unit = lightDistance(period ?? duration) / (2 * Math.PI);
  if (unit > 1e-16 && unit < 1e9) return unit;
  throw new KeyError(period ? 'fields.period' : 'fields.duration', 'is out of range. Check its unit.');
}

function readComponents(fields: FieldsDeck, lengthUnit: number): Pick<Fields, 'uniform' | 'formulas'> {
  const variables = { x: 'length', y: 'length', z: 'length', t: 'time' } as const;
  const read = formulaReader({ variables, constants: fields.constants, path: 'fields.constants', lengthUnit });
  const vector = (kind: 'electric' | 'magnetic') => () =>
    gather(
      (fields[kind] ?? [0, 0, 0]).map((text, i) => () => read(`fields.${kind}.${i}`, text, kind)),
    ) as VectorFormula;
  const [electric, magnetic] = gather([vector('electric'), vector('magnetic')]);
  if (!fields.electric && !fields.magnetic) return { uniform: null, formulas: null };
  const constant = (parts: Expression[]) => parts.flatMap((part) => (part.kind === 'number' ? part.value : [])) as Vec3;
  const uniform = { electric: constant(electric), magnetic: constant(magnetic) };
  const varies = uniform.electric.length + uniform.magnetic.length < 6;
  return varies ? { uniform: null, formulas: { electric, magnetic } } : { uniform, formulas: null };
}

export function buildFields(deck: Deck, lengthUnit: number, files?: LaserFiles): Fields {
  const { fields } = deck;
  const pulseOf = (path: string, laser: LaserDeck): Pulse => {
    const file = fileOf(laser, files);
    return file ? buildFilePulse(path, laser, file, deck, lengthUnit) : buildPulse(path, analytic(laser), lengthUnit);
  };
  const [pulses, components] = gather([
    () =>
      gather(
        lasersOf(deck).map(
          ([path, laser]) =>
            () =>
              pulseOf(path, laser),
        ),
      ),
    () => (fields ? readComponents(fields, lengthUnit) : { uniform: null, formulas: null }),
  ]);
  const span = (text: string) => lightDistance(text) / lengthUnit;
  const periods = pulses.map(periodOf);
  if (fields?.period) periods.push(span(fields.period));
  if (periods.length === 0 && components.formulas) {
    const cure = "Give the shortest time or length over which they change, such as a wave's period";
    throw new KeyError('fields.period', `is missing, and sets the step for formulas that vary. ${cure}.`);
  }
  const duration = fields ? span(fields.duration) : 0;
  return {
    pulses,
    ...components,
    period: periods.length > 0 ? Math.min(...periods) : duration,
    window: fields ? { start: fields.start ? span(fields.start) : -duration / 2, duration } : null,
  };
}
