import { massOf } from '../beam/sample.ts';
import { roundTo } from '../input/numbers.ts';
import type { Physics } from '../setup.ts';
import { dot } from '../vector.ts';
import { type Census, MISSING_SHARE } from './census.ts';
import type { Survey } from './paths.ts';
import type { Problem } from './problem.ts';
import { SLOW_GAMMA, WEAK_AMPLITUDE } from './problem.ts';

interface Outlook {
  survey: Survey;
  census: Census;
  /** What `auto` would choose. */
  autoSteps: number;
  /** The time a typical particle needs to cross the pulses. */
  transit: number;
}

/** Pair yields below this do not fit single precision. */
export const MIN_PAIR_WEIGHT = 2 ** -83;

const short = (value: number): string => String(roundTo(value, 2));

const degrees = (angle: number): number => Number(((angle * 180) / Math.PI).toFixed(1));

export const LCFA_FAILS = `Below about ${WEAK_AMPLITUDE} the local-constant-field approximation fails, improved or not.`;

/**
 * The share of photons from a local a0 below WEAK_AMPLITUDE that is warned of. Any pulse has wings: on the axis of a
 * Gaussian one the LCFA's share is 12% at a0 = 10 and 45% at 4. What is expected beforehand is the LCFA's share,
 * which the improved model lowers.
 */
export const WEAK_SHARE = { counted: 0.6, expected: 0.75 };

const emitsLocally = ({ emission }: Physics): boolean => emission !== 'none' && emission !== 'lma';

/** What to do where the LCFA fails: a sentence, or nothing where the deck cannot have the LMA. */
export function lmaAdvice({ beam, fields, physics }: Problem): string {
  const keys = [
    ...(emitsLocally(physics) && beam.species !== 'photon' ? ['physics.emission'] : []),
    ...(physics.pairs === 'lcfa' || physics.pairs === 'nlo' ? ['physics.pairs'] : []),
  ];
  const allowed = fields.pulses.length === 1 && !fields.window && keys.length > 0;
  return allowed ? ` Set ${keys.join(' and ')} to lma, which holds at any a0.` : '';
}

/** In a plane wave the local a0 is no news, and in other fields it says nothing. */
export const isMostlyWeak = ({ fields, physics, derived }: Problem, share: number, limit: number): boolean =>
  emitsLocally(physics) &&
  !fields.uniform &&
  !fields.formulas &&
  fields.pulses.some(({ waist }) => waist !== null) &&
  Math.max(...derived.a0) >= WEAK_AMPLITUDE &&
  share > limit;

/** Within this angle of a laser's direction, χ is less than a quarter of its head-on value. */
const CHASING_ANGLE = Math.PI / 3;

/** The widest angle between the beam and a laser, if it chases them all. */
function chasingAngle({ frame }: Problem, { body }: Census): number | null {
  const angles = frame.pulses.map(({ axes }) => Math.acos(Math.max(-1, Math.min(dot(axes[2], body.direction), 1))));
  return angles.length > 0 && Math.max(...angles) < CHASING_ANGLE - 1e-3 ? Math.max(...angles) : null;
}

