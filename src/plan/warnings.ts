import { massOf } from '../beam/sample.ts';
import type { Survey } from './paths.ts';
import type { Problem } from './problem.ts';
import { SLOW_GAMMA } from './problem.ts';

export interface Outlook {
  survey: Survey;
  /** Of the beam's slower particles. */
  energy: number;
  /** What `auto` would choose. */
  autoSteps: number;
  /** The time a typical particle needs to cross the pulses. */
  transit: number;
}

/** Pair yields below this do not fit single precision. */
export const MIN_PAIR_WEIGHT = 2 ** -83;

const short = (value: number): string => String(Number(value.toPrecision(2)));

/** Where the deck takes a model outside its range. */
export function rangeWarnings(problem: Problem, { survey, energy, autoSteps, transit }: Outlook): string[] {
  const { beam, fields, physics, derived } = problem;
  const leptons = beam.species !== 'photon';
  const moves = leptons || physics.pairs !== 'none';
  const usesLcfa = physics.pairs !== 'none' || (leptons && physics.emission !== 'none');
  const a0 = Math.max(...derived.a0);
  const waist = Math.min(
    ...fields.pulses.map((pulse) => ((pulse.waist ?? Infinity) * pulse.frequency) / (2 * Math.PI)),
  );
  const spread = beam.source.kind === 'generated' && beam.source.energy.kind === 'gaussian' ? beam.source.energy : null;
  const periods = survey.reach / fields.period;
  const checks: [boolean, () => string][] = [
    [
      usesLcfa && fields.pulses.length > 0 && a0 < 3,
      () =>
        `a0 = ${short(a0)} is below about 3, where the local-constant-field approximation fails, improved or not. ` +
        '`ritus theory` gives the exact result for a plane wave.',
    ],
    [
      leptons && usesLcfa && energy < SLOW_GAMMA,
      () => `The beam reaches down to γ = ${short(energy)}; the emission model needs γ above about ${SLOW_GAMMA}.`,
    ],
    [
      physics.pairs === 'none' && survey.pairYield > 1e-3 && (!leptons || physics.emission !== 'none'),
      () =>
        `At χ = ${short(survey.chi)} pairs matter (roughly ${survey.pairYield.toPrecision(1)} per primary), ` +
        'but they are off. Set physics.pairs to lcfa or nlo.',
    ],
    [
      physics.pairs !== 'none' && problem.pairWeight <= MIN_PAIR_WEIGHT,
      () => `At χ = ${short(survey.chi)} the pair yield is below 1e-25 per primary, too small to resolve.`,
    ],
    [
      leptons && physics.recoil === 'landau-lifshitz' && survey.chi > 0.01,
      () =>
        `At χ = ${short(survey.chi)} the Landau-Lifshitz force overstates the energy loss, and more energy is lost ` +
        'than the photons carry. physics.recoil: gaunt or quantum corrects this.',
    ],
    [
      survey.chi > 1000,
      () => `At χ = ${short(survey.chi)}, αχ^(2/3) nears 1 and first-order strong-field QED no longer holds.`,
    ],
    [
      fields.window !== null && fields.pulses.length > 0 && survey.magnetic < 0.01 * a0,
      () => 'The beam hardly meets the laser within the run. Check fields.start and fields.duration.',
    ],
    [waist < 2, () => `The waist is ${short(waist)} wavelengths; the focused pulse loses accuracy below 2.`],
    [
      moves && derived.steps_per_period < 0.7 * autoSteps,
      () =>
        `${derived.steps_per_period} steps per period may be too few: auto would take ${autoSteps}. ` +
        'Check that the result holds with more.',
    ],
    [
      leptons && !fields.window && transit > problem.maxSteps * problem.dt,
      () =>
        `A particle needs about ${short(transit / problem.dt)} steps to cross the pulse, but is followed for ` +
        `${problem.maxSteps}. Raise numerics.max_steps to follow it further.`,
    ],
    [
      spread !== null && spread.mean - massOf(beam.species) < 3 * spread.spread,
      () => 'The energy spread reaches below the rest energy. That tail is cut off, which raises the mean energy.',
    ],
    [
      (fields.formulas !== null || fields.pulses.length > 1) && periods > 2e4,
      () =>
        `The run reaches ${short(periods)} periods from t = 0. On WebGPU the fields' phases are then off by about ` +
        `${short(periods * 4e-7)} rad; compare with --engine cpu.`,
    ],
  ];
  return checks.filter(([applies]) => applies).map(([, message]) => message());
}
