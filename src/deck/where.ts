// `where`: bounds on quantities, as in { energy: { min: 100 MeV } }. Whoever uses it says which quantities there are.

import { KeyError } from '../errors.ts';
import { KINDS } from '../input/dimensions.ts';
import { type Kind, parseQuantity } from '../input/units.ts';
import { number, quantity, section } from './values.ts';

/** Both bounds are in SI and belong to the range; null leaves that side open. */
export interface Cut<Name extends string> {
  of: Name;
  min: number | null;
  max: number | null;
}

/** Each quantity's kind, and its description in the deck reference. */
type Quantities<Name extends string> = Record<Name, readonly [Kind, string]>;
type Written<Name extends string> = Partial<Record<Name, { min?: string | number; max?: string | number }>>;

const bound = (kind: Kind) => (kind === 'number' ? number() : quantity(kind)).optional();

const bounds = (kind: Kind) =>
  section({
    min: bound(kind).describe('The least that passes.'),
    max: bound(kind).describe('The most that passes.'),
  })
    .meta({ title: `\`{ min, max }\`, each ${KINDS[kind].noun}` })
    .optional();

export function whereSection<Name extends string>(quantities: Quantities<Name>) {
  const entries = Object.entries<Quantities<Name>[Name]>(quantities);
  // Quantities of a kind share a schema: every command builds these as it starts.
  const kinds = new Map([...new Set(entries.map(([, [kind]]) => kind))].map((kind) => [kind, bounds(kind)]));
  const shape = Object.fromEntries(entries.map(([name, [kind, text]]) => [name, kinds.get(kind)?.describe(text)]));
  return section(shape as Record<Name, ReturnType<typeof bounds>>);
}

/** `path` is the dotted key of the section. The bounds of whole numbers may be equal. Throws KeyError. */
export function buildCuts<Name extends string>(
  path: string,
  quantities: Quantities<Name>,
  written: Written<Name> = {},
  isWhole: (name: Name) => boolean = () => false,
): Cut<Name>[] {
  return (Object.keys(quantities) as Name[]).flatMap((of) => {
    const range = written[of];
    if (!range) return [];
    const [min, max] = [range.min, range.max].map((text) =>
      typeof text === 'string' ? parseQuantity(text, quantities[of][0]) : (text ?? null),
    );
    if (min === null && max === null) throw new KeyError(`${path}.${of}`, 'needs min, max or both.');
    if (min !== null && max !== null && (max < min || (max === min && !isWhole(of)))) {
      throw new KeyError(`${path}.${of}.max`, `must be above min, ${range.min}, but is ${range.max}.`);
    }
    return [{ of, min, max }];
  });
}
