// The lines of Ptarmigan's `output` and `stats` that ask for a distribution or a statistic.

import { SPECIES, type Species } from '../../setup.ts';
import type { Filter, Histograms } from './histograms.ts';
import type { PtarmiganInput } from './input.ts';
import { standardName } from './quantities.ts';

function filterOf(input: PtarmiganInput, key: string, name: string, bounds: string[]): Filter {
  const [min, max] = bounds.map((bound, side) =>
    bound.trim() === 'auto' ? (side ? Infinity : -Infinity) : input.evaluate(key, bound),
  );
  return { name, min, max };
}

/** Such as `angle_x:angle_y:(30; energy; angle in 0, max)`. The bracket holds (weight), (bins; weight) or all three. */
function convertDistribution(
  input: PtarmiganInput,
  key: string,
  species: Species,
  line: string,
  histograms: Histograms,
) {
  const bracket = line.endsWith(')') ? line.indexOf(':(') : -1;
  const options = (bracket < 0 ? 'auto' : line.slice(bracket + 2, -1)).split(';').map((part) => part.trim());
  const [binning, weight, cut] = options.length === 1 ? ['auto', ...options] : options;
  const [isRead, name, ...bounds] = /^(\S+) +in +([^,]+), *(\S.*)$/.exec(cut ?? '') ?? [];
  if (cut !== undefined && !isRead) return input.note(key, `${line} is left out: its cut is not "var in min, max".`);
  // A number with a point is a width.
  const bins = /^(?:auto|(log)|(log&)?(\d+))$/.exec(binning.replace(/\s/g, ''));
  const outcome = histograms.add({
    species,
    names: (bracket < 0 ? line : line.slice(0, bracket)).split(':'),
    weight,
    filter: isRead ? filterOf(input, key, name, bounds) : undefined,
    log: Boolean(bins?.[1] ?? bins?.[2]),
    bins: bins?.[3] ? Number(bins[3]) : undefined,
  });
  if ('fault' in outcome) return input.note(key, `${line} is left out: ${outcome.fault}.`);
  const remarks = [...outcome.remarks, ...(bins ? [] : ['the width of the bins is not kept'])];
  if (remarks.length > 0) input.note(key, `in ${outcome.name}, ${remarks.join('; ')}.`);
}

/** Where each operation's answer is in a histogram's results. */
const ANSWERS: [RegExp, string][] = [
  [/^(total|frac(tion)?)$/, 'total times the mean'],
  [/^mean$/, 'mean'],
  [/^var(iance)?$/, 'square of the rms'],
  [/^c(irc)?mean$/, 'mean, at small angles,'],
  [/^c(irc)?std$/, 'rms, at small angles,'],
  [/^c(irc)?var(iance)?$/, 'square of the rms over 2, at small angles,'],
];
const OF_NUMBER: [RegExp, string][] = [[/^(total|frac(tion)?)$/, 'total']];

/** What every result holds, if in other units. */
const SUMMARISED = /^(total number|(total|mean|variance) (energy|gamma))$/;

/** Such as ``variance angle_x`energy for energy in (MeV; auto)``. */
function convertStatistic(input: PtarmiganInput, key: string, species: Species, line: string, histograms: Histograms) {
  if (SUMMARISED.test(line) && !histograms.hasCuts(species)) return;
  const parts = /^(\w+) +([^\s`]+)(?:`(\S+))?(?:(?: +for +(\S+))? +in *\(([^;]+);([^;]+)\))?$/.exec(line);
  if (!parts) return input.note(key, `${line} is left out: it is not a statistic that Ptarmigan reads.`);
  const [, operation, variable, weight = 'unit', other, ...bounds] = parts;
  const isNumber = ['number', 'unit'].includes(standardName(variable));
  const [, answer] = (isNumber ? OF_NUMBER : ANSWERS).find(([words]) => words.test(operation)) ?? [];
  if (!answer) return input.note(key, `${line} is left out: results have totals, means and rms values.`);
  if (weight === 'helicity' && !isNumber) return input.note(key, `${line} is left out: a signed weight gives no mean.`);
  const filter = bounds[0] === undefined ? undefined : filterOf(input, key, other ?? variable, bounds);
  // A statistic's lower bound is outside its range too.
  if (filter && standardName(filter.name) === 'n_gamma') filter.min = Math.floor(filter.min) + 1;
  const wanted = { species, names: [isNumber ? 'energy' : variable], weight };
  const outcome = histograms.add({ ...wanted, filter });
  if ('fault' in outcome) return input.note(key, `${line} is left out: ${outcome.fault}.`);
  const whole = operation.startsWith('frac') ? histograms.add(wanted) : undefined;
  if (whole && 'fault' in whole) return input.note(key, `${line} is left out: ${whole.fault}.`);
  const scale = whole ? `, over the same of ${whole.name}` : operation === 'total' ? ', for each primary' : '';
  const remarks = [...outcome.remarks, ...(variable === 'gamma' && !whole ? ['gamma becomes energy, in MeV'] : [])];
  input.note(key, `${[`${line} is the ${answer} of the histogram ${outcome.name}${scale}`, ...remarks].join('; ')}.`);
}

export function convertSpecifiers(input: PtarmiganInput, histograms: Histograms): void {
  for (const [section, convert] of Object.entries({ output: convertDistribution, stats: convertStatistic })) {
    for (const species of SPECIES) {
      for (const [index, line] of input.list(`${section}.${species}`).entries()) {
        convert(input, `${section}.${species}.${index}`, species, String(line).trim(), histograms);
      }
    }
  }
}
