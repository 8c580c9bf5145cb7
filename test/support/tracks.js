import { expect } from 'vitest';
import { PARTICLE_ROW } from '../../src/tally/particles.ts';
import { CPU, GPU, MEV } from './simulate.js';

/** The carrier's radians in a femtosecond and in a micrometre, at 0.8 µm. */
const PER_UM = (2 * Math.PI) / 0.8;
export const PER_FS = 0.299792458 * PER_UM;
export const OUTPUT = { particles: {}, tracks: { count: 5 } };
export const ENGINES = [GPU, { ...CPU, threads: 1 }];

/** In normalised units. */
export const pointsOf = (columns) =>
  columns.t_fs.map((time, i) => ({
    t: PER_FS * time,
    r: ['x', 'y', 'z'].map((axis) => PER_UM * columns[`${axis}_um`][i]),
    p: ['x', 'y', 'z'].map((axis) => columns[`p${axis}_mev_c`][i] / MEV),
    energy: columns.energy_mev[i] / MEV,
    chi: columns.chi[i],
    emitted: columns.emitted?.[i],
  }));

/** Without pairs, which would take photons away. */
export function expectTallied({ tracks, particles }) {
  const rows = [...particles.ids].map((id, i) => ({
    id: Number(id),
    parent: Number(particles.parentIds[i]),
    isPhoton: particles.species[i] === 0,
    p: ['px', 'py', 'pz'].map((name) => particles.rows[PARTICLE_ROW.length * i + PARTICLE_ROW[name]]),
  }));
  const expectSame = (a, b) => expect(Math.hypot(...a.p.map((p, i) => p - b.p[i]))).toBeLessThan(2e-7 * a.energy);
  const byEnergy = (list) => list.toSorted((a, b) => Math.hypot(...a.p) - Math.hypot(...b.p));
  for (const { primary, path, emissions } of tracks) {
    expectSame(
      pointsOf(path).at(-1),
      rows.find(({ id, isPhoton }) => id === primary && !isPhoton),
    );
    const photons = byEnergy(rows.filter(({ parent, isPhoton }) => isPhoton && parent === primary));
    expect([emissions.t_fs.length, path.emitted.at(-1)]).toEqual([photons.length, photons.length]);
    for (const [i, emitted] of byEnergy(pointsOf(emissions)).entries()) expectSame(emitted, photons[i]);
    expect(path.t_fs).toEqual(path.t_fs.toSorted((a, b) => a - b));
  }
}
