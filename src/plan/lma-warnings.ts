// Where a pulse is too far from monochromatic for the LMA.

import { envelopeSquareIntegral } from '../fields/envelope.ts';
import { nodeSizes } from '../fields/envelope-table.ts';
import { roundTo } from '../input/numbers.ts';
import { peakIntensity, peakWave } from '../orbits/monochromatic.ts';
import { isFriction } from '../physics/friction.ts';
import { PIECE_STEPS } from '../physics/lma/envelope.ts';
import { gauntFactor } from '../physics/rates.ts';
import type { Envelope } from '../setup.ts';
import { type Census, hardEta } from './census.ts';
import type { Problem } from './problem.ts';
import { CARRIER_MARGIN, carrierOverEnvelope } from './pusher.ts';
import { MIN_PAIR_WEIGHT } from './warnings.ts';

/** The share of the pairs that may go missing, the rounding of an edge, and the excess of friction, without a word. */
const NOTICED = { pairs: 0.05, edge: 0.01, friction: 0.02 };
/** Klein and Nishina's power falls as 1 − 4.2η, and the LCFA's as 1 − 5.95χ. */
const CHI_PER_ETA = 4.2 / 5.95;
/** Most pairs of a lepton come from photons with this share of its energy. */
const PAIR_PHOTON_SHARE = 2 / 3;

const percent = (share: number): string => `${roundTo(100 * share, 1)}%`;

/** The rms width of the pulse's spectrum, over its frequency. Chirp is left out, since the LMA follows it. */
function bandwidthOf(envelope: Envelope): number {
  if (envelope.kind === 'table') {
    const sizes = nodeSizes(envelope);
    const change = sizes.reduce((sum, g, i) => sum + (g - (sizes[i - 1] ?? 0)) ** 2 / envelope.step, 0);
    return Math.sqrt(change / envelopeSquareIntegral(envelope));
  }
  return Math.sqrt(
    envelope.kind === 'gaussian'
      ? envelope.decay
      : Math.PI ** 2 / (4 * envelope.ramp * envelopeSquareIntegral(envelope)),
  );
}

/** The envelope's photons are summed in this many steps along a path. */
const PATH_STEPS = PIECE_STEPS.reduce((sum: number, steps) => sum + steps, 0);

/** `averageHolds`: whether `pusher: auto` would take the averaged orbit for its accuracy alone. */
export function lmaWarnings(problem: Problem, census: Census, averageHolds: boolean): string[] {
  const { physics, beam, frame, comptonTime } = problem;
  const [pulse] = frame.pulses;
  const leptons = beam.species !== 'photon';
  const { decay, mass2 } = peakWave(pulse);
  const eta = hardEta(census, pulse, comptonTime);
  const massShift = 1 - 1 / mass2;
  const bandwidth = pulse.shape?.modes ? pulse.shape.time.bandwidth : bandwidthOf(pulse.envelope);
  const isSlow = carrierOverEnvelope(pulse) >= CARRIER_MARGIN.focus;

  // A pair takes `threshold` laser photons, whose summed frequency is uncertain by `blur`. One fewer gains exp(κ).
  const threshold = (2 * mass2) / (eta * (leptons ? PAIR_PHOTON_SHARE : 1));
  const blur = bandwidth * Math.sqrt(threshold);
  const missing = threshold > 1 ? -Math.expm1(-((decay * blur) ** 2) / 2) : 0;
  const nearest = Math.max(Math.round(threshold), 1);
  const isSharp = !leptons && massShift < blur && (census.hardEnergy / census.slowEnergy - 1) * threshold < 2 * blur;
  const atThreshold = isSharp && Math.abs(threshold - nearest) < blur * Math.sqrt(2 * decay) && blur < 0.1;
  const gaunt = (intensity: number): number => gauntFactor(eta * Math.sqrt(intensity));
  const excessFriction = (): number => gaunt(peakIntensity(pulse)) / gaunt(peakIntensity(pulse) + CHI_PER_ETA ** 2) - 1;
  const compare = '`ritus theory` gives the exact result for a plane wave.';

  const checks: [boolean, string][] = [
    [
      !isSlow,
      `The pulse changes within a cycle, by its envelope or its chirp, and the LMA needs it not to. ${compare}`,
    ],
    [
      physics.emission === 'lma' &&
        massShift > 0.5 &&
        pulse.envelope.kind === 'table' &&
        2 * pulse.edge > PATH_STEPS * pulse.envelope.stride,
      'The pulse is long beside its finest detail, so the LMA has only roughly the soft photons that the envelope ' +
        `itself radiates, far below the first harmonic. ${compare}`,
    ],
    [
      isSlow && !averageHolds && (leptons || physics.emission !== 'none'),
      'The LMA runs on the averaged orbit, which is doubtful here: the leptons are too slow for the focus, or the ' +
        'friction changes too quickly. Compare with physics.emission: improved-lcfa.',
    ],
    [
      leptons && physics.emission === 'lma' && bandwidth > Math.max(massShift, NOTICED.edge),
      `The pulse's bandwidth rounds each Compton edge by about ${percent(bandwidth)} of its energy. The LMA keeps the ` +
        `edges sharp, and misses the photons just beyond them. ${compare}`,
    ],
    [
      leptons && physics.emission === 'lma' && isFriction(physics.recoil) && excessFriction() > NOTICED.friction,
      'In so weak a wave, a friction takes more energy than the photons carry, even with the Gaunt factor, which is ' +
        "the LCFA's. Set physics.recoil to quantum.",
    ],
    [
      physics.pairs === 'lma' && atThreshold,
      `The photons are within the pulse's bandwidth of the threshold for pairs from ${nearest} laser ` +
        `photon${nearest > 1 ? 's' : ''}. The LMA may be far off there. ${compare}`,
    ],
    [
      physics.pairs === 'lma' && !atThreshold && missing > NOTICED.pairs && census.pairYield > MIN_PAIR_WEIGHT,
      `In so weak and short a pulse, the bandwidth makes roughly ${percent(missing)} of the pairs, and the LMA ` +
        `misses those. ${compare}`,
    ],
  ];
  return checks.filter(([applies]) => applies).map(([, message]) => message);
}
