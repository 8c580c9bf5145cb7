// A deck's histograms in normalised units, and those it gets when it names none.

import { COMPTON_LENGTH, ELECTRON_MASS_MEV, SPEED_OF_LIGHT } from '../constants.ts';
import { KeyError } from '../errors.ts';
import { atKey, gather } from '../input/faults.ts';
import { formatNumber, parseNumber, roundTo } from '../input/numbers.ts';
import { type Kind, parseQuantity, REST_ENERGY } from '../input/units.ts';
import { type Axis, type Beam, type Histogram, type Quantity, type Setup, SPECIES, type Species } from '../setup.ts';
import { norm } from '../vector.ts';
import type { AxisDeck, HistogramDeck } from './schema.ts';
import { standardQuantity } from './values.ts';

type Histograms = Record<string, HistogramDeck>;

const ANGLE = { kind: 'angle', unit: 1 } as const;
const MOMENTUM = { kind: 'momentum', unit: REST_ENERGY / SPEED_OF_LIGHT } as const;
/** With the SI size of the normalised unit. The other quantities are pure numbers. */
const DIMENSIONAL: Partial<Record<Quantity, { kind: Kind; unit: number }>> = {
  energy: { kind: 'energy', unit: REST_ENERGY },
  theta: ANGLE,
  theta_x: ANGLE,
  theta_y: ANGLE,
  phi: ANGLE,
  px: MOMENTUM,
  py: MOMENTUM,
  pz: MOMENTUM,
};

function buildAxis({ of, scale, min, max, bins }: AxisDeck): Axis {
  const measure = DIMENSIONAL[of];
  const edge = (value: unknown) => (measure ? parseQuantity(value, measure.kind) / measure.unit : Number(value));
  return { of, scale, min: edge(min), max: edge(max), bins };
}

function standardAxis(path: string, written: AxisDeck): AxisDeck {
  const kind = DIMENSIONAL[written.of]?.kind;
  const edge = (key: 'min' | 'max') => () =>
    atKey(`${path}.${key}`, () => (kind ? standardQuantity(written[key], [kind]) : parseNumber(written[key])));
  const [min, max] = gather([edge('min'), edge('max')]);
  const standard = { ...written, min, max };
  const axis = buildAxis(standard);
  if (!(axis.max > axis.min)) throw new KeyError(`${path}.max`, `must be above min, ${min}, but is ${max}.`);
  if (axis.scale === 'log' && !(axis.min > 0)) {
    throw new KeyError(
      `${path}.min`,
      `must be positive on a log scale, but is ${min}. Raise it, or use scale: linear.`,
    );
  }
  for (const key of ['min', 'max'] as const) {
    const size = Math.abs(axis[key]);
    if (size > 1e30 || (size > 0 && size < 1e-30)) throw new KeyError(`${path}.${key}`, 'is out of range.');
  }
  return standard;
}

/** Checks the edges, whose units depend on what is binned, and gives them in standard spelling. */
export function standardHistograms(histograms: Histograms): Histograms {
  const standard = ([name, histogram]: [string, HistogramDeck]): [string, HistogramDeck] => {
    const axis = (key: string, written?: AxisDeck) => () =>
      written && standardAxis(`histograms.${name}.${key}`, written);
    const [x, y] = gather([axis('x', histogram.x), axis('y', histogram.y)]);
    return [name, { ...histogram, ...(x && { x }), ...(y && { y }) }];
  };
  return Object.fromEntries(gather(Object.entries(histograms).map((entry) => () => standard(entry))));
}

export const buildHistograms = (histograms: Histograms): Histogram[] =>
  Object.entries(histograms).map(([name, { species, weight, x, y }]) => ({
    name,
    species,
    weight,
    axes: y ? [buildAxis(x), buildAxis(y)] : [buildAxis(x)],
  }));

function highestEnergy({ source }: Beam): number {
  if (source.kind === 'listed') return source.maxEnergy;
  const { energy, length } = source;
  if (energy.kind === 'table') return energy.energies[energy.energies.length - 1];
  return energy.mean + 6 * Math.hypot(energy.spread, energy.chirp * length);
}

function occurs(species: Species, { beam, physics }: Setup): boolean {
  const photons = beam.species === 'photon' || physics.emission !== 'none';
  return species === beam.species || (photons && (species === 'photon' || physics.pairs !== 'none'));
}

/** The order of magnitude of χ; a formula's strength is unknown, so it counts as weak. */
function roughChi({ fields: { pulses, uniform }, beam, lengthUnit }: Setup): number {
  const steady = uniform ? norm(uniform.electric) + norm(uniform.magnetic) : 0;
  const field = pulses.reduce((sum, pulse) => sum + pulse.a0 * pulse.frequency, steady);
  return (highestEnergy(beam) * field * COMPTON_LENGTH) / lengthUnit || 1e-7;
}

/** An energy spectrum for each species that can occur: logarithmic for photons, linear for leptons. */
export function defaultHistograms(setup: Setup): Histograms {
  const top = 1.02 * highestEnergy(setup.beam) * ELECTRON_MASS_MEV;
  const inMeV = (energy: number) => `${formatNumber(roundTo(energy, 12))} MeV`;
  const digit = 10 ** (Math.floor(Math.log10(top)) - 1);
  const linear: AxisDeck = {
    of: 'energy',
    scale: 'linear',
    min: '0 MeV',
    max: inMeV(Math.ceil(top / digit) * digit),
    bins: 100,
  };
  // Ten bins a decade.
  const high = Math.ceil(10 * Math.log10(top)) / 10;
  const low = Math.floor(Math.log10(top * Math.max(1e-14, Math.min(1e-6, 1e-3 * roughChi(setup)))));
  const log: AxisDeck = {
    of: 'energy',
    scale: 'log',
    min: inMeV(10 ** low),
    max: inMeV(10 ** high),
    bins: Math.round(10 * (high - low)),
  };
  return Object.fromEntries(
    SPECIES.filter((species) => occurs(species, setup)).map((species) => [
      `${species}_spectrum`,
      { species, x: { ...(species === 'photon' ? log : linear) }, weight: 'count' },
    ]),
  );
}
