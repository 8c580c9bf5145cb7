/** Short enough for Windows not to reset the device, and for finished particles to be sorted out often; in s. */
const DISPATCH_SECONDS = 0.1;
/** The first guess, which suits a slow adapter; in s per particle and round. */
const FIRST_COST = 2e-7;
const MAX_SPEED_UP = 4;

/** Chooses how many rounds a dispatch may take, from the time that earlier ones took. No result depends on it. */
export class Pacer {
  private cost = FIRST_COST;
  private readonly maxRounds: number;
  private readonly width: number;

  /** Fewer than `width` particles take as long as that many. */
  constructor(maxRounds: number, width: number) {
    this.maxRounds = maxRounds;
    this.width = width;
  }

  rounds(particles: number): number {
    const affordable = DISPATCH_SECONDS / (this.cost * Math.max(particles, this.width));
    return Math.min(Math.ceil(affordable), this.maxRounds);
  }

  /** Unless most particles `usedAll` their rounds, the time is only a lower limit. */
  learn(particles: number, rounds: number, seconds: number, usedAll: boolean): void {
    const cost = seconds / (rounds * Math.max(particles, this.width));
    if (usedAll || cost > this.cost) this.cost = Math.max(cost, this.cost / MAX_SPEED_UP);
  }
}
