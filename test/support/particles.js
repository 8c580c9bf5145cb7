import { SPECIES } from '../../src/setup.ts';
import { countRecords, PARTICLE_ROW, SortedParticles, STORED_ROW } from '../../src/tally/particles.ts';

/** An outcome's records in the lab frame and normalised units: species by species, each in the order of its file. */
export function collectParticles(records, beamAxes) {
  const count = countRecords(records);
  const stored = new Float64Array(count * STORED_ROW.length);
  const species = new Uint8Array(count);
  let filled = 0;
  const sorted = new SortedParticles(records);
  const conversion = { beamAxes, length: 1, time: 1, momentum: 1, weight: 1 };
  for (const [index, name] of SPECIES.entries()) {
    species.fill(index, filled / STORED_ROW.length);
    for (const block of sorted.blocks(name, new Float64Array(16 * STORED_ROW.length), conversion)) {
      stored.set(block, filled);
      filled += block.length;
    }
  }
  const integers = (column) => new BigUint64Array(stored.buffer).filter((_, i) => i % STORED_ROW.length === column);
  return {
    species,
    rows: stored.filter((_, i) => i % STORED_ROW.length < PARTICLE_ROW.length),
    ids: integers(STORED_ROW.id),
    parentIds: integers(STORED_ROW.parentId),
  };
}