/** Where the deck takes a model outside its range. */
export function rangeWarnings(problem: Problem, { survey, census, autoSteps, transit }: Outlook): string[] {
  const { beam, fields, physics, derived } = problem;
  const leptons = beam.species !== 'photon';
  const moves = leptons || physics.pairs !== 'none';
  const usesLcfa = physics.pairs === 'lcfa' || physics.pairs === 'nlo' || (leptons && emitsLocally(physics));
  const a0 = Math.max(...derived.a0);
  const { chi, local_a0: met = a0 } = derived;
  const misses = met < MISSING_SHARE * Math.min(...derived.a0) && fields.pulses.length > 0;
  const chased = chasingAngle(problem, census);
  const waist = Math.min(
    ...fields.pulses.map(
      ({ shape, waist, frequency }) => (shape ? 1 / shape.sharpness : (waist ?? Infinity) * frequency) / (2 * Math.PI),
    ),
  );
  const spread = beam.source.kind === 'generated' && beam.source.energy.kind === 'gaussian' ? beam.source.energy : null;
  const periods = survey.reach / fields.period;
  // Favoured primaries carry part of a pair's smallness in their own weights.
  const hasFaintPairs = derived.sampling === 'importance' && census.pairYield < MIN_PAIR_WEIGHT;
  const checks: [boolean, () => string][] = [
    [
      usesLcfa && fields.pulses.length > 0 && a0 < WEAK_AMPLITUDE,
      () =>
        `a0 = ${short(a0)} is below about 3, where the local-constant-field approximation fails, improved or not.` +
        lmaAdvice(problem) +
        ' `ritus theory` gives the exact result for a plane wave.',
    ],
    [
      usesLcfa && a0 >= WEAK_AMPLITUDE && met < 0.99 * WEAK_AMPLITUDE && !misses,
      () =>
        `The beam meets a local a0 of at most ${short(met)}, although the laser's is ${short(a0)}. ${LCFA_FAILS} ` +
        `Check beam.offset and beam.delay.${lmaAdvice(problem)}`,
    ],
    [
      leptons && met >= 0.99 * WEAK_AMPLITUDE && isMostlyWeak(problem, census.weakShare, WEAK_SHARE.expected),
      () =>
        `Most photons will come from where the local a0 is below ${WEAK_AMPLITUDE}. ${LCFA_FAILS}${lmaAdvice(problem)}`,
    ],
    [
      chased !== null,
      () =>
        `The beam chases the laser, within ${degrees(chased ?? 0)} deg of its direction, where χ is small. ` +
        (beam.collisionAngle !== 0 && Math.cos(beam.collisionAngle) < 0
          ? `beam.collision_angle is measured from head-on: ${degrees(Math.sign(beam.collisionAngle) * Math.PI - beam.collisionAngle)} deg is probably meant.`
          : 'Check laser.direction: without a collision_angle the beam moves along −z.'),
    ],
    [
      leptons && usesLcfa && census.slowEnergy < SLOW_GAMMA,
      () =>
        `The beam reaches down to γ = ${short(census.slowEnergy)}; the emission model needs γ above about ${SLOW_GAMMA}.`,
    ],
    [
      physics.pairs === 'none' && census.pairYield > 1e-3 && (!leptons || physics.emission !== 'none'),
      () =>
        `At χ = ${short(chi)} pairs matter (roughly ${census.pairYield.toPrecision(1)} per primary), ` +
        `but they are off. Set physics.pairs to ${physics.emission === 'lma' ? 'lma' : 'lcfa or nlo'}.`,
    ],
    [
      physics.pairs !== 'none' && (problem.pairWeight <= MIN_PAIR_WEIGHT || hasFaintPairs),
      () => `At χ = ${short(chi)} the pair yield is below 1e-25 per primary, too small to resolve.`,
    ],
    [
      leptons && physics.recoil === 'landau-lifshitz' && chi > 0.01,
      () =>
        `At χ = ${short(chi)} the Landau-Lifshitz force overstates the energy loss, and more energy is lost ` +
        'than the photons carry. physics.recoil: gaunt or quantum corrects this.',
    ],
    [chi > 1000, () => `At χ = ${short(chi)}, αχ^(2/3) nears 1 and first-order strong-field QED no longer holds.`],
    [
      misses,
      () =>
        fields.window
          ? 'The beam hardly meets the laser within the run. Check fields.start, fields.duration and beam.offset.'
          : 'The beam hardly meets the laser. Check beam.offset and beam.delay.',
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
  const ofFiles = fields.pulses.flatMap(({ file }) => file?.warnings ?? []);
  return [...ofFiles, ...checks.filter(([applies]) => applies).map(([, message]) => message())];
}
