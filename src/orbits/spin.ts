// Spin on the averaged orbit. It is held in the light-front frame, where only the anomaly turns it: at a(χ) f×n per
// unit phase, with f the force. Like the momentum it is split in two. Its quiver is a rotation that follows the
// potential, as it would with one anomaly for the whole step. The slow part takes what that leaves out, which does not
// cancel in short or circular pulses, from the candidates: they come at a known rate, so their sum has the right mean.

import { envelopeSquareIntegral } from '../fields/envelope.ts';
import { anomalyAt, fromFrontSpin, SCHWINGER, toFrontSpin, turnedByKick } from '../physics/precession.ts';
import { inner, type Pair, plus } from '../planar.ts';
import type { Physics, Pulse } from '../setup.ts';
import { addScaled, cross, dot, fromAxes, scale, type Vec3 } from '../vector.ts';
import { meanSquareOf, type Orbit, RANGE } from './averaged.ts';
import type { FrontMomentum } from './head-on.ts';
import type { Quiver } from './quiver.ts';

const inBeamFrame = ({ pulse }: Orbit, [x, y]: Pair): Vec3 => fromAxes(pulse.axes, [x, y, 0]);

/** The force per unit phase, as the light-front frame has it. */
export const frontForce = (orbit: Orbit, { force: [[x, y]] }: Quiver): Vec3 => inBeamFrame(orbit, [x[1], y[1]]);

/** The direction of F⊥ in the beam frame. */
export function forceDirection(
  { pulse, frame }: Orbit,
  { minus, across }: FrontMomentum,
  { force: [[x, y]] }: Quiver,
): Vec3 {
  const p = plus(across, frame.tilt, minus);
  const gain = (2 * inner([x[1], y[1]], p)) / (minus * minus + 1 + inner(p, p));
  return fromAxes(pulse.axes, [x[1] - gain * p[0], y[1] - gain * p[1], gain * minus]);
}

/** Roughly a(χ) at the cycle's rms χ, with no table. Any value gives the same means; a close one gives less noise. */
export function stepAnomaly({ force: [[x, y]] }: Quiver, minus: number, comptonTime: number): number {
  const chi = comptonTime * minus * Math.sqrt((inner(x, x) + inner(y, y)) / 2);
  return SCHWINGER / (1 + (1.1 * chi) / (1 + 0.4 * chi) ** 0.25);
}

/** A negative `anomaly` takes the quiver off. */
export const withSpinQuiver = (orbit: Orbit, spin: Vec3, quiver: Quiver, anomaly: number): Vec3 =>
  turnedByKick(spin, inBeamFrame(orbit, quiver.across), orbit.frame.n, anomaly);

/** After a ponderomotive kick. */
export function withSlowKick(orbit: Orbit, spin: Vec3, before: FrontMomentum, after: FrontMomentum, anomaly: number) {
  const kick = plus(after.across, before.across, -after.minus / before.minus);
  return turnedByKick(spin, inBeamFrame(orbit, kick), orbit.frame.n, anomaly);
}

/** The true rotation per unit phase, less that of the quiver. */
export function missingTurn(orbit: Orbit, quiver: Quiver, anomaly: number, chi: number): Vec3 {
  const { n } = orbit.frame;
  const half = scale(cross(inBeamFrame(orbit, quiver.across), n), anomaly / 2);
  const axis = cross(frontForce(orbit, quiver), n);
  return addScaled(
    scale(axis, anomalyAt(chi)),
    addScaled(axis, cross(half, axis), 1),
    -anomaly / (1 + dot(half, half)),
  );
}

/** Radiation slows a lepton and leaves its spin in lab axes as it is. In the light-front frame that is a turn of 1/γ. */
export const withMomentumChanged = ({ frame }: Orbit, spin: Vec3, before: Vec3, after: Vec3): Vec3 =>
  toFrontSpin(fromFrontSpin(spin, before, frame.n), after, frame.n);

/** The most that a focus may turn a spin unseen, in radians. */
const UNSEEN_TURN = 5e-4;

/**
 * How many times narrower the orbit's range is with spin. A focus's axial fields, which the orbit leaves out, turn a
 * spin about the laser's axis by up to 2.6 (s·a/p₋)² per radian.
 */
export function spinMargin({ spin }: Physics, { pulse }: Orbit): number {
  const phases = meanSquareOf(pulse) * envelopeSquareIntegral(pulse.envelope);
  return spin ? Math.max(RANGE.quiver * Math.sqrt((2.6 * phases) / UNSEEN_TURN), 1) : 1;
}

/**
 * Spin asks for twice the candidates. In a linear wave they follow the envelope, and so come π/2 times as often as the
 * force asks already: this share of them still leaves a mean of 2.4 times, and 1.5 times at the crests.
 */
export const candidateShare = ({ spin }: Physics, { helicity }: Pulse): number => (spin && !helicity ? 0.75 : 1);
