import type { GeneratedBeam, PhasePlane } from '../../src/setup.ts';
import { float } from '../wgsl.ts';

export const planes = ({ x, y }: GeneratedBeam, value: (plane: PhasePlane) => number): string =>
  `vec2f(${float(value(x))}, ${float(value(y))})`;

/** The end of a generated beam's `sampleBeam`, from its `across`, `head`, `energy`, `place` and `words`. */
export const aimCode = (source: GeneratedBeam, weight: string): string =>
  `  let angles = ${planes(source, (plane) => plane.divergence * plane.correlation)} * place
    + ${planes(source, (plane) => plane.divergence * Math.sqrt(1 - plane.correlation ** 2))} * normalPair(words.zw);
  let angle = max(length(angles), 1e-18);
  let turn = phasor(angle * (0.5 / PI));
  let direction = vec3f(angles * (turn.y / angle), -turn.x);
  let size = sqrt(max((energy - BEAM_MASS) * (energy + BEAM_MASS), 0.0));
  return BeamParticle(vec3f(across + direction.xy * head, -head), direction * size, ${weight});`;
