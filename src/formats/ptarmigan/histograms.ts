// The histograms that Ptarmigan's distributions and statistics become.

import type { Mapping } from '../../deck/keys.ts';
import { LIMITS } from '../../input/limits.ts';
import { roundTo } from '../../input/numbers.ts';
import { quote } from '../../input/words.ts';
import type { Quantity, Species } from '../../setup.ts';
import { isWhole, OF_PHOTONS, OF_SECONDARIES, SCREEN_QUANTITIES } from '../../tally/quantities.ts';
import { withUnit } from './input.ts';
import { type Collision, type Equivalent, equivalentOf, standardName } from './quantities.ts';

/** In Ptarmigan's names and SI. An open side is infinite. */
export interface Filter {
  name: string;
  min: number;
  max: number;
}

/** In Ritus's. Both bounds belong to it. */
export interface Bounds {
  of: Quantity;
  unit: string;
  min: number;
  max: number;
}

interface Wanted {
  species: Species;
  names: string[];
  weight: string;
  filter?: Filter;
  log?: boolean;
  bins?: number;
}

/** `remarks` say how it differs from Ptarmigan's. */
type Outcome = { name: string; remarks: string[] } | { fault: string };

const written = (value: number, unit: string) => (unit ? withUnit(value, unit) : roundTo(value, 10));

const edgesOf = ({ min, max, unit }: Bounds): Mapping => ({
  ...(Number.isFinite(min) && { min: written(min, unit) }),
  ...(Number.isFinite(max) && { max: written(max, unit) }),
});

/** Ptarmigan's upper bound is outside its range, which matters for whole numbers. */
function boundsOf({ of, unit, factor }: Equivalent, { min, max }: Filter): Bounds {
  if (isWhole(of)) return { of, unit, min: Math.ceil(min), max: Math.ceil(max) - 1 };
  const [low, high] = [min, max].map((bound) => bound * (factor ?? 1) + 0).sort((a, b) => a - b);
  return { of, unit, min: low, max: high };
}

function narrowest(all: Bounds[]): Bounds[] {
  const byQuantity = new Map<Quantity, Bounds>();
  for (const bounds of all) {
    const { min, max } = byQuantity.get(bounds.of) ?? bounds;
    byQuantity.set(bounds.of, { ...bounds, min: Math.max(min, bounds.min), max: Math.min(max, bounds.max) });
  }
  return [...byQuantity.values()].filter(({ min, max }) => Number.isFinite(min) || Number.isFinite(max));
}

const isSigned = (of: Quantity): boolean => /^(theta_.|p.|[xy]|stokes_.|helicity)$/.test(of);

export class Histograms {
  readonly all: Record<string, Mapping> = {};
  /** Whether any needs photon polarization. */
  isPolarized = false;
  private readonly collision: Collision;
  private readonly everywhere: (species: Species) => Bounds[];

  /** `everywhere` gives the cuts that apply to all output. */
  constructor(collision: Collision, everywhere: (species: Species) => Bounds[]) {
    this.collision = collision;
    this.everywhere = everywhere;
  }

  hasCuts(species: Species): boolean {
    return this.everywhere(species).length > 0;
  }

  add({ species, names, weight, filter, log, bins }: Wanted): Outcome {
    const { collision } = this;
    const asked = [...new Set([...names, ...(filter ? [filter.name] : [])])];
    const found = new Map(asked.map((name) => [name, equivalentOf(name, species, collision)]));
    const unknown = asked.find((name) => !found.get(name));
    if (unknown !== undefined) return { fault: `Ritus has no ${quote(unknown)} of ${species}s in these axes` };
    const equivalent = (name: string) => found.get(name) as Equivalent;
    if (names.length > 2) return { fault: 'it has more than two axes' };
    if (filter && equivalent(filter.name).factor === null)
      return { fault: `Ritus cannot cut on ${quote(filter.name)}` };
    const isCounted = ['auto', 'unit', 'number'].includes(standardName(weight));
    const weighting = isCounted ? undefined : equivalentOf(weight, species, collision)?.of;
    if (!isCounted && (weight === 'gamma' || !['energy', 'pol_x', 'pol_y', 'helicity'].includes(weighting ?? ''))) {
      return { fault: `Ritus cannot weight it by ${quote(weight)}` };
    }

    const own = filter && boundsOf(equivalent(filter.name), filter);
    const cuts = narrowest([...this.everywhere(species), ...(own ? [own] : [])]);
    if (cuts.some(({ of, min, max }) => (isWhole(of) ? min > max : min >= max)))
      return { fault: 'nothing passes its cuts' };
    const remarks = asked.flatMap((name) => (equivalent(name).remark ? `${name} ${equivalent(name).remark}` : []));
    const axes = names.map((name): Mapping => {
      const { of } = equivalent(name);
      const isLog = log && !isSigned(of);
      if (log && !isLog) remarks.push(`${name} has linear bins`);
      const range = own?.of === of && edgesOf(isLog && own.min <= 0 ? { ...own, min: -Infinity } : own);
      return { of, ...(isLog && { scale: 'log' }), ...range, ...(bins && { bins }) };
    });
    const used = [
      ...axes.map(({ of }) => of as Quantity),
      ...cuts.map(({ of }) => of),
      ...(weighting ? [weighting] : []),
    ];
    const uses = (kinds: readonly Quantity[]) => used.some((of) => kinds.includes(of));
    if (uses(OF_SECONDARIES) && uses(['photons_per_primary'])) return { fault: 'it mixes primaries and secondaries' };

    const histogram = {
      species,
      ...(cuts.length > 0 && { where: Object.fromEntries(cuts.map((bounds) => [bounds.of, edgesOf(bounds)])) }),
      ...(uses(SCREEN_QUANTITIES) && { screen: withUnit(collision.flight ?? 0, 'm') }),
      x: axes[0],
      ...(axes[1] && { y: axes[1] }),
      ...(weighting && { weight: weighting }),
    };
    const suffix = weighting === 'energy' ? 'weighted' : weighting;
    const name = this.keep([species, ...axes.map(({ of }) => of), ...(suffix ? [suffix] : [])].join('_'), histogram);
    this.isPolarized ||= name !== undefined && uses([...OF_PHOTONS, 'helicity']);
    return name === undefined ? { fault: `a deck has at most ${LIMITS.histograms} histograms` } : { name, remarks };
  }

  /** Gives its name, or that of one that is the same. */
  private keep(stem: string, histogram: Mapping): string | undefined {
    const names = Object.keys(this.all);
    const same = names.find((name) => JSON.stringify(this.all[name]) === JSON.stringify(histogram));
    if (same !== undefined || names.length === LIMITS.histograms) return same;
    let name = stem;
    for (let copy = 2; name in this.all; copy++) name = `${stem}_${copy}`;
    this.all[name] = histogram;
    return name;
  }
}
