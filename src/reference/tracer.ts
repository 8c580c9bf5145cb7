// Writes the track of one primary while it is followed.

import type { Ray } from '../fields/encounter.ts';
import { MARK, stepSpacing, type TrackRow, TrackRows, trackCount } from '../tally/tracks.ts';
import type { Particle, World } from './particle.ts';

/** `world` takes the place of the one given, for this primary alone. */
export function traceWorld(plain: World, words: Uint32Array, index: number, primary: Particle) {
  const { problem } = plain;
  const rows = new TrackRows(words, problem.sections, trackCount(problem), index);
  const { layout } = rows;
  let made = 0;
  const write = (row: number, mark: number, { position, time, p }: Ray, more: Partial<TrackRow> = {}): void =>
    rows.write(row, { mark, number: 0, made, position, time, p, weight: primary.weight, detail: 0, ...more });
  function writeStep(mark: number, number: number, ray: Ray, detail = 0): void {
    if (number % stepSpacing(number, layout.steps) !== 0) return;
    write(layout.firstStep + (number % layout.steps), mark, ray, { number, detail });
  }

  const world: World = {
    ...plain,
    spawn(child) {
      plain.spawn(child);
      if (child.role === 'probe') return;
      const more = { weight: child.weight, detail: child.birthChi };
      if (made < layout.births) write(layout.firstBirth + made, MARK[child.species], child, more);
      made++;
    },
    trace: {
      step: (number, ray) => writeStep(MARK.step, number, ray),
      glide: (number, { across, minus }, phase) =>
        writeStep(MARK.glide, number, { ...primary, p: [...across, minus] }, phase),
    },
  };
  return { world, mark: (end: 'start' | 'end') => write(layout[end], MARK[end], primary) };
}
