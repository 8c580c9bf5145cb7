// Angle-resolved probabilities dP/(ds d²q).
//
// q is in mc, along the pulse's two transverse axes: k⊥/s − p⊥ for Compton scattering by an electron, and p⊥ − s·k⊥
// for the positron of a pair. Within the LCFA both cluster around the local potential. A positron emits at −q.

import { ALPHA } from '../constants.ts';
import { SPECTRUM_NORM } from '../physics/rates.ts';
import { makeContour, NODE } from './contour.ts';
import { fastBessels } from './fast-bessel.ts';
import { type Collision, kinematics, mapTask, type Task } from './process.ts';
import { integrate, signChanges } from './quadrature.ts';
import { type Exact, ROUNDING, refine, type Trial } from './refine.ts';
import { type LocalField, localField, panels } from './wave.ts';

interface AngularPoint {
  s: number;
  qx: number;
  qy: number;
}

/** The work grows only in proportion to it. */
const MAX_NODES = 500_000;

/** Eq. (dP_d^3k_dphi_LCFA) and its Breit-Wheeler twin as dP/(ds d²q dφ); `offset` is the paper's π⊥². */
export function lcfaAngularDensity(
  { process, eta }: Pick<Collision, 'process' | 'eta'>,
  s: number,
  chi: number,
  offset: number,
): number {
  const { sign, u, G } = kinematics(process, s);
  const y = 1 + offset;
  const { k13 } = fastBessels((2 * u * y * Math.sqrt(y)) / (3 * chi));
  return k13 === 0 ? 0 : (ALPHA * SPECTRUM_NORM * u * Math.sqrt(y) * (G * y - sign) * k13) / (Math.PI * eta * chi);
}

export function lcfaAngular(collision: Collision, points: readonly AngularPoint[]): Task<number[]> {
  const { wave, eta } = collision;
  const cuts = panels(wave);
  // The potential turns back at cuts, and may pass q on both sides of one.
  const scan = cuts
    .slice(1)
    .flatMap((to, index) => [1e-4, 0.25, 0.5, 0.75, 1 - 1e-4].map((t) => to + (1 - t) * (cuts[index] - to)));

  return mapTask(points, ({ s, qx, qy }) => {
    const offset = ({ potential }: LocalField): number => (qx - potential[0]) ** 2 + (qy - potential[1]) ** 2;
    const density = (phase: number): number => {
      const field = localField(wave, phase);
      return lcfaAngularDensity(collision, s, eta * field.strength, offset(field));
    };
    const receding = (phase: number): boolean =>
      offset(localField(wave, phase + 1e-6)) > offset(localField(wave, phase - 1e-6));
    // Where the potential sweeps past q the density has a peak, about 1/|ξ′| wide. Cuts close in on it.
    const around = signChanges(receding, scan).flatMap((phase) => {
      const field = localField(wave, phase);
      const speed = field.strength + Math.sqrt(field.slope);
      const near = [phase];
      if (lcfaAngularDensity(collision, s, eta * speed, offset(field)) > 0) {
        for (let step = 0.2 / speed; step < 1; step *= 4) near.push(phase - step, phase + step);
      }
      return near;
    });
    return integrate(
      density,
      [...cuts, ...around].sort((a, b) => a - b),
      1e-7,
    );
  });
}

/**
 * Eq. (dP_d^3k), which at fixed q is a sum of squared amplitudes. With Φ = k∫(1 + (q − ξ)²)dφ, the identity
 * ∫Φ′exp(iΦ)dφ = 0 gives the amplitude of 1 from those of ξ and ξ², which lie within the pulse.
 */
function fromAmplitudes({ process, eta }: Collision, contour: Float64Array, { s, qx, qy }: AngularPoint): Trial {
  const { sign, u, G } = kinematics(process, s);
  const k = u / (2 * eta);
  const free = 1 + qx * qx + qy * qy;
  const exponent = (at: number): number =>
    free * contour[at + NODE.phase] -
    2 * (qx * contour[at + NODE.xSum] + qy * contour[at + NODE.ySum]) +
    contour[at + NODE.squareSum];
  let [ofXRe, ofXIm, ofYRe, ofYIm, ofSquareRe, ofSquareIm] = [0, 0, 0, 0, 0, 0];
  let noise = 0;
  for (let at = 0; at < contour.length; at += NODE.length) {
    const size = Math.exp(-k * exponent(at + 1));
    if (size === 0) continue;
    const base = contour[at + NODE.squareBase] - 2 * (qx * contour[at + NODE.xBase] + qy * contour[at + NODE.yBase]);
    const turn = k * (exponent(at) + base);
    const cos = size * Math.cos(turn);
    const sin = size * Math.sin(turn);
    const re = contour[at + NODE.weight] * cos - contour[at + NODE.weight + 1] * sin;
    const im = contour[at + NODE.weight] * sin + contour[at + NODE.weight + 1] * cos;
    const xRe = contour[at + NODE.x];
    const xIm = contour[at + NODE.x + 1];
    const yRe = contour[at + NODE.y];
    const yIm = contour[at + NODE.y + 1];
    const squareRe = xRe * xRe - xIm * xIm + yRe * yRe - yIm * yIm;
    const squareIm = 2 * (xRe * xIm + yRe * yIm);
    noise +=
      (Math.abs(re) + Math.abs(im)) *
      (1 + Math.abs(turn)) *
      (Math.abs(xRe) + Math.abs(xIm) + Math.abs(yRe) + Math.abs(yIm));
    ofXRe += re * xRe - im * xIm;
    ofXIm += re * xIm + im * xRe;
    ofYRe += re * yRe - im * yIm;
    ofYIm += re * yIm + im * yRe;
    ofSquareRe += re * squareRe - im * squareIm;
    ofSquareIm += re * squareIm + im * squareRe;
  }
  const ofOneRe = (2 * (qx * ofXRe + qy * ofYRe) - ofSquareRe) / free;
  const ofOneIm = (2 * (qx * ofXIm + qy * ofYIm) - ofSquareIm) / free;
  const current = Math.hypot(ofXRe - qx * ofOneRe, ofXIm - qx * ofOneIm, ofYRe - qy * ofOneRe, ofYIm - qy * ofOneIm);
  const squares = (G / 2 - sign) * (ofOneRe ** 2 + ofOneIm ** 2) + (G / 2) * current ** 2;
  const norm = (ALPHA * k) / (2 * Math.PI ** 2 * eta);
  return { value: norm * squares, rounding: norm * 2 * Math.sqrt(G * squares) * ROUNDING * noise };
}

export function exactAngular(collision: Collision, points: AngularPoint[]): Task<Exact[]> {
  return refine(points, function* (open, density) {
    const contour = makeContour(collision.wave, density, 0, MAX_NODES);
    return contour && (yield* mapTask(open, (point) => fromAmplitudes(collision, contour, point)));
  });
}
