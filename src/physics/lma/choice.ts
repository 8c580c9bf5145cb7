import type { Physics } from '../../setup.ts';

export const usesLma = ({ emission, pairs }: Pick<Physics, 'emission' | 'pairs'>): boolean =>
  emission === 'lma' || pairs === 'lma';

/** The same, as it holds for a lepton that has left the averaged orbit: the LMA gives way to the improved LCFA. */
export function offOrbit<Holder extends { physics: Physics }>(holder: Holder): Holder {
  const { physics } = holder;
  return physics.emission === 'lma' ? { ...holder, physics: { ...physics, emission: 'improved-lcfa' } } : holder;
}
