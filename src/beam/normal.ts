// The standard normal distribution's tail, with its relative accuracy kept far out.

/** The Chebyshev fit to erfc of Press et al., Numerical Recipes, §6.2, lowest power first. Good to 1.2e-7 everywhere. */
export const TAIL_FIT = [
  -1.26551223, 1.00002368, 0.37409196, 0.09678418, -0.18628806, 0.27886807, -1.13520398, 1.48851587, -0.82215223,
  0.17087277,
];

/** The probability of exceeding `score`. */
export function normalTail(score: number): number {
  const t = 1 / (1 + Math.abs(score) / Math.sqrt(8));
  const tail = 0.5 * t * Math.exp(TAIL_FIT.reduceRight((sum, term) => sum * t + term, 0) - (score * score) / 2);
  return score < 0 ? 1 - tail : tail;
}
