// What the particles met, as warnings.

import { type Problem, SLOW_GAMMA, WEAK_AMPLITUDE } from '../plan/problem.ts';
import { isMostlyWeak, LCFA_FAILS, lmaAdvice, WEAK_SHARE } from '../plan/warnings.ts';
import { endOf } from '../setup.ts';
import { FEWEST_EFFECTIVE } from './reliability.ts';
import type { Counts, HistogramResult } from './result.ts';

/** A beam that is merely wider or longer than the laser also mostly misses it, and nothing is wrong. */
const isOffTarget = ({ derived: { a0, local_a0 = 0 } }: Problem): boolean => local_a0 < Math.min(...a0) / 2;

export function runWarnings(problem: Problem, primaries: number, counts: Counts, photons: number): string[] {
  const stop = problem.fields.window ? 'Lengthen fields.duration' : 'Raise numerics.max_steps';
  const weakShare = counts.emissions < FEWEST_EFFECTIVE ? 0 : counts.weak_emissions / counts.emissions;
  const wasForeseen = problem.warnings.some((warning) => warning.includes(LCFA_FAILS));
  const checks: [boolean, string][] = [
    [
      isMostlyWeak(problem, weakShare, WEAK_SHARE.counted) && !wasForeseen,
      `${Math.round(100 * weakShare)}% of the simulated photons came from where the local a0 is below ${WEAK_AMPLITUDE}. ${LCFA_FAILS}${lmaAdvice(problem)}`,
    ],
    [
      counts.missed > primaries / 2 && isOffTarget(problem),
      'Most primaries missed the laser. Check beam.offset and beam.delay.',
    ],
    [
      counts.started_in_pulse > 0,
      `${counts.started_in_pulse} of ${primaries} primaries began inside a pulse, with the beam's own momentum, ` +
        `because ${problem.fields.window ? 'fields.start lies within it' : 'they would take too long to enter it'}.`,
    ],
    [counts.reflected > 0, `${counts.reflected} of ${primaries} primaries were reflected.`],
    [
      counts.unfinished > 0,
      `${counts.unfinished} particles never left the pulse in the time allowed, so their later photons are missing. ${stop} to follow them.`,
    ],
    [
      counts.slow_emissions > 0.01 * Math.max(counts.emissions, photons),
      `${counts.slow_emissions} photons came from leptons with γ below ${SLOW_GAMMA}, where the emission model fails.`,
    ],
    [
      problem.physics.emission === 'lma' && counts.handed_over > 0.01 * primaries,
      `${counts.handed_over} leptons slowed or turned too far for the LMA, and went on under the improved LCFA.`,
    ],
    [
      counts.nlo_fallbacks > 0.01 * counts.pairs,
      `For ${counts.nlo_fallbacks} of ${counts.pairs} pairs the NLO correction was not small, and the LCFA was used.`,
    ],
    [
      problem.physics.pairs !== 'none' && counts.pairs < 20,
      `Only ${counts.pairs} pairs were simulated, too few for a reliable yield or error bar. Run more particles, ` +
        'or lower numerics.pair_weight.',
    ],
  ];
  return checks.filter(([applies]) => applies).map(([, message]) => message);
}

/** A final line is known only once the fields have ended. */
export const screenWarnings = ({ histograms, fields: { window } }: Problem): string[] =>
  histograms
    .filter(({ screen }) => window && screen !== undefined && screen < endOf(window))
    .map(
      ({ name }) =>
        `The beam passes the screen of the histogram ${JSON.stringify(name)} before fields.duration ends. Its ` +
        'positions are those of the final straight lines, traced back, so a field behind the screen moves them too.',
    );

function whyEmpty({ species, where, screen_m, underflow, overflow }: HistogramResult): string {
  if (underflow + overflow === 0 && where) return `no ${species} passed its cuts.`;
  if (underflow + overflow === 0 && screen_m !== undefined) return `no ${species} reached its screen.`;
  if (underflow + overflow === 0) return `no ${species} was there to enter it.`;
  const side = overflow === 0 ? 'below' : underflow === 0 ? 'above' : 'outside';
  return `all its ${species}s lie ${side} its range. Check its min and max.`;
}

export const emptyHistogramWarnings = (histograms: Record<string, HistogramResult>): string[] =>
  Object.entries(histograms)
    // A polarization's weight may be 0 for every particle.
    .filter(([, { values, unreliable }]) => values.every((value, bin) => value === 0 && unreliable?.[bin] !== false))
    .map(([name, histogram]) => `The histogram ${JSON.stringify(name)} is empty: ${whyEmpty(histogram)}`);

/** `written` is how many particles the file holds, if there is one. */
export const emptyFileWarnings = (written: number | null): string[] =>
  written !== 0 ? [] : ['The particle file is empty. Check the species, energies and keep of output.particles.'];
