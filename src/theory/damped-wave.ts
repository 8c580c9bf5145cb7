// The innermost operation of the exact integrals, from tables: several times faster than Math's, and as exact.

const TURN_STEPS = 1024;
const DECAY_STEPS = 32;
/** exp(−UNDERFLOW) is 0 in double precision. */
export const UNDERFLOW = 746;

const RADIANS = (2 * Math.PI) / TURN_STEPS;
/** With a quarter turn more, for the cosines. */
const SINES = Float64Array.from({ length: 1.25 * TURN_STEPS }, (_, step) => Math.sin(step * RADIANS));
const DECAYS = Float64Array.from({ length: UNDERFLOW * DECAY_STEPS }, (_, step) => Math.exp(-step / DECAY_STEPS));

/** Im[(re + i·im)·exp(i·turn − decay)], for decay above −1/64. */
export function dampedWave(re: number, im: number, turn: number, decay: number): number {
  if (decay > UNDERFLOW - 1) return 0;
  const whole = (decay * DECAY_STEPS + 0.5) | 0;
  const x = whole / DECAY_STEPS - decay;
  const size = DECAYS[whole] * (1 + x * (1 + x * (1 / 2 + x * (1 / 6 + x * (1 / 24 + x * (1 / 120 + x * (1 / 720)))))));

  const steps = Math.floor(turn * (1 / RADIANS) + 0.5);
  const rest = turn - steps * RADIANS;
  const square = rest * rest;
  const sin = rest * (1 + square * (-1 / 6 + square * (1 / 120)));
  const cos = 1 + square * (-1 / 2 + square * (1 / 24));
  const index = steps & (TURN_STEPS - 1);
  return size * (SINES[index] * (re * cos - im * sin) + SINES[index + TURN_STEPS / 4] * (re * sin + im * cos));
}
