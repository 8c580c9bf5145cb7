// Ptarmigan's distributions, such as `angle_x:angle_y:(auto; energy)`, as histograms.

import { COMPTON_LENGTH, ELECTRON_MASS_MEV, SPEED_OF_LIGHT } from '../../constants.ts';
import type { Mapping } from '../../deck/keys.ts';
import { MEV } from '../../input/dimensions.ts';
import { roundTo } from '../../input/numbers.ts';
import { quote } from '../../input/words.ts';
import { type Quantity, SPECIES, type Species } from '../../setup.ts';
import type { ConvertedBeam } from './beam.ts';
import { type PtarmiganInput, withUnit } from './input.ts';

export interface Collision extends ConvertedBeam {
  /** The largest. */
  a0: number;
  /** In metres. */
  wavelength: number;
  pairs: boolean;
}

/** Ptarmigan fits its bins to the particles afterwards; Ritus needs them beforehand, so `max` is an estimate. */
interface Range {
  of: Quantity;
  max: number;
  unit: string;
  signed?: boolean;
  /** From a cut on the quantity itself, in `unit`; null leaves that edge as it is. */
  cut?: (number | null)[];
}

const ALIASES: Record<string, string> = {
  gamma: 'energy',
  'p^-': 'p_minus',
  'p-': 'p_minus',
  pi_minus_angle: 'theta',
  polar_angle: 'angle',
  p_x: 'px',
  p_y: 'py',
  p_z: 'pz',
};

/** By Ptarmigan's names, the quantities of `species` that mean the same in Ritus. */
function rangesOf(species: Species, collision: Collision, beamAxes: boolean): Map<string, Range> {
  const { scales, a0, angle, plane } = collision;
  const ranges = new Map<string, Range>();
  if (!scales) return ranges;
  const energy = 1.02 * scales.highest * ELECTRON_MASS_MEV;
  const cone = Math.min(Math.PI, 5 * scales.divergence + (3 + 3 * a0) / scales.gamma);
  const angular = (of: Quantity) => ({ of, max: cone * 1e3, unit: 'mrad', signed: of !== 'theta' });
  const momentum = (of: Quantity, part: number) => ({
    of,
    max: energy * Math.min(1, part),
    unit: 'MeV/c',
    signed: true,
  });

  ranges.set('energy', { of: 'energy', max: energy, unit: 'MeV' });
  ranges.set('p_minus', { of: 'light_front_fraction', max: 1.01, unit: '' });
  if (species !== collision.species || collision.pairs) {
    const chi = (4 * Math.PI * scales.highest * a0 * COMPTON_LENGTH) / collision.wavelength;
    ranges.set('parent_chi', { of: 'chi', max: 1.05 * chi, unit: '' });
  }
  if (beamAxes) ranges.set('angle', angular('theta'));
  else if (angle === 0) ranges.set('theta', angular('theta'));
  if (!beamAxes) ranges.set('pz', momentum('pz', 1));
  if (plane === 0 && beamAxes) ranges.set('angle_x', angular('theta_x')).set('angle_y', angular('theta_y'));
  if (plane === 0) ranges.set('py', momentum('py', cone));
  if (plane === 0 && !beamAxes) ranges.set('px', momentum('px', cone + Math.abs(Math.sin(angle))));
  return ranges;
}

/** Ptarmigan's bins: a number, `log`, or `log & number`. Null for a width, which has no equivalent. */
function binningOf(text: string): { log: boolean; bins?: number } | null {
  const match = /^(?:auto|(log)|(log&)?(\d+))$/.exec(text.replace(/\s/g, ''));
  return match && { log: Boolean(match[1] ?? match[2]), bins: match[3] ? Number(match[3]) : undefined };
}

function axisOf({ of, max, unit, signed, cut = [] }: Range, binning: string): Mapping {
  const edge = (value: number) => (unit ? withUnit(value, unit) : roundTo(value, 10));
  const digit = 10 ** (Math.floor(Math.log10(max)) - 2);
  const estimate = Math.ceil(max / digit - 1e-9) * digit;
  const top = cut[1] ?? estimate;
  const { log, bins } = binningOf(binning) ?? {};
  if (log && !signed) return { of, scale: 'log', min: edge(cut[0] || top * 1e-6), max: edge(top), bins: bins ?? 60 };
  return { of, min: edge(cut[0] ?? (signed ? -estimate : 0)), max: edge(top), bins: bins ?? 100 };
}

