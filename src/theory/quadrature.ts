import { RunError } from '../errors.ts';

/** Gauss-Legendre nodes and weights on [0, 1]. */
export function gaussLegendre(order: number): { nodes: number[]; weights: number[] } {
  const nodes: number[] = [];
  const weights: number[] = [];
  for (let index = 0; index < order; index++) {
    let x = -Math.cos((Math.PI * (index + 0.75)) / (order + 0.5));
    let slope = 0;
    for (let newton = 0; newton < 8; newton++) {
      let [previous, value] = [1, x];
      for (let n = 2; n <= order; n++) [previous, value] = [value, ((2 * n - 1) * x * value - (n - 1) * previous) / n];
      slope = (order * (x * value - previous)) / (x * x - 1);
      x -= value / slope;
    }
    nodes.push((1 + x) / 2);
    weights.push(1 / ((1 - x * x) * slope * slope));
  }
  return { nodes, weights };
}

const { nodes, weights } = gaussLegendre(5);
const MAX_DEPTH = 60;
const MAX_SPLITS_PER_PANEL = 5000;

function rule(f: (x: number) => number, from: number, to: number): number {
  let sum = 0;
  for (let index = 0; index < nodes.length; index++) sum += weights[index] * f(from + (to - from) * nodes[index]);
  return sum * (to - from);
}

/**
 * ∫f from the first of `cuts` to the last, halving panels until each changes by less than `tolerance` times ∫|f|
 * over their number. Narrow peaks must lie at cuts.
 */
export function integrate(f: (x: number) => number, cuts: readonly number[], tolerance: number): number {
  let open = cuts.slice(1).map((to, index) => ({ from: cuts[index], to, value: rule(f, cuts[index], to) }));
  let splits = MAX_SPLITS_PER_PANEL * open.length;
  let sum = 0;
  let settled = 0;
  for (let depth = 0; open.length > 0; depth++) {
    splits -= open.length;
    const size = open.reduce((total, { value }) => total + Math.abs(value), settled);
    if (depth > MAX_DEPTH || splits < 0 || !Number.isFinite(size)) {
      throw new RunError('An integral over the pulse did not converge.');
    }
    // Below 1e-300 numbers lose digits, and no halving would settle them.
    const allowed = (tolerance * size) / (cuts.length - 1) + 1e-300;
    open = open.flatMap(({ from, to, value }) => {
      const middle = (from + to) / 2;
      const left = rule(f, from, middle);
      const right = rule(f, middle, to);
      if (Math.abs(left + right - value) <= allowed) {
        sum += left + right;
        settled += Math.abs(left + right);
        return [];
      }
      return [
        { from, to: middle, value: left },
        { from: middle, to, value: right },
      ];
    });
  }
  return sum;
}

/** One place between each two neighbours of `scan` at which `test` changes its answer. */
export function signChanges(test: (x: number) => boolean, scan: readonly number[]): number[] {
  const answers = scan.map(test);
  return scan.slice(1).flatMap((end, index) => {
    if (answers[index] === answers[index + 1]) return [];
    let [low, high] = [scan[index], end];
    for (let halving = 0; halving < 48; halving++) {
      const middle = (low + high) / 2;
      if (test(middle) === answers[index]) low = middle;
      else high = middle;
    }
    return [low];
  });
}
