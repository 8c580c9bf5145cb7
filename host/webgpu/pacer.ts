/** The first guess, which suits a slow adapter; in s per particle and round. */
const FIRST_COST = 2e-7;
const MAX_SPEED_UP = 4;
/** However few of the last new particles used all their rounds, this share of the next ones is expected to. */
const LEAST_LASTING = 1 / 8;

export interface Pace {
  /** What a dispatch should take, in s. */
  seconds: number;
  /** Fewer particles than this take as long as this many. */
  width: number;
}

interface Turn {
  count: number;
  rounds: number;
  /** None of the particles has been moved before. */
  isFirst: boolean;
}

/** Chooses how many rounds a dispatch may take, from the time that earlier ones took. No result depends on it. */
export class Pacer {
  /** An upper limit, in s per particle and round. */
  private cost = FIRST_COST;
  private lasting = 1;
  private readonly maxRounds: number;
  private readonly pace: Pace;

  constructor(maxRounds: number, pace: Pace) {
    this.maxRounds = maxRounds;
    this.pace = pace;
  }

  rounds(count: number, isFirst: boolean): number {
    const busy = Math.max(isFirst ? count * this.lasting : count, this.pace.width);
    return Math.min(Math.ceil(this.pace.seconds / (this.cost * busy)), this.maxRounds);
  }

  /** `lasted` of the particles are known to have used all their rounds, and the others at least one. */
  learn({ count, rounds, isFirst }: Turn, lasted: number, seconds: number): void {
    const { width } = this.pace;
    const most = Math.max(count, width) * rounds;
    const least = lasted > 0 ? Math.max(lasted, width) * (rounds - 1) + Math.max(count, width) : Math.max(count, width);
    const trusted = Math.min(Math.max(this.cost, seconds / most), seconds / least);
    this.cost = Math.max(trusted, this.cost / MAX_SPEED_UP);
    if (isFirst) this.lasting = Math.max(lasted / count, LEAST_LASTING);
  }
}