/** From the SI units of a cut's bounds to those of its axis. */
const CUT_UNITS: Record<string, number> = {
  ...{ energy: 1 / MEV, gamma: ELECTRON_MASS_MEV, parent_chi: 1 },
  ...{ angle: 1e3, theta: 1e3, angle_x: -1e3, angle_y: 1e3 },
  ...{ px: SPEED_OF_LIGHT / MEV, py: SPEED_OF_LIGHT / MEV, pz: SPEED_OF_LIGHT / MEV },
};

const standardName = (name: string): string => (Object.hasOwn(ALIASES, name) ? ALIASES[name] : name);

/** A cut on a quantity that is binned is no more than the range of its axis. Null for any other. */
function cutOnAxis(cut: string, names: string[], evaluate: (text: string) => number) {
  const [, written = '', ...bounds] = /^(\S+) +in +([^,]+), *(\S.*)$/.exec(cut) ?? [];
  const name = standardName(written);
  if (!names.includes(name) || !Object.hasOwn(CUT_UNITS, name)) return null;
  const unit = CUT_UNITS[written] ?? CUT_UNITS[name];
  const edges = bounds.map((bound) => (bound.trim() === 'auto' ? null : evaluate(bound) * unit + 0));
  return { name, edges: unit < 0 ? edges.reverse() : edges };
}

export function convertHistograms(input: PtarmiganInput, collision: Collision, beamAxes: boolean): Mapping {
  const histograms: Mapping = {};
  for (const species of SPECIES) {
    const ranges = rangesOf(species, collision, beamAxes);
    for (const [index, specifier] of input.list(`output.${species}`).map(String).entries()) {
      const key = `output.${species}.${index}`;
      const { names, binning, weight, cut } = parseSpecifier(specifier);
      const unknown = names.find((name) => !ranges.has(name));
      // A cut on the polar angle of an angular map is much the same as its range.
      const cone = names.join() === 'angle_x,angle_y' ? /^angle in (?:0|0\.0|auto), *(?!auto)(\S.*)$/.exec(cut) : null;
      const own = cutOnAxis(cut, names, (text) => input.evaluate(key, text));
      const faults = [
        !collision.scales &&
          "the range of a file's beam is not known here, so each species gets the default energy spectrum",
        unknown !== undefined && `Ritus does not bin ${quote(unknown)}${beamAxes ? " in the beam's axes" : ''}`,
        names.length > 2 && 'it has more than two axes',
        !['auto', 'weight', 'energy'].includes(weight) && `Ritus cannot weight by ${quote(weight)}`,
        cut !== '' && !cone && !own && "Ritus's histograms take no cuts",
      ];
      const fault = faults.find(Boolean);
      if (fault) {
        input.note(key, `${specifier} is left out: ${fault}.`);
        continue;
      }
      if (cone)
        input.note(key, `the cut of ${specifier} becomes the range of the axes, so the corners are filled too.`);
      if (names.includes('angle_x')) input.note(key, 'angle_x becomes theta_x, which has the opposite sign.');
      if (names.includes('p_minus')) input.note(key, "p^- is binned as a fraction of the primary's own.");
      const axes = names.map((name) => {
        const range = ranges.get(name) as Range;
        if (own?.name === name) return axisOf({ ...range, cut: own.edges }, binning);
        return axisOf(cone ? { ...range, max: 1e3 * input.evaluate(key, cone[1]) } : range, binning);
      });
      const asked = binningOf(binning);
      if (!asked || (asked.log && axes.some((axis) => axis.scale !== 'log'))) {
        input.note(key, `the bins of ${specifier} are not kept.`);
      }
      const name = [species, ...axes.map((axis) => axis.of), ...(weight === 'energy' ? ['weighted'] : [])].join('_');
      const histogram = { species, x: axes[0], ...(axes[1] && { y: axes[1] }), ...(weight === 'energy' && { weight }) };
      histograms[name in histograms ? `${name}_${index + 1}` : name] = histogram;
    }
  }
  return histograms;
}

/** The bracket holds (weight), (bins; weight) or (bins; weight; cut). */
function parseSpecifier(specifier: string) {
  const bracket = specifier.endsWith(')') ? specifier.indexOf(':(') : -1;
  const options =
    bracket < 0
      ? ['auto']
      : specifier
          .slice(bracket + 2, -1)
          .split(';')
          .map((part) => part.trim());
  const [binning, weight, cut = ''] = options.length === 1 ? ['auto', ...options] : options;
  const written = (bracket < 0 ? specifier : specifier.slice(0, bracket)).split(':');
  return { names: written.map(standardName), binning, weight, cut };
}
