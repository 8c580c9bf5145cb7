// Independent methods for the exact probabilities, which stay on the real axis and share no integrand with src/theory.

import { ALPHA } from '../../dist/src/constants.js';
import { envelopeAt, envelopeEdge, envelopeTurning } from '../../dist/src/fields/envelope.js';
import { gaussLegendre } from '../../dist/src/theory/quadrature.js';

const GAUSS = gaussLegendre(8);

/** ∫f by Gauss-Legendre panels of equal width. */
export function quadrature(f, from, to, panels) {
  const width = (to - from) / panels;
  let sum = 0;
  for (let panel = 0; panel < panels; panel++) {
    for (const [index, node] of GAUSS.nodes.entries()) sum += GAUSS.weights[index] * f(from + (panel + node) * width);
  }
  return sum * width;
}

export function potential({ a0, envelope, helicity, carrierPhase, chirp }, phase) {
  const size = a0 * envelopeAt(envelope, phase)[0];
  const carrier = phase + chirp * phase * phase + carrierPhase + (envelopeTurning(envelope, phase)?.[0] ?? 0);
  return [size * Math.sin(carrier), helicity * size * Math.cos(carrier)];
}

function factors({ process, eta }, s) {
  const compton = process === 'compton';
  const u = compton ? s / (1 - s) : 1 / (s * (1 - s));
  return { sign: compton ? 1 : -1, k: u / (2 * eta), G: compton ? 1 - s + 1 / (1 - s) : u - 2 };
}

/** The pulse at evenly spaced phases, with ∫ξ and ∫ξ² up to each. */
function sample(wave, count) {
  const edge = envelopeEdge(wave.envelope, 1e-7);
  const step = (2 * edge) / count;
  const parts = [([x]) => x, ([, y]) => y, ([x, y]) => x * x + y * y];
  let sums = [0, 0, 0];
  const points = Array.from({ length: count }, (_, index) => {
    const phase = -edge + (index + 1) * step;
    sums = sums.map((sum, n) => sum + quadrature((at) => parts[n](potential(wave, at)), phase - step, phase, 1));
    const [x, y] = potential(wave, phase);
    return { phase, x, y, xSum: sums[0], ySum: sums[1], squareSum: sums[2] };
  });
  return { step, points };
}

/** dP/(ds d²q) as a function of q, from the Volkov amplitudes of 1, ξ and ξ². */
export function volkovDensity(collision, s, count) {
  const { sign, k, G } = factors(collision, s);
  const { step, points } = sample(collision.wave, count);
  return (qx, qy) => {
    const free = 1 + qx * qx + qy * qy;
    const [re, im] = [new Float64Array(3), new Float64Array(3)];
    for (const { phase, x, y, xSum, ySum, squareSum } of points) {
      const turn = k * (free * phase - 2 * (qx * xSum + qy * ySum) + squareSum);
      const cos = Math.cos(turn);
      const sin = Math.sin(turn);
      re[0] += x * cos;
      im[0] += x * sin;
      re[1] += y * cos;
      im[1] += y * sin;
      re[2] += (x * x + y * y) * cos;
      im[2] += (x * x + y * y) * sin;
    }
    const bracket = ([x, y, square]) => {
      const one = (2 * (qx * x + qy * y) - square) / free;
      return -sign * one * one + (G / 2) * (x * x + y * y - one * square);
    };
    return (ALPHA * k * step * step * (bracket(re) + bracket(im))) / (2 * Math.PI ** 2 * collision.eta);
  };
}

/** ∫ density d²q out to `radius`. */
export function overPlane(density, radius, panels, angles) {
  const ring = (r) => {
    const turns = Array.from({ length: angles }, (_, index) => (2 * Math.PI * (index + 0.5)) / angles);
    return (
      (2 * Math.PI * r * turns.reduce((sum, turn) => sum + density(r * Math.cos(turn), r * Math.sin(turn)), 0)) / angles
    );
  };
  return quadrature(ring, 0, radius, panels);
}

/** dP/ds of the process with one laser photon: its cross section, folded with the pulse's spectrum. */
export function linearSpectrum(collision, s) {
  const { sign, k, G } = factors(collision, s);
  const { step, points } = sample(collision.wave, 600);
  const power = (frequency) => {
    const transform = (part, wave) => points.reduce((sum, p) => sum + p[part] * wave(frequency * p.phase), 0) * step;
    return Math.hypot(...['x', 'y'].flatMap((part) => [transform(part, Math.cos), transform(part, Math.sin)])) ** 2;
  };
  const folded = (frequency) => power(frequency) * (G / 2 - 2 * sign * (k / frequency) * (1 - k / frequency));
  return (ALPHA * quadrature(folded, k, 8, 60)) / (2 * Math.PI * collision.eta);
}
